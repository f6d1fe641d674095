//! The files of the crates of doubles, and the re-exports by which a package's fakes reach them.
//!
//! A test must get the very same `FakeFile` from `fakes` as the code under test gets from `std::fs`.
//! So under `everywhere`, the package's own file for that double only re-exports the shared one.

use std::path::{Path, PathBuf};

use quote::quote;
use syn::Item;

use super::{Contents, File, MARKER, NO_RUSTFMT, Shared, ident, text};
use crate::plan::Placed;

/// The generated fakes of the shared crate, from the folder of all the crates on.
pub(crate) const SHARED_FAKES: &str = "shared/src/fakes";

/// The shared crate, as a package that has this entry in `everywhere` can name it.
pub(super) fn shared_crate(entry: &str) -> String {
    format!("::doubles_of_{entry}::__shared")
}

fn file(path: PathBuf, code: &str) -> File {
    let text = format!("{MARKER}\n{NO_RUSTFMT}\n\n{code}");
    File { path, text, contents: Contents::Items([].into()) }
}

/// The sources of all the crates, given the generated `fakes` of the shared one.
pub(crate) fn crate_files(entries: &[String], fakes: &[File]) -> Vec<File> {
    let mut files = Vec::from_iter(fakes.iter().map(|fake| File {
        path: Path::new(SHARED_FAKES).join(&fake.path),
        text: fake.text.clone(),
        contents: Contents::Items([].into()),
    }));
    let mut root = "//! The doubles that `everywhere` swaps in.\n\npub mod fakes;\n\n".to_owned();
    root += "/// Each crate as it really is.\npub mod real {\n";
    for entry in entries {
        root += &format!("    pub extern crate {entry};\n");
        let has_doubles = fakes.iter().any(|fake| {
            fake.path == Path::new("doubles.rs") && module_in(&fake.text, entry).is_some()
        });
        let module = if has_doubles { "fakes::doubles" } else { "real" };
        let code = format!(
            "//! `{entry}`, with its doubles in the place of the real items.\n\n\
             pub extern crate shared as __shared;\npub use shared::{module}::{entry}::*;\n"
        );
        files.push(file(format!("of_{entry}/src/lib.rs").into(), &code));
    }
    files.push(file("shared/src/lib.rs".into(), &(root + "}\n")));
    files
}

/// Where the top-level module `name` is in a formatted file.
fn module_in(text: &str, name: &str) -> Option<std::ops::Range<usize>> {
    let start = text.find(&format!("\npub mod {name} {{\n"))? + 1;
    Some(start..start + text[start..].find("\n}")? + "\n}".len())
}

/// Replaces each double that the shared crate has with a re-export of it.
pub(super) fn reexport_shared(shared: &Shared, files: &mut [File]) {
    let (entries, layout) = (shared.world.everywhere(), &shared.plan.layout);
    let Some(first) = entries.first() else { return };
    let from = shared_crate(first);
    for placed in layout.fakes.values() {
        let doubling = placed.fake.double.iter();
        let mut paths = doubling.flat_map(|doubling| &doubling.double.original.paths);
        if paths.any(|path| entries.contains(&path[0])) {
            let path = super::file_of(placed).with_extension("rs");
            for own in files.iter_mut().filter(|own| own.path == path) {
                own.text = file(path.clone(), &reexports(&from, placed, &own.text)).text;
            }
        }
    }
    let doubles = Path::new(&layout.doubles).with_extension("rs");
    for own in files.iter_mut().filter(|own| own.path == doubles) {
        for entry in entries {
            if let Some(span) = module_in(&own.text, entry) {
                own.text.replace_range(span, &format!("pub use {from}::fakes::doubles::{entry};"));
            }
        }
    }
    if module_in(&files[0].text, "real").is_none() {
        files[0].text += &format!("\npub use {from}::real;\n");
    }
}

/// A `pub use` for each public item that a double's file has.
fn reexports(from: &str, placed: &Placed, code: &str) -> String {
    let module = String::from_iter(placed.modules.iter().map(|name| format!("::{}", ident(name))));
    let mut lines = String::new();
    for item in syn::parse_file(code).map(|parsed| parsed.items).unwrap_or_default() {
        let (attributes, visibility, name) = match item {
            Item::Struct(item) => (item.attrs, item.vis, item.ident),
            Item::Type(item) => (item.attrs, item.vis, item.ident),
            Item::Mod(item) => (item.attrs, item.vis, item.ident),
            Item::Trait(item) => (item.attrs, item.vis, item.ident),
            Item::Const(item) => (item.attrs, item.vis, item.ident),
            Item::Fn(item) => (item.attrs, item.vis, item.sig.ident),
            // `rt::functions!` declares these three.
            Item::Macro(item)
                if item.mac.path.segments.iter().any(|it| it.ident == "functions") =>
            {
                for name in [&placed.name, &placed.calls, &placed.statics] {
                    lines += &format!("pub use {from}::fakes{module}::{name};\n");
                }
                continue;
            }
            _ => continue,
        };
        if matches!(visibility, syn::Visibility::Public(_)) {
            for cfg in attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")) {
                lines += &format!("{}\n", text(quote!(#cfg)));
            }
            lines += &format!("pub use {from}::fakes{module}::{name};\n");
        }
    }
    lines
}
