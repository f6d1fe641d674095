//! Keeps checked-in fakes out of sight, where no `cfg(test)` does. Otherwise stale ones would block
//! their own regeneration, and fresh ones would be read as part of the crate.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use rustdoc_types::{Crate, Id, ItemEnum};

use super::Sources;
use crate::disk;

impl Sources {
    /// Puts a bare module in the place of the folder `fakes`. An import of a double then gives the
    /// real item, whether that is of the crate `own`, of one of its `dependencies` or of std.
    pub fn hide_fakes(&mut self, fakes: &Path, own: &str, dependencies: &[&str]) {
        let crates = dependencies.iter().chain(&["std"]);
        let mut crates = String::from_iter(crates.map(|name| format!("pub extern crate {name};")));
        if !dependencies.contains(&own) {
            crates += &format!("pub mod r#{own} {{ pub use crate::*; }}");
        }
        let mut code = placeholders(fakes);
        code += &format!("pub mod doubles {{ {crates} }} pub use self::doubles as real;");
        self.replace_folder(fakes, &[(Path::new("mod.rs"), &code)]);

        // The line that `everywhere` needs keeps its length, and no longer renames its crate.
        let root = self.text(&self.file);
        let mut edited = root.clone();
        for name in dependencies.iter().chain(&["std"]) {
            let line = |alias| format!("crate doubles_of_{name} as {alias:0$};", name.len());
            edited = edited.replace(&line(*name), &line("_"));
        }
        if edited != root {
            self.edited.insert(self.file.clone(), edited);
        }
    }

    /// Whether a build that is no test may compile doubles from the folder `fakes`.
    pub fn may_export_doubles(&self, fakes: &Path) -> bool {
        let root = String::from_iter(self.text(&self.file).split_whitespace());
        let name = fakes.file_name().unwrap_or_default().to_string_lossy();
        let is_for_tests =
            |visibility| root.contains(&format!("#[cfg(test)]{visibility}mod{name};"));
        fakes.join("doubles.rs").exists()
            && !["", "pub", "pub(crate)"].into_iter().any(is_for_tests)
    }
}

/// A type for each fake that the crate's own code seems to name, so that `pub use fakes::FakeShop`
/// still resolves.
fn placeholders(fakes: &Path) -> String {
    let mut names = BTreeSet::new();
    for file in disk::sources_under(fakes.parent().unwrap_or(fakes)) {
        let text = fs::read_to_string(&file).ok().filter(|_| !file.starts_with(fakes));
        let words = text
            .iter()
            .flat_map(|it| it.split(|it: char| !it.is_ascii_alphanumeric() && it != '_'));
        names.extend(words.filter(|word| word.starts_with("Fake")).map(str::to_owned));
    }
    names.iter().map(|name| format!("pub struct {name};\n")).collect()
}

/// Removes the items that are defined under `fakes`.
pub(in crate::extract) fn forget(json: &mut Crate, span_root: &Path, fakes: &Path) {
    let relative = fakes.strip_prefix(span_root).unwrap_or(fakes);
    let is_fake = |file: &Path| file.starts_with(relative) || file.starts_with(fakes);
    let items = json.index.values();
    let gone: BTreeSet<Id> = items
        .filter(|item| item.span.as_ref().is_some_and(|span| is_fake(&span.filename)))
        .map(|item| item.id)
        .collect();
    if gone.is_empty() {
        return;
    }
    json.index.retain(|id, _| !gone.contains(id));
    for item in json.index.values_mut() {
        let members = match &mut item.inner {
            ItemEnum::Module(module) => &mut module.items,
            ItemEnum::Trait(definition) => &mut definition.implementations,
            ItemEnum::Struct(definition) => &mut definition.impls,
            ItemEnum::Enum(definition) => &mut definition.impls,
            ItemEnum::Union(definition) => &mut definition.impls,
            _ => continue,
        };
        members.retain(|id| !gone.contains(id));
    }
}
