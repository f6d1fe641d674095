//! The public path of an item of std, guessed from its definition and confirmed by the compiler.

use std::collections::{BTreeSet, HashMap};

use rustdoc_types::{Id, ItemKind, ItemSummary};

use super::mentions::mentioned;
use crate::Error;
use crate::model::identifier::escaped;
use crate::model::library::{Library, is_nameable_kind};
use crate::model::{CfgPredicate, Import, ItemId, Unreachable, World};

pub(super) const STD_CRATES: [&str; 3] = ["std", "core", "alloc"];

/// Stands for the modules of an item that has no public path.
const NOWHERE: &str = "std::{unstable}::";

/// The number of guesses doubles with each module.
const MOST_MODULES: usize = 6;

impl World<'_> {
    pub(in crate::model) fn std_id(&self, library: &Library, id: Id, at: &ItemSummary) -> ItemId {
        let known = self.std_ids(library).as_ref().ok().and_then(|ids| ids.get(&id));
        known.cloned().unwrap_or_else(|| nowhere(&at.path))
    }

    /// The identity of every item of std that a crate mentions, from one question to the compiler.
    pub(in crate::model) fn std_ids<'l>(
        &self,
        library: &'l Library,
    ) -> &'l Result<HashMap<Id, ItemId>, Error> {
        library.std_ids.get_or_init(|| {
            let json = &library.document.json;
            let is_std = |found: &ItemSummary| {
                found.crate_id != 0
                    && is_nameable_kind(found.kind)
                    && found.path.first().is_some_and(|name| STD_CRATES.contains(&name.as_str()))
                    && !library.document.packages.contains_key(&found.crate_id)
            };
            let summaries = mentioned(json, self.has_doubles).into_iter().filter_map(|id| {
                json.paths.get(&id).filter(|found| is_std(found)).map(|found| (id, &*found.path))
            });
            let (ids, definitions): (Vec<Id>, Vec<&[String]>) = summaries.unzip();
            Ok(ids.into_iter().zip(self.public_paths(&definitions)?).collect())
        })
    }

    fn public_paths(&self, definitions: &[&[String]]) -> Result<Vec<ItemId>, Error> {
        let plain: Vec<Option<ItemId>> = definitions.iter().map(|path| self.plain(path)).collect();
        let open = definitions.iter().zip(&plain).filter(|(_, id)| id.is_none());
        let batch: BTreeSet<String> = open.flat_map(|(path, _)| candidates(path)).collect();
        let answers = match batch.is_empty() {
            true => Default::default(),
            false => self.source.probe_std(&Vec::from_iter(batch))?,
        };
        let confirmed = |definition: &[String]| {
            let leads_there = |path: &String| answers.get(path).is_some_and(|to| to == definition);
            let path = candidates(definition).into_iter().find(leads_there);
            path.map_or_else(|| nowhere(definition), |path| ItemId::std(&path))
        };
        let ids = plain.into_iter().zip(definitions);
        Ok(ids.map(|(id, definition)| id.unwrap_or_else(|| confirmed(definition))).collect())
    }

    /// The identity, if it can be told without asking.
    fn plain(&self, definition: &[String]) -> Option<ItemId> {
        match definition {
            [_] => Some(ItemId::std("std")),
            [_, module, .., name] => {
                let path = format!("std::{module}::{name}");
                self.catalogue.knows(&path).then(|| ItemId::std(&path))
            }
            _ => None,
        }
    }

    /// What a public path of std names. Only the catalogue can say that it is a trait.
    pub(super) fn std_named(&self, path: &str) -> Result<Option<(ItemId, ItemKind)>, Error> {
        let id = if self.catalogue.knows(path) {
            ItemId::std(path)
        } else {
            let answers = self.source.probe_std(&[path.into()])?;
            let Some(definition) = answers.get(path) else { return Ok(None) };
            self.public_paths(&[definition])?.remove(0)
        };
        let is_module = id.name().starts_with(char::is_lowercase) && !id.name().starts_with("c_");
        let kind = match self.catalogue.has_trait(&id.path) {
            true => ItemKind::Trait,
            false if is_module => ItemKind::Module,
            false => ItemKind::Struct,
        };
        Ok(Some((id, kind)))
    }
}

fn nowhere(definition: &[String]) -> ItemId {
    ItemId::std(&format!("{NOWHERE}{}", definition.last().map_or("", String::as_str)))
}

pub(super) fn std_import(path: &str) -> Result<Import, Unreachable> {
    if path.starts_with(NOWHERE) {
        return Err(Unreachable::NotInCatalogue);
    }
    let segments: Vec<String> = path.split("::").map(escaped).collect();
    let platform = path.strip_prefix("std::os::").and_then(|rest| rest.split("::").next());
    let cfg = platform.and_then(|platform| match platform {
        "raw" => None,
        "fd" | "unix" => Some("unix".into()),
        "windows" => Some("windows".into()),
        system => Some(format!("target_os = {system:?}")),
    });
    Ok(Import { segments, cfgs: cfg.into_iter().map(CfgPredicate).collect(), is_public: true })
}

/// The paths at which a definition may be public, best first.
///
/// Of two that are equally short, the one through the outer module wins: `std::ops::Bound` is
/// stable, and `std::range::Bound`, from the same `core::ops::range`, is not.
fn candidates(definition: &[String]) -> Vec<String> {
    let [_, modules @ .., name] = definition else { return Vec::new() };
    let modules = &modules[..modules.len().min(MOST_MODULES)];
    let mut paths: Vec<Vec<String>> = subsequences(modules);
    // std's root holds only modules.
    paths.retain(|path| !path.is_empty() || modules.is_empty());
    paths.sort_by_key(|path| (path.first() != modules.first(), path.len()));
    let spelled = |path: Vec<String>| path.iter().flat_map(|module| [module, "::"]).collect();
    paths.into_iter().map(spelled).map(|modules: String| format!("std::{modules}{name}")).collect()
}

/// Each choice of the modules, in order. Two neighbours may be joined, as in `hash_map`.
fn subsequences(modules: &[String]) -> Vec<Vec<String>> {
    let Some((first, rest)) = modules.split_first() else { return vec![Vec::new()] };
    let after = |head: String, rest| {
        subsequences(rest).into_iter().map(move |tail| [vec![head.clone()], tail].concat())
    };
    let joined = rest.split_first().map(|(next, rest)| after(format!("{first}_{next}"), rest));
    after(first.clone(), rest)
        .chain(joined.into_iter().flatten())
        .chain(subsequences(rest))
        .collect()
}

#[cfg(test)]
mod tests {
    fn candidates(definition: &str) -> Vec<String> {
        super::candidates(&Vec::from_iter(definition.split("::").map(String::from)))
    }

    #[test]
    fn the_outer_module_is_tried_first() {
        assert_eq!(candidates("core::ops::range::Bound")[0], "std::ops::Bound");
    }

    #[test]
    fn neighbouring_modules_are_joined() {
        let found = candidates("alloc::collections::btree::map::entry::Entry");
        assert!(found.contains(&"std::collections::btree_map::Entry".into()));
    }
}
