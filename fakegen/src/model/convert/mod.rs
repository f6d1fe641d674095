//! From rustdoc's types to ours.

mod aliases;
mod constants;
mod definitions;
mod generics;
mod impls;
mod originals;
mod traits;
mod types;

use std::cell::{Cell, RefCell};

use rustdoc_types::{Id, Item, ItemKind};

pub(super) use impls::ImplIndex;

use super::library::Library;
use super::written::Expressions;
use super::{ItemId, World};

/// Converts one item of one crate.
pub(super) struct Converter<'a> {
    world: &'a World<'a>,
    library: &'a Library,
    /// The const parameters in scope, which rustdoc spells as it does named constants.
    consts: Vec<String>,
    /// The item whose types are being converted, and those of its expressions that are still to come.
    within: RefCell<Option<(Id, Option<Expressions>)>>,
    /// The item in whose source the types that are converted next are written.
    scope: Cell<Option<Id>>,
}

impl<'a> Converter<'a> {
    pub fn new(world: &'a World<'a>, library: &'a Library) -> Self {
        Self {
            world,
            library,
            consts: Vec::new(),
            within: RefCell::default(),
            scope: Cell::new(None),
        }
    }

    /// Has the imports around this item say which of the types that are converted next are doubles.
    pub fn read_beside(&self, item: &Item) {
        self.scope.set(Some(item.id));
    }
}

impl World<'_> {
    /// The identity of what `library` calls `id`. No other crate's JSON is read for it: rustdoc
    /// gives a foreign item's definition path, which is how its own crate names it too.
    pub(super) fn identify(&self, library: &Library, id: Id) -> Option<(ItemId, ItemKind)> {
        if let Some(own) = library.own_id(id) {
            return Some((own, library.item(id)?.inner.item_kind()));
        }
        let summary = library.document.json.paths.get(&id).filter(|found| found.crate_id != 0)?;
        let id = match library.document.packages.get(&summary.crate_id) {
            Some(&key) => ItemId { path: summary.path.join("::").into(), origin: self.origin(key) },
            None => self.std_id(library, id, summary),
        };
        Some((id, summary.kind))
    }
}
