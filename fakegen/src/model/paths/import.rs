//! The best of the paths by which the fakes can name an item.

use std::collections::{BTreeMap, BTreeSet};

use rustdoc_types::ItemEnum;

use super::routes::Route;
use super::standard::std_import;
use crate::extract::PackageKey;
use crate::model::identifier::escaped;
use crate::model::{CfgPredicate, Import, ItemId, Origin, Unreachable, World};

/// A route, with the crate that it starts from.
struct Candidate<'a> {
    /// The crate's name, as the fakes must write it.
    start: &'a str,
    package: PackageKey,
    route: Route,
}

impl World<'_> {
    /// How the fakes can name a trait, a type or an alias.
    pub fn import(&self, id: &ItemId) -> Result<Import, Unreachable> {
        self.tables.imports.get(id, || {
            if let Some(path) = id.std_path() {
                return std_import(path);
            }
            let candidates = self.candidates(id);
            let (best, mut cfgs) = self.best(candidates.iter()).ok_or_else(|| self.why_not(id))?;
            let own = self.subject.find(id).filter(|_| id.origin == Origin::Subject);
            // A trait's fake fits one definition. A type's name will do for any that it leads to.
            let is_trait = own.is_some_and(|item| matches!(item.inner, ItemEnum::Trait(_)));
            if is_trait || !self.passes_namesake(&best.route) {
                cfgs.extend(own.into_iter().flat_map(|it| self.subject.cfgs(it)));
            }
            let rest = best.route.segments.iter().map(|segment| escaped(segment));
            Ok(Import {
                segments: [escaped(best.start)].into_iter().chain(rest).collect(),
                cfgs,
                is_public: candidates.iter().any(|candidate| !candidate.route.way.is_private),
            })
        })
    }

    /// Settles how the fakes name a module, to which no route leads.
    pub(in crate::model) fn name_as(&self, module: &ItemId, import: Import) {
        _ = self.tables.imports.get(module, || Ok(import));
    }

    /// Every path by which the fakes can name a struct, the best first.
    pub(in crate::model) fn paths_to(&self, id: &ItemId) -> Vec<Vec<String>> {
        let mut paths = Vec::from_iter(self.import(id).map(|it| it.segments));
        for Candidate { start, route, .. } in self.candidates(id) {
            let rest = route.segments.iter().map(|segment| escaped(segment));
            let path = [escaped(start)].into_iter().chain(rest).collect();
            let is_plain = !route.way.is_hidden && self.cfgs_along(&route).is_empty();
            paths.extend((is_plain && !paths.contains(&path)).then_some(path));
        }
        paths
    }

    /// An item's best public path, or else its definition's, for people to read.
    pub fn display(&self, id: &ItemId) -> String {
        self.tables.displays.get(id, || {
            let candidates = self.candidates(id);
            match self.best(candidates.iter().filter(|it| !it.route.way.is_private)) {
                Some((best, _)) => {
                    let name = &self.source.package(best.package).crate_name;
                    format!("{name}::{}", best.route.segments.join("::"))
                }
                None => {
                    let words = id.path.split("::").filter(|word| !word.starts_with('{'));
                    Vec::from_iter(words).join("::")
                }
            }
        })
    }

    /// Tries the crates that the fakes can name, those nearest to the item's own crate first, and
    /// stops at the first that document a path: each one tried is a crate to be read.
    fn candidates(&self, id: &ItemId) -> Vec<Candidate<'_>> {
        let mut tiers = BTreeMap::<usize, Vec<(&str, PackageKey)>>::new();
        let externs = self.source.viewpoint().externs.iter().map(|(name, key)| (&**name, *key));
        let own = self.is_inside().then_some(("crate", self.subject.key));
        let externs = externs.filter(|(_, key)| own.is_none() || *key != self.subject.key);
        for (name, key) in own.into_iter().chain(externs) {
            // A dev-dependency that depends on the subject sees another copy of it.
            if id.origin == Origin::Subject && key != self.subject.key {
                continue;
            }
            if let Some(depth) = self.depth(self.origin(key), id.origin) {
                let tier = if key == self.subject.key { depth.min(1) } else { depth * 2 };
                tiers.entry(tier).or_default().push((name, key));
            }
        }
        let mut found = Vec::new();
        for tier in tiers.into_values() {
            for (start, package) in tier {
                let routes = self.routes(package, id.origin);
                let routes = routes.get(id).into_iter().flatten().cloned();
                let routes = routes
                    .filter(|it| start != "crate" || !self.may_lead_to_a_double(&it.segments));
                found.extend(routes.map(|route| Candidate { start, package, route }));
            }
            // What its own crate hides, no other crate is worth reading for.
            let is_settled =
                |it: &Candidate| !it.route.way.is_hidden || self.origin(it.package) == id.origin;
            if found.iter().any(is_settled) {
                break;
            }
        }
        found
    }

    fn best<'c>(
        &self,
        candidates: impl Iterator<Item = &'c Candidate<'c>>,
    ) -> Option<(&'c Candidate<'c>, BTreeSet<CfgPredicate>)> {
        let conditional =
            candidates.map(|candidate| (candidate, self.cfgs_along(&candidate.route)));
        conditional.min_by_key(|(Candidate { start, route, .. }, cfgs)| {
            let flaws = (route.way.is_hidden, route.way.is_deprecated, cfgs.len());
            let length = (route.is_through_prelude(), route.segments.len(), route.way.is_private);
            (flaws, length, *start, &route.segments)
        })
    }

    fn cfgs_along(&self, route: &Route) -> BTreeSet<CfgPredicate> {
        let steps = route.way.steps.iter().filter_map(|(origin, id)| {
            let library = self.library(*origin).ok()?;
            Some(library.naming_cfgs(library.item(*id)?))
        });
        steps.flatten().chain(route.way.cfgs.iter().cloned()).collect()
    }

    fn passes_namesake(&self, route: &Route) -> bool {
        route.way.steps.iter().any(|(origin, id)| {
            let library = self.library(*origin);
            library.is_ok_and(|it| it.item(*id).is_some_and(|item| it.has_namesake(item)))
        })
    }

    fn why_not(&self, id: &ItemId) -> Unreachable {
        let library = match self.library(id.origin) {
            Ok(library) => library,
            Err(reason) => return reason,
        };
        let is_public = |route: &Route| !route.way.is_private;
        let routes = self.routes(library.key, id.origin);
        match routes.get(id).is_some_and(|routes| routes.iter().any(is_public)) {
            true => Unreachable::NotADependency(library.name.clone(), id.origin),
            false => Unreachable::Private,
        }
    }
}
