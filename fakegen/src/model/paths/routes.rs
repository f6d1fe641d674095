//! The paths that lead from one crate's root to the items of a crate.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use rustdoc_types::ItemKind;

use super::scope::Way;
use crate::extract::PackageKey;
use crate::model::{ItemId, Origin, World};

/// Modules that re-export one another have endless paths. The shortest few of each sort are enough.
const VISITS: usize = 3;

#[derive(Clone, Default)]
pub(super) struct Route {
    /// After the crate's name.
    pub segments: Vec<String>,
    pub way: Way,
}

impl Route {
    pub fn is_through_prelude(&self) -> bool {
        self.segments.iter().any(|segment| segment == "prelude")
    }
}

pub(super) type Routes = HashMap<ItemId, Vec<Route>>;

impl World<'_> {
    pub(super) fn root(&self, key: PackageKey) -> ItemId {
        let path = self.source.package(key).crate_name.as_str().into();
        ItemId { path, origin: self.origin(key) }
    }

    pub(super) fn package_of(&self, origin: Origin) -> Option<PackageKey> {
        match origin {
            Origin::Std | Origin::Fake(_) | Origin::Runner | Origin::Runtime => None,
            Origin::Subject => Some(self.subject.key),
            Origin::Dependency(key) => Some(key),
        }
    }

    /// The routes that the fakes may take. Only crates that depend on `to` are read on the way.
    pub(super) fn routes(&self, from: PackageKey, to: Origin) -> Rc<Routes> {
        self.tables.routes.get(&(self.origin(from), to), || {
            let may_lead_there = |origin| self.depth(origin, to).is_some();
            let mut routes = Routes::new();
            let mut visits = HashMap::new();
            let mut pending = VecDeque::from([(self.root(from), Route::default())]);
            while let Some((module, route)) = pending.pop_front() {
                let Way { is_private, is_hidden, is_deprecated, .. } = route.way;
                let sort = [is_private, is_hidden, is_deprecated, route.is_through_prelude()];
                let count: &mut usize = visits.entry((module.clone(), sort)).or_default();
                *count += 1;
                if *count > VISITS {
                    continue;
                }
                for (name, entry) in self.scope(&module, &may_lead_there) {
                    let is_module = entry.kind == ItemKind::Module;
                    let is_wanted = if is_module {
                        may_lead_there(entry.id.origin)
                    } else {
                        entry.id.origin == to
                    };
                    if entry.way.is_closed || !is_wanted {
                        continue;
                    }
                    let segments = [&route.segments[..], &[name]].concat();
                    let next = Route { segments, way: route.way.then(&entry.way) };
                    match is_module {
                        true => pending.push_back((entry.id, next)),
                        false => routes.entry(entry.id).or_default().push(next),
                    }
                }
            }
            routes.into()
        })
    }

    /// The fewest dependency edges from one crate to another, if any lead there.
    pub(super) fn depth(&self, from: Origin, to: Origin) -> Option<usize> {
        if from == to {
            return Some(0);
        }
        let (from, to) = (self.package_of(from)?, self.package_of(to)?);
        let depths = self.tables.depths.get(&from, || {
            let mut depths = HashMap::from([(from, 0)]);
            let mut pending = VecDeque::from([(from, 0)]);
            while let Some((package, depth)) = pending.pop_front() {
                for &next in self.source.package(package).dependencies.values() {
                    depths.entry(next).or_insert_with(|| {
                        pending.push_back((next, depth + 1));
                        depth + 1
                    });
                }
            }
            depths.into()
        });
        depths.get(&to).copied()
    }
}
