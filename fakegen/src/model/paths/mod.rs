//! From paths to items, and from items to the paths by which the fakes can name them.

mod import;
mod matching;
pub(super) mod mentions;
mod resolve;
mod restricted;
mod routes;
mod scope;
mod standard;
mod unknown;

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use super::memo::Memo;
use super::{Import, ItemId, Origin, Unreachable};
use crate::Error;
use crate::extract::PackageKey;

#[derive(Default)]
pub(super) struct PathTables {
    declared: Memo<ItemId, Rc<scope::Declared>>,
    restricted: Memo<ItemId, Rc<scope::Declared>>,
    /// By the crate that the routes start from and the crate of the items that they reach.
    routes: Memo<(Origin, Origin), Rc<routes::Routes>>,
    /// How many dependency edges lead from one package to each below it.
    depths: Memo<PackageKey, Rc<HashMap<PackageKey, usize>>>,
    imports: Memo<ItemId, Result<Import, Unreachable>>,
    displays: Memo<ItemId, String>,
    /// The items of std that the catalogue names, by their definitions.
    catalogued: OnceCell<Result<HashMap<String, ItemId>, Error>>,
}
