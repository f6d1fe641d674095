//! Identifies each item of std by its public path, wherever the toolchain defines it.

use std::collections::HashMap;

use rustdoc_types::{Id, ItemKind, ItemSummary};

use super::mentions::mentioned;
use crate::Error;
use crate::model::identifier::escaped;
use crate::model::library::{Library, is_nameable_kind};
use crate::model::{CfgPredicate, Import, ItemId, Unreachable, World};

pub(super) const STD_CRATES: [&str; 3] = ["std", "core", "alloc"];

/// Stands for the modules of an item that has no public path.
const NOWHERE: &str = "std::{unstable}::";

impl World<'_> {
    pub(in crate::model) fn std_id(&self, library: &Library, id: Id, at: &ItemSummary) -> ItemId {
        let mentioned = self.std_ids(library).as_ref().ok().and_then(|ids| ids.get(&id));
        let catalogued = || self.catalogued().as_ref().ok()?.get(&at.path.join("::"));
        mentioned.or_else(catalogued).cloned().unwrap_or_else(|| nowhere(&at.path.join("::")))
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
                    && !library.document.packages.contains_key(&found.crate_id)
            };
            let summaries = mentioned(json, self.has_doubles).into_iter().filter_map(|id| {
                let summary = json.paths.get(&id).filter(|found| is_std(found))?;
                Some((id, summary.path.join("::")))
            });
            let (ids, definitions): (Vec<Id>, Vec<String>) = summaries.unzip();
            Ok(ids.into_iter().zip(self.public_paths(&definitions)?).collect())
        })
    }

    /// Each item that the catalogue names, by the path at which this toolchain defines it.
    fn catalogued(&self) -> &Result<HashMap<String, ItemId>, Error> {
        self.tables.catalogued.get_or_init(|| {
            let definitions = self.source.std_definitions(&self.catalogue.paths())?;
            if definitions.is_empty() {
                return Err(Error::new("rustdoc did not say where any item of std is defined")
                    .help("update fakegen, or generate the fakes with an older toolchain"));
            }
            let roots = STD_CRATES.map(|name| ("std".to_owned(), name.to_owned()));
            let pairs = definitions.into_iter().chain(roots);
            Ok(pairs.map(|(path, definition)| (definition, ItemId::std(&path))).collect())
        })
    }

    fn public_paths(&self, definitions: &[String]) -> Result<Vec<ItemId>, Error> {
        let catalogued = self.catalogued().as_ref().map_err(Error::clone)?;
        let others = definitions.iter().filter(|definition| !catalogued.contains_key(*definition));
        let found = self.source.std_public_paths(&Vec::from_iter(others.cloned()))?;
        let identify = |definition: &String| {
            let searched = || found.get(definition).map(|path| ItemId::std(path));
            catalogued
                .get(definition)
                .cloned()
                .or_else(searched)
                .unwrap_or_else(|| nowhere(definition))
        };
        Ok(definitions.iter().map(identify).collect())
    }

    /// What a public path of std names. Only the catalogue can say that it is a trait.
    pub(super) fn std_named(&self, path: &str) -> Result<Option<(ItemId, ItemKind)>, Error> {
        let id = if self.catalogue.knows(path) {
            ItemId::std(path)
        } else {
            let answers = self.source.std_definitions(&[path.into()])?;
            let Some(definition) = answers.into_values().next() else { return Ok(None) };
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

fn nowhere(definition: &str) -> ItemId {
    ItemId::std(&format!("{NOWHERE}{}", definition.rsplit("::").next().unwrap_or_default()))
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
