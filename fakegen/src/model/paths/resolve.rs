//! What a path or a type in the settings means.

use std::collections::BTreeMap;

use rustdoc_types::{ItemEnum, ItemKind};

use super::scope::Entry;
use super::standard::STD_CRATES;
use crate::Error;
use crate::model::catalogue::{Catalogue, from_prelude};
use crate::model::syntax::{Names, Syntax};
use crate::model::*;

/// The types of std that borrow and that people write without their lifetime.
const BORROWING: [&str; 5] = [
    "std::borrow::Cow",
    "std::fmt::Arguments",
    "std::fmt::Formatter",
    "std::io::IoSlice",
    "std::task::Context",
];

impl World<'_> {
    /// A Rust type, as the settings or the command line give it.
    pub fn parse_type(&self, text: &str) -> Result<Type, Error> {
        Syntax::new(self).parse(text)
    }

    /// The item or module at a path. The subject's private ones are found too.
    pub(super) fn resolve(&self, words: &[String]) -> Result<Entry, Error> {
        let Some((first, rest)) = words.split_first() else {
            return Err(Error::new("a path is empty"));
        };
        let mut at = match self.crate_root(first) {
            Some(root) => Entry::new(root, ItemKind::Module),
            None => return Err(self.unknown_crate(words)),
        };
        for (done, name) in rest.iter().enumerate() {
            if let Some(module) = at.id.std_path() {
                // Asked whole, since each question costs a process.
                let path = format!("{module}::{}", rest[done..].join("::"));
                let (id, kind) = self.std_named(&path)?.ok_or_else(|| self.unknown_std(words))?;
                return Ok(Entry::new(id, kind));
            }
            self.readable(&at.id)?;
            let found = self.lookup(&at.id, name);
            at = found.ok_or_else(|| self.unknown_name(words, done + 1, &at.id))?;
        }
        Ok(at)
    }

    pub(in crate::model) fn item_at(&self, words: &[String]) -> Result<(ItemId, ItemKind), Error> {
        let entry = self.resolve(words)?;
        self.readable(&entry.id)?;
        Ok((entry.id, entry.kind))
    }

    /// The items of one kind that a module has, by name.
    pub(in crate::model) fn items_in(
        &self,
        module: &ItemId,
        kind: ItemKind,
    ) -> BTreeMap<String, ItemId> {
        let all = self.scope(module, &|origin| origin != Origin::Std).into_iter();
        let shown = all.filter(|(_, it)| it.kind == kind && !it.way.is_closed && !it.way.is_hidden);
        shown.map(|(name, entry)| (name, entry.id)).collect()
    }

    pub(super) fn readable(&self, id: &ItemId) -> Result<(), Error> {
        match self.library(id.origin) {
            Err(Unreachable::Undocumented(reason)) => Err(Error::new(reason)),
            _ => Ok(()),
        }
    }

    pub(super) fn crate_root(&self, name: &str) -> Option<ItemId> {
        let key = match self.source.viewpoint().externs.get(name) {
            _ if name == "crate" => self.subject.key,
            Some(&key) => key,
            None if name == self.crate_name() => self.subject.key,
            None => return self.dependency_root(&self.subject, name),
        };
        Some(self.root(key))
    }

    /// A name with no path: the subject's only item of that name, or one that its root re-exports.
    pub(super) fn resolve_bare(&self, name: &str) -> Result<ItemId, Error> {
        let defined = self.subject.defined().filter(|(_, kind)| *kind != ItemKind::Module);
        let mut found: Vec<ItemId> =
            defined.map(|(id, _)| id).filter(|id| id.name() == name).collect();
        found.sort();
        if let [only] = found.as_slice() {
            return Ok(only.clone());
        }
        if found.is_empty() {
            let reexported = self.declared(&self.root(self.subject.key));
            let reexported = reexported.names.get(name).filter(|it| it.kind != ItemKind::Module);
            return reexported.map(|it| it.id.clone()).ok_or_else(|| self.unknown_bare(name));
        }
        let paths: Vec<String> =
            found.iter().take(3).map(|id| format!("`{}`", self.display(id))).collect();
        Err(Error::new(format!("`{name}` could mean any of {} items", found.len()))
            .help(format!("write its path, such as {}", paths.join(" or "))))
    }

    /// What kind of item it is, and how many lifetimes it takes.
    fn shape(&self, id: &ItemId) -> Option<(ItemKind, usize)> {
        if let Some(path) = id.std_path() {
            let is_trait = self.catalogue.has_trait(path);
            let kind = if is_trait { ItemKind::Trait } else { ItemKind::Struct };
            return Some((kind, usize::from(BORROWING.contains(&path))));
        }
        self.convert(id, |_, item| {
            let generics = match &item.inner {
                ItemEnum::Struct(it) => &it.generics,
                ItemEnum::Enum(it) => &it.generics,
                ItemEnum::Union(it) => &it.generics,
                ItemEnum::TypeAlias(it) => &it.generics,
                other => return Some((other.item_kind(), 0)),
            };
            let lifetimes = generics.params.iter().filter(|param| param.name.starts_with('\''));
            Some((item.inner.item_kind(), lifetimes.count()))
        })
    }
}

pub(super) fn is_std_crate(name: &str) -> bool {
    STD_CRATES.contains(&name)
}

impl Names for World<'_> {
    fn catalogue(&self) -> &Catalogue {
        &self.catalogue
    }

    fn id(&self, segments: &[String]) -> Result<ItemId, Error> {
        if let [name] = segments {
            // The prelude first, so that a `Result` alias somewhere does not change `Result<T, E>`.
            return from_prelude(name).map_or_else(|| self.resolve_bare(name), Ok);
        }
        let entry = self.resolve(segments)?;
        match entry.kind {
            ItemKind::Module => Err(Error::new(format!("`{}` is a module", segments.join("::")))),
            _ => Ok(entry.id),
        }
    }

    fn named(&self, mut path: Path) -> Result<Type, Error> {
        let (kind, lifetimes) = self.shape(&path.id).unwrap_or((ItemKind::Struct, 0));
        if kind == ItemKind::Trait {
            let name = self.display(&path.id);
            return Err(Error::new(format!("`{name}` is a trait, not a type"))
                .help(format!("write `dyn {name}` for its object type")));
        }
        if !matches!(path.args.first(), Some(GenericArg::Lifetime(_))) {
            path.args.splice(..0, vec![GenericArg::Lifetime(Lifetime::Elided); lifetimes]);
        }
        Ok(self.expanded(path))
    }
}
