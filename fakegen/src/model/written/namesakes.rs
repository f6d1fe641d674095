//! Items that share a name in one module, each under its own `cfg`.
//!
//! ```text
//! #[cfg(not(feature = "wide"))] pub struct Amount { pub cents: u32 }
//! #[cfg(feature = "wide")]      pub struct Amount { pub units: u64 }
//! ```
//!
//! A fake can write `Amount` under either, though it knows the fields of only one.

use std::collections::BTreeSet;

use rustdoc_types::{Item, ItemEnum};

use super::cfg::Cfg;
use super::outline::{Kind, Reach};
use super::{Reexport, Standing};
use crate::model::CfgPredicate;
use crate::model::identifier::bare;
use crate::model::library::Library;

impl Library {
    /// The conditions under which the item's path names anything, be it this item or a namesake.
    pub fn naming_cfgs(&self, item: &Item) -> BTreeSet<CfgPredicate> {
        let Some(module) = self.module_of(item).filter(|_| self.has_namesake(item)) else {
            return self.cfgs(item);
        };
        let mut cfgs = self.naming_cfgs(module);
        match self.namesakes(item) {
            Some(either) if either.always_holds() => {}
            Some(either) => cfgs.extend(either.shared(self.standing)),
            None => cfgs.extend(&self.cfgs(item) - &self.cfgs(module)),
        }
        cfgs
    }

    /// Whether its path means something else under another `cfg`.
    pub fn has_namesake(&self, item: &Item) -> bool {
        let is_module = matches!(item.inner, ItemEnum::Module(_));
        (self.document.redefined.contains(&item.id) && !is_module)
            || self.namesakes(item).is_some()
            || self.module_of(item).is_some_and(|module| self.has_namesake(module))
    }

    /// If its module declares its name more than once, the condition under which any of them is there.
    fn namesakes(&self, item: &Item) -> Option<Cfg> {
        let name = match &item.inner {
            ItemEnum::Use(import) if import.is_glob => "*",
            ItemEnum::Use(import) => &import.name,
            _ => item.name.as_deref()?,
        };
        let module = self.module_of(item)?;
        self.files
            .namesakes
            .get(&module.id, || self.repeated_names(module).into())
            .iter()
            .find_map(|(repeated, either)| (repeated == bare(name)).then(|| either.clone()))
    }

    fn repeated_names(&self, module: &Item) -> Vec<(String, Cfg)> {
        let Some(file) = self.source_with_cfgs(module) else { return Vec::new() };
        let mut nodes = self.module_items(module, &file);
        nodes.retain(|node| !node.cfgs.is_empty());
        let names = BTreeSet::from_iter(nodes.iter().flat_map(|node| node.names()));
        let repeated = names.into_iter().filter_map(|name| {
            let declaring = nodes.iter().filter(|node| node.names().contains(&name));
            let cfgs = Vec::from_iter(declaring.map(|node| Cfg::all(node.cfgs.clone())));
            let either = (cfgs.len() > 1).then(|| Cfg::any(cfgs))?;
            // Two globs may well bring in different names, unless they are alternatives.
            (name != "*" || either.always_holds()).then(|| (name.to_owned(), either))
        });
        repeated.collect()
    }

    /// The names that the item's module imports from somewhere else under a feature that was not
    /// read, each with that condition. A signature that has such a name means another type there.
    pub(super) fn unread_imports(&self, item: &Item) -> Vec<(String, Vec<Cfg>)> {
        let module = self.module_of(item).filter(|_| self.standing != Standing::Foreign);
        let Some((module, file)) = module.and_then(|it| Some((it, self.source_with_cfgs(it)?)))
        else {
            return Vec::new();
        };
        let nodes = self.module_items(module, &file);
        let imports = nodes.iter().filter(|node| !node.cfgs.is_empty()).flat_map(|node| {
            let Kind::Use { reach, reexports } = &node.kind else { return Vec::new() };
            // The fakes can write the name that the crate itself gives to its own types.
            let is_own = |it: &Reexport| {
                let first = it.path.first().map_or("", String::as_str);
                ["crate", "self", "super"].contains(&first)
                    || nodes.iter().any(|it| it.name == first)
            };
            let unknown = reexports.iter().filter(|it| *reach != Reach::Public || !is_own(it));
            unknown.map(|import| (import, &node.cfgs)).collect()
        });
        let imports = Vec::from_iter(imports);
        // `std` re-exports `core` and `alloc`.
        let source = |it: &Reexport| match it.path.split_first() {
            Some((first, rest)) if ["std", "core", "alloc"].contains(&first.as_str()) => {
                rest.to_vec()
            }
            _ => it.path.clone(),
        };
        let unread = imports.iter().filter(|(import, cfgs)| {
            let is_rival = |it: &Reexport| it.name == import.name && source(it) != source(import);
            imports.iter().any(|(other, _)| is_rival(other))
                && cfgs.iter().flat_map(Cfg::options).any(|it| it.starts_with("feature="))
                && !self.was_read(*cfgs)
        });
        unread.filter_map(|(import, cfgs)| Some((import.name.clone()?, cfgs.to_vec()))).collect()
    }

    fn module_of(&self, item: &Item) -> Option<&Item> {
        self.item(*self.parents.get(&item.id)?)
    }
}
