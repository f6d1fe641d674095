//! What to say of a path that names nothing.

use rustdoc_types::ItemKind;

use super::standard::STD_CRATES;
use crate::Error;
use crate::model::catalogue::prelude_names;
use crate::model::{HiddenItem, ItemId, Origin, World, nearest};

impl World<'_> {
    pub(super) fn unknown_crate(&self, words: &[String]) -> Error {
        let error = Error::new(format!(
            "`{}` is not known: `{}` is not a dependency",
            words.join("::"),
            words[0]
        ));
        let root = self.declared(&self.root(self.subject.key));
        if root.names.contains_key(&words[0]) {
            return suggesting(error, Some(format!("crate::{}", words.join("::"))));
        }
        let externs = self.source.viewpoint().externs.keys().map(String::as_str);
        let known = externs.chain(STD_CRATES).chain(["crate", self.crate_name()]);
        suggesting(error, nearest(&words[0], known).map(|name| replaced(words, 0, name)))
    }

    pub(super) fn unknown_std(&self, words: &[String]) -> Error {
        let (path, known) = (words.join("::"), self.std_traits());
        let nearest = nearest(&path, known.iter().map(|id| &*id.path)).map(String::from);
        suggesting(Error::new(format!("`{path}` is not in the standard library")), nearest)
    }

    /// `words[at]` is not in `module`, which the words before it name.
    pub(super) fn unknown_name(&self, words: &[String], at: usize, module: &ItemId) -> Error {
        let (path, name) = (words.join("::"), &words[at]);
        let hidden = self.library(module.origin).map(|it| it.hidden_traits()).unwrap_or_default();
        let inner = module.path.find("::").map_or("", |start| &module.path[start..]);
        let wanted = format!("crate{inner}::{}", words[at..].join("::"));
        let under = format!("{wanted}::");
        // A re-export of a hidden trait is hidden with it, so its name alone must do as well.
        let last = format!("::{}", words[words.len() - 1]);
        let exact = hidden.iter().find(|it| it.name == wanted || it.name.starts_with(&under));
        if let Some(item) = exact.or_else(|| hidden.iter().find(|it| it.name.ends_with(&last))) {
            return conditional(&path, item, module.origin);
        }
        let error = Error::new(format!(
            "`{path}` is not known: `{}` has no `{name}`",
            words[..at].join("::")
        ));
        let elsewhere = self.library(module.origin).ok().and_then(|library| {
            let named = library
                .defined()
                .filter(|(id, kind)| *kind != ItemKind::Module && id.path.ends_with(&last));
            named.map(|(id, _)| self.display(&id)).min()
        });
        let near = || {
            let mut scope = self.scope(module, &|_| true);
            scope.retain(|_, entry| module.origin == Origin::Subject || !entry.way.is_private);
            nearest(name, scope.keys().map(String::as_str)).map(|name| replaced(words, at, name))
        };
        suggesting(error, elsewhere.filter(|_| at + 1 == words.len()).or_else(near))
    }

    pub(super) fn unknown_bare(&self, name: &str) -> Error {
        let defined = self.subject.defined().filter(|(_, kind)| *kind != ItemKind::Module);
        let defined: Vec<ItemId> = defined.map(|(id, _)| id).collect();
        let mut known: Vec<&str> = defined.iter().map(ItemId::name).collect();
        known.extend(prelude_names().map(|name| -> &str { name }));
        let error = Error::new(format!(
            "`{name}` is not in `{}` or the prelude, and any other item needs its path",
            self.crate_name()
        ));
        suggesting(error, nearest(name, known).map(String::from))
    }
}

fn replaced(words: &[String], at: usize, word: &str) -> String {
    let mut words = words.to_vec();
    words[at] = word.into();
    words.join("::")
}

fn suggesting(error: Error, nearest: Option<String>) -> Error {
    match nearest {
        Some(path) => error.help(format!("did you mean `{path}`?")),
        None => error,
    }
}

fn conditional(path: &str, item: &HiddenItem, origin: Origin) -> Error {
    let cfgs: Vec<&str> = item.cfgs.iter().map(|cfg| cfg.0.as_str()).collect();
    let condition = match cfgs.as_slice() {
        [only] => only.to_string(),
        _ => format!("all({})", cfgs.join(", ")),
    };
    let place = item.location.as_ref().map(|at| format!(" ({}:{})", at.file, at.line));
    let features: Vec<&str> = cfgs.iter().filter_map(|it| it.strip_prefix("feature = ")).collect();
    let features = format!("features = [{}]", features.join(", "));
    let fix = match (condition.contains("feature = "), features.contains('"'), origin) {
        (_, true, Origin::Subject) => format!("add `{features}` to `[package.metadata.fakegen]`"),
        (_, true, _) => format!("add `{features}` to the dependency in `Cargo.toml`"),
        (true, false, _) => "generate the fakes with features that make the condition true".into(),
        _ => {
            format!("write the cfg as `#[cfg(any({condition}, doc))]`, or generate where it holds")
        }
    };
    let place = place.unwrap_or_default();
    Error::new(format!("`{path}` is hidden from rustdoc by `#[cfg({condition})]`{place}")).help(fix)
}
