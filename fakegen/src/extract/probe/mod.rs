//! Matches the public paths of std with the places where the toolchain defines their items.
//!
//! rustdoc names an item by its definition, such as `alloc::sync::Arc`, and those move between
//! releases. So nothing is derived from a definition except the item's name: we list public paths
//! that end in that name, and ask the toolchain which of them leads to the definition.

mod modules;
mod questions;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use self::modules::MODULES;
use self::questions::Questions;
use super::toolchain::Toolchain;
use crate::{Error, disk};

/// Asks about std, and keeps the answers on disk for each toolchain.
pub(super) struct Probe<'a> {
    pub toolchain: &'a Toolchain,
    pub cache: &'a Path,
}

#[derive(Default, Deserialize, Serialize)]
struct Answers {
    /// The definition behind each path that was asked about, if that path is public and stable.
    definitions: BTreeMap<String, Option<String>>,
    /// The best public path of each definition that was asked about, if it has one.
    public_paths: BTreeMap<String, Option<String>>,
}

impl Probe<'_> {
    /// The definition behind each of `paths` that is public and stable.
    pub fn definitions(&self, paths: &[String]) -> Result<BTreeMap<String, String>, Error> {
        self.cached(paths, |answers| &mut answers.definitions, |ask, new| ask.definitions(new))
    }

    /// The best public and stable path of each of `definitions` that has one.
    pub fn public_paths(&self, definitions: &[String]) -> Result<BTreeMap<String, String>, Error> {
        self.cached(definitions, |answers| &mut answers.public_paths, search)
    }

    fn cached(
        &self,
        keys: &[String],
        table: fn(&mut Answers) -> &mut BTreeMap<String, Option<String>>,
        answer: impl Fn(&Questions, &[String]) -> Result<BTreeMap<String, String>, Error>,
    ) -> Result<BTreeMap<String, String>, Error> {
        let file = self.cache.join(format!("std-paths-{:016x}.json", disk::digest(self.toolchain)));
        let kept = fs::read(&file).ok().and_then(|bytes| serde_json::from_slice(&bytes).ok());
        let mut answers: Answers = kept.unwrap_or_default();
        let known = table(&mut answers);
        let new = Vec::from_iter(keys.iter().filter(|key| !known.contains_key(*key)).cloned());
        if !new.is_empty() {
            let folder = disk::Scratch::new(self.cache)?;
            let found = answer(&Questions { toolchain: self.toolchain, folder }, &new)?;
            known.extend(new.into_iter().map(|key| (key.clone(), found.get(&key).cloned())));
            if let Ok(text) = serde_json::to_string(&answers) {
                disk::write_if_different(&file, &text)?;
            }
        }
        let known = table(&mut answers);
        Ok(keys.iter().filter_map(|key| Some((key.clone(), known.remove(key)??))).collect())
    }
}

/// Looks for each name in every module that we know of, and then wherever the compiler suggests.
/// The modules come first because their order, unlike a suggestion, is the same on every toolchain.
fn search(ask: &Questions, definitions: &[String]) -> Result<BTreeMap<String, String>, Error> {
    let mut found = BTreeMap::new();
    let unplaced = |found: &BTreeMap<String, String>| {
        let open = definitions.iter().filter(|definition| !found.contains_key(*definition));
        BTreeSet::from_iter(open.filter_map(|definition| definition.rsplit("::").next()))
    };
    let place = |candidates: Vec<String>, found: &mut BTreeMap<String, String>| {
        let mut leads_to = ask.definitions(&candidates)?;
        for path in candidates {
            if let Some(definition) = leads_to.remove(&path) {
                found.entry(definition).or_insert(path);
            }
        }
        Ok::<_, Error>(())
    };
    let in_each_module = |name| MODULES.iter().map(move |module| format!("{module}::{name}"));
    place(unplaced(&found).into_iter().flat_map(in_each_module).collect(), &mut found)?;
    place(ask.suggestions(&unplaced(&found))?, &mut found)?;
    Ok(found)
}
