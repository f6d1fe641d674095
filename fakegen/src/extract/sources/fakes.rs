//! Keeps checked-in fakes out of sight, where no `cfg(test)` does. Otherwise stale ones would block
//! their own regeneration, and fresh ones would be read as part of the crate.

use std::collections::{BTreeMap, BTreeSet};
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

/// A type for each fake that the crate's own code seems to name, and each module that it names one
/// in. So `pub use fakes::FakeShop` and `pub use fakes::shop::FakeTill` still resolve.
fn placeholders(fakes: &Path) -> String {
    let start = format!("{}::", fakes.file_name().unwrap_or_default().to_string_lossy());
    let (mut names, mut modules) = (BTreeMap::<String, Vec<Argument>>::new(), Modules::default());
    for file in disk::sources_under(fakes.parent().unwrap_or(fakes)) {
        let Some(text) = fs::read_to_string(&file).ok().filter(|_| !file.starts_with(fakes)) else {
            continue;
        };
        let starts =
            text.match_indices("Fake").filter(|(at, _)| !text[..*at].ends_with(is_in_a_name));
        for (at, _) in starts {
            let rest = text[at..].trim_start_matches(is_in_a_name);
            let most = names.entry(text[at..text.len() - rest.len()].to_owned()).or_default();
            let arguments = Argument::list_at(rest);
            if arguments.len() > most.len() {
                *most = arguments;
            }
        }
        for rest in text.split(&start).skip(1) {
            modules.add(rest);
        }
    }
    modules.0.retain(|name, _| name != "doubles" && name != "real");
    let types = names.iter().map(|(name, arguments)| placeholder(name, arguments));
    String::from_iter(types) + &modules.code()
}

/// A struct that takes these arguments or fewer, as in `pub type Till = FakeStore<Coin>`.
fn placeholder(name: &str, arguments: &[Argument]) -> String {
    let parts = arguments.iter().enumerate().map(|(at, argument)| match argument {
        Argument::Lifetime => (format!("'a{at},"), format!("&'a{at} (),")),
        Argument::Type => (format!("T{at}: ?Sized = (),"), format!("*const T{at},")),
        Argument::Const => (format!("const N{at}: usize = 0,"), String::new()),
    });
    let (parameters, fields): (String, String) = parts.unzip();
    format!("pub struct {name}<{parameters}>({fields});\n")
}

/// The kind of a generic argument, as far as its first letter shows.
enum Argument {
    Lifetime,
    Type,
    Const,
}

impl Argument {
    /// Those of the `<..>` that `text` starts with. It may be in a comment, and then never end.
    fn list_at(text: &str) -> Vec<Self> {
        let (mut all, mut depth, mut is_due) = (Vec::new(), 0, true);
        let Some(text) = text.strip_prefix('<') else { return all };
        for (at, letter) in text.char_indices().filter(|(_, letter)| !letter.is_whitespace()) {
            let is_end = letter == '>' && !text[..at].ends_with('-');
            if is_end && depth == 0 {
                return all;
            }
            if std::mem::replace(&mut is_due, letter == ',' && depth == 0) {
                let may_be_lifetime = all.iter().all(|it| matches!(it, Self::Lifetime));
                all.push(match letter {
                    '\'' if may_be_lifetime => Self::Lifetime,
                    '0'..='9' | '{' => Self::Const,
                    _ => Self::Type,
                });
            }
            depth +=
                i32::from("<([{".contains(letter)) - i32::from(is_end || ")]}".contains(letter));
        }
        Vec::new()
    }
}

fn is_in_a_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

/// Modules by name, each with those inside it.
#[derive(Default)]
struct Modules(BTreeMap<String, Modules>);

impl Modules {
    /// Adds the modules of the path that `text` starts with: `shop` for `shop::FakeTill;`.
    fn add(&mut self, text: &str) {
        let Some((name, rest)) = text.split_once("::") else { return };
        let is_module = name.starts_with(|first: char| first.is_ascii_lowercase())
            && name.chars().all(is_in_a_name)
            && !["self", "super", "crate"].contains(&name);
        if is_module {
            self.0.entry(name.to_owned()).or_default().add(rest);
        }
    }

    /// Each module has all the names of the one around it.
    fn code(&self) -> String {
        let module = |(name, inner): (&String, &Self)| {
            format!("pub mod r#{name} {{ pub use super::*; {} }}\n", inner.code())
        };
        self.0.iter().map(module).collect()
    }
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
