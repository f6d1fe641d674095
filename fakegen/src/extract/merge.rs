//! Merges the JSON of several readings of one crate, and notes which readings have which item.
//!
//! Each reading numbers its items afresh. An item with a path is the same as any other of that
//! path. One without, such as a method or an impl, is the same only where its place in the source
//! and its content agree, so a method whose signature differs by feature becomes two.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use rustdoc_types::{Crate, GenericBound, Id, Item, ItemEnum, StructKind, VariantKind};
use serde_json::Value;

use super::{CfgOptions, Document};
use crate::{Error, disk};

/// The fields of the JSON whose numbers are ids.
const ID_FIELDS: [&str; 8] =
    ["fields", "id", "implementations", "impls", "items", "parent", "tuple", "variants"];

/// The crate as one or more configurations have it.
pub(super) struct Version {
    pub document: Document,
    pub readings: Vec<Rc<CfgOptions>>,
}

/// Where the versions disagree on a definition, the first one stands.
pub(super) fn merge(mut versions: Vec<Version>) -> Result<Document, Error> {
    if versions.len() == 1 {
        let Version { document, readings } = versions.remove(0);
        return Ok(Document { readings, ..document });
    }
    let first = &versions.first().ok_or_else(|| Error::new("the crate was not read"))?.document;
    let (index, paths, external_crates) = Default::default();
    let json = Crate { index, paths, external_crates, ..first.json.clone() };
    let mut merged = Document::new(json, BTreeMap::new(), first.span_root.clone());
    let mut known = HashMap::new();
    for Version { document, readings } in &versions {
        let indexes = BTreeSet::from_iter((merged.readings.len()..).take(readings.len()));
        merged.readings.extend_from_slice(readings);
        let mut ids = Ids { known: &mut known, new: HashMap::new(), crates: HashMap::new() };
        ids.name_crates(document, &mut merged);
        ids.name_items(&document.json);
        merged.json.root = ids.of(document.json.root);
        for (&id, summary) in &document.json.paths {
            let crate_id = ids.crate_id(summary.crate_id);
            let renumbered = || rustdoc_types::ItemSummary { crate_id, ..summary.clone() };
            merged.json.paths.entry(ids.of(id)).or_insert_with(renumbered);
        }
        for item in document.json.index.values() {
            add(&mut merged, ids.renumbered(item)?, &indexes);
        }
    }
    merged.seen_in.retain(|_, seen| seen.len() < merged.readings.len());
    Ok(merged)
}

fn add(merged: &mut Document, mut item: Item, readings: &BTreeSet<usize>) {
    let id = item.id;
    if let Some(first) = merged.json.index.get_mut(&id) {
        let is_same = definition(first) == definition(&item);
        if !is_same || first.span != item.span {
            merged.redefined.insert(id);
        }
        // One fake cannot serve two traits whose supertraits or parameters differ.
        if !is_same && matches!(item.inner, ItemEnum::Trait(_)) {
            return;
        }
        for (ours, theirs) in open_lists(first).into_iter().zip(open_lists(&mut item)) {
            let known: HashSet<Id> = ours.iter().copied().collect();
            ours.extend(theirs.iter().filter(|id| !known.contains(id)));
        }
    } else {
        merged.json.index.insert(id, item);
    }
    merged.seen_in.entry(id).or_default().extend(readings);
}

/// The lists to which another reading can add without changing what the item is.
fn open_lists(item: &mut Item) -> Vec<&mut Vec<Id>> {
    match &mut item.inner {
        ItemEnum::Module(it) => vec![&mut it.items],
        ItemEnum::Trait(it) => vec![&mut it.items, &mut it.implementations],
        ItemEnum::Impl(it) => vec![&mut it.items],
        ItemEnum::Struct(it) => vec![&mut it.impls],
        ItemEnum::Enum(it) => vec![&mut it.variants, &mut it.impls],
        ItemEnum::Union(it) => vec![&mut it.impls],
        _ => Vec::new(),
    }
}

/// What must agree for two items to mean the same to a fake.
fn definition(item: &Item) -> ItemEnum {
    let mut item = item.clone();
    open_lists(&mut item).into_iter().for_each(Vec::clear);
    match &mut item.inner {
        ItemEnum::Impl(it) => it.provided_trait_methods.clear(),
        ItemEnum::Trait(it) => {
            it.is_dyn_compatible = false;
            // Every fake is both.
            it.bounds.retain(|bound| {
                !matches!(bound, GenericBound::TraitBound { trait_, .. }
                    if matches!(trait_.path.rsplit("::").next(), Some("Send" | "Sync")))
            });
        }
        _ => {}
    }
    item.inner
}

/// The items that belong to this one and have no path of their own.
fn members(item: &Item) -> Vec<Id> {
    match &item.inner {
        ItemEnum::Trait(it) => it.items.clone(),
        ItemEnum::Impl(it) => it.items.clone(),
        ItemEnum::Union(it) => it.fields.clone(),
        ItemEnum::Struct(it) => match &it.kind {
            StructKind::Plain { fields, .. } => fields.clone(),
            StructKind::Tuple(fields) => fields.iter().flatten().copied().collect(),
            StructKind::Unit => Vec::new(),
        },
        ItemEnum::Variant(it) => match &it.kind {
            VariantKind::Struct { fields, .. } => fields.clone(),
            VariantKind::Tuple(fields) => fields.iter().flatten().copied().collect(),
            VariantKind::Plain => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Leads from the numbers of one reading to those of the merged JSON.
struct Ids<'a> {
    /// The number of each identity that any reading has had.
    known: &'a mut HashMap<u64, u32>,
    new: HashMap<Id, Id>,
    crates: HashMap<u32, u32>,
}

impl Ids<'_> {
    fn number(&mut self, identity: impl std::hash::Hash) -> u32 {
        let next = self.known.len() as u32 + 1;
        *self.known.entry(disk::digest(&identity)).or_insert(next)
    }

    fn name_crates(&mut self, document: &Document, merged: &mut Document) {
        for (old, external) in BTreeMap::from_iter(&document.json.external_crates) {
            let package = document.packages.get(old);
            let new = self.number((&external.name, package));
            self.crates.insert(*old, new);
            merged.json.external_crates.entry(new).or_insert_with(|| external.clone());
            merged.packages.extend(package.map(|&package| (new, package)));
        }
    }

    fn crate_id(&self, old: u32) -> u32 {
        self.crates.get(&old).copied().unwrap_or(old)
    }

    /// Paths first, since the identity of any other item holds the new ids of those it mentions.
    fn name_items(&mut self, json: &Crate) {
        let items = BTreeMap::from_iter(&json.index);
        let owned = items.values().flat_map(|it| members(it).into_iter().map(|id| (id, it.id)));
        let owners: HashMap<Id, Id> = owned.collect();
        for (id, summary) in BTreeMap::from_iter(&json.paths) {
            if !owners.contains_key(id) {
                let identity = (self.crate_id(summary.crate_id), &summary.path, summary.kind);
                let new = self.number(identity);
                self.new.insert(*id, Id(new));
            }
        }
        let listed = items.values().flat_map(|item| match &item.inner {
            ItemEnum::Module(module) => module.items.iter().map(|id| (*id, item.id)).collect(),
            _ => Vec::new(),
        });
        let modules: HashMap<Id, Id> = listed.collect();
        let (members, others): (Vec<&Item>, Vec<&Item>) =
            items.values().partition(|item| owners.contains_key(&item.id));
        for item in others.into_iter().chain(members) {
            if !self.new.contains_key(&item.id) {
                let owner = owners.get(&item.id).or(modules.get(&item.id)).map(|id| self.of(*id));
                let mut content = serde_json::to_value(definition(item)).unwrap_or_default();
                self.renumber(&mut content, false);
                let new = self.number((owner, &item.name, &item.span, content.to_string()));
                self.new.insert(item.id, Id(new));
            }
        }
    }

    /// All the ids that rustdoc mentions and does not describe become one.
    fn of(&self, old: Id) -> Id {
        self.new.get(&old).copied().unwrap_or(Id(0))
    }

    fn renumbered(&self, item: &Item) -> Result<Item, Error> {
        let crate_id = self.crate_id(item.crate_id);
        let item = Item { crate_id, links: HashMap::new(), ..item.clone() };
        let renumbered = serde_json::to_value(item).and_then(|mut value| {
            self.renumber(&mut value, false);
            serde_json::from_value(value)
        });
        renumbered.map_err(|error| Error::new(format!("could not merge two readings: {error}")))
    }

    fn renumber(&self, value: &mut Value, is_id: bool) {
        match value {
            Value::Number(number) if is_id => {
                let old = number.as_u64().and_then(|number| number.try_into().ok());
                *value = old.map_or(0, |old| self.of(Id(old)).0).into();
            }
            Value::Array(values) => values.iter_mut().for_each(|it| self.renumber(it, is_id)),
            Value::Object(fields) => {
                for (name, value) in fields {
                    self.renumber(value, ID_FIELDS.contains(&name.as_str()));
                }
            }
            _ => {}
        }
    }
}
