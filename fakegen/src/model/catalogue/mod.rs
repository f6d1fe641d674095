//! The stable traits and aliases of std, which has no JSON on a stable toolchain.
//!
//! They are declared as Rust source, in modules named as std's are, with only their required
//! items. `#[not_dyn]` marks a trait that has no object type.

mod declarations;
mod doubled;

use std::collections::{BTreeMap, BTreeSet};

use syn::{Item, ItemImpl, ItemTrait, ItemType};

use super::substitution::Alias;
use super::syntax::{Names, Syntax};
use super::{Bound, Impl, ItemId, Path, Trait, Type};
use crate::Error;

const SOURCES: [&str; 4] = [
    include_str!("io.rs.in"),
    include_str!("iter.rs.in"),
    include_str!("ops.rs.in"),
    include_str!("values.rs.in"),
];

/// The types and traits that need no path, each under its module.
const PRELUDE: &str = "option::Option result::Result string::String vec::Vec boxed::Box \
    marker::Copy marker::Send marker::Sized marker::Sync marker::Unpin ops::Drop ops::Fn \
    ops::FnMut ops::FnOnce ops::AsyncFn ops::AsyncFnMut ops::AsyncFnOnce borrow::ToOwned \
    clone::Clone cmp::PartialEq cmp::PartialOrd cmp::Eq cmp::Ord convert::AsRef convert::AsMut \
    convert::Into convert::From convert::TryFrom convert::TryInto default::Default iter::Iterator \
    iter::Extend iter::IntoIterator iter::DoubleEndedIterator iter::ExactSizeIterator \
    iter::FromIterator string::ToString future::Future future::IntoFuture";

#[derive(Default)]
pub(super) struct Catalogue {
    traits: BTreeMap<String, ItemTrait>,
    aliases: BTreeMap<String, ItemType>,
    /// By the path of their trait, in whose module they stand.
    impls: BTreeMap<String, Vec<ItemImpl>>,
}

impl Catalogue {
    pub fn new() -> Result<Self, Error> {
        let mut catalogue = Self::default();
        for source in SOURCES {
            let broken =
                |error| Error::new(format!("the catalogue of std does not parse: {error}"));
            catalogue.add("std", syn::parse_file(source).map_err(broken)?.items);
        }
        Ok(catalogue)
    }

    fn add(&mut self, module: &str, items: Vec<Item>) {
        let path = |name: &syn::Ident| format!("{module}::{name}");
        for item in items {
            match item {
                Item::Mod(it) => self.add(&path(&it.ident), it.content.unwrap_or_default().1),
                Item::Trait(it) => drop(self.traits.insert(path(&it.ident), it)),
                Item::Type(it) => drop(self.aliases.insert(path(&it.ident), it)),
                Item::Impl(it) => {
                    if let Some(of) = it.trait_.as_ref().and_then(|(of, _)| of.segments.last()) {
                        self.impls.entry(path(&of.ident)).or_default().push(it);
                    }
                }
                _ => {}
            }
        }
    }

    pub fn traits(&self) -> impl Iterator<Item = ItemId> {
        self.traits.keys().map(|path| ItemId::std(path))
    }

    pub fn has_trait(&self, path: &str) -> bool {
        self.traits.contains_key(path)
    }

    /// Every public path that the catalogue declares or mentions.
    pub fn paths(&self) -> Vec<String> {
        let is_in_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);
        let sources = SOURCES.iter().chain([&doubled::SOURCE]);
        let words = sources.flat_map(|source| source.split(|letter| !is_in_path(letter)));
        let mentioned = words.filter(|word| word.starts_with("std::")).map(String::from);
        let declared = self.traits.keys().chain(self.aliases.keys()).cloned();
        let prelude = PRELUDE.split(' ').map(|path| format!("std::{path}"));
        Vec::from_iter(BTreeSet::from_iter(mentioned.chain(declared).chain(prelude)))
    }

    /// Whether this is a public path that the compiler need not be asked about.
    pub fn knows(&self, path: &str) -> bool {
        self.has_trait(path)
            || self.aliases.contains_key(path)
            || PRELUDE.split(' ').any(|known| path.strip_prefix("std::") == Some(known))
    }

    pub fn trait_(&self, id: &ItemId) -> Option<Trait> {
        Syntax::new(self).trait_(id, self.traits.get(id.std_path()?)?).ok()
    }

    pub fn alias(&self, id: &ItemId) -> Option<Alias> {
        let (written, mut syntax) = (self.aliases.get(id.std_path()?)?, Syntax::new(self));
        let generics = syntax.generics(&written.generics).ok()?;
        Some(Alias { generics, target: syntax.ty(&written.ty).ok()? })
    }

    pub fn impls_of(&self, of: &ItemId) -> Vec<Impl> {
        let written = of.std_path().and_then(|path| self.impls.get(path)).into_iter().flatten();
        written.filter_map(|block| Syntax::new(self).impl_(block).ok()).collect()
    }

    /// A `dyn` type, with its principal trait first.
    pub fn object(&self, mut bounds: Vec<Bound>) -> Type {
        bounds.sort_by_key(|bound| match bound {
            Bound::Trait { path, .. } => {
                let known = path.id.std_path().and_then(|path| self.traits.get(path));
                u8::from(known.is_some_and(|it| it.modifiers.auto_token.is_some()))
            }
            _ => 2,
        });
        Type::Dyn(bounds)
    }
}

pub(super) fn prelude_names() -> impl Iterator<Item = &'static str> {
    PRELUDE.split(' ').filter_map(|path| path.rsplit("::").next())
}

pub(super) fn from_prelude(name: &str) -> Option<ItemId> {
    let path = PRELUDE.split(' ').find(|path| path.rsplit("::").next() == Some(name))?;
    Some(ItemId::std(&format!("std::{path}")))
}

impl Names for Catalogue {
    fn catalogue(&self) -> &Catalogue {
        self
    }

    fn id(&self, segments: &[String]) -> Result<ItemId, Error> {
        let path = segments.join("::");
        let id =
            if path.starts_with("std::") { Some(ItemId::std(&path)) } else { from_prelude(&path) };
        id.ok_or_else(|| Error::new(format!("the catalogue of std names an unknown `{path}`")))
    }

    fn named(&self, path: Path) -> Result<Type, Error> {
        Ok(match self.alias(&path.id) {
            Some(alias) => alias.applied(path),
            None => Type::Named(path),
        })
    }
}

/// A type that names only std.
#[cfg(test)]
pub(super) fn parse(text: &str) -> Type {
    Syntax::new(&Catalogue::new().unwrap()).parse(text).unwrap()
}

#[cfg(test)]
mod tests;
