//! What all generated files have in common, and what the template `root.hbs` is given.

use std::collections::{BTreeMap, BTreeSet};

use super::cfg;
use super::variables::{Export, Module, ModuleFile, RootFile};
use crate::model::Type;
use crate::plan::{
    Layout, Making, Placed, Plan, PlanWorld, Taken, Types, ViewKey, bare, constant_name,
};

pub(crate) struct Shared<'a> {
    pub world: &'a PlanWorld<'a>,
    pub plan: &'a Plan<'a>,
    /// Whether one of the user's templates was written for format 1. It has no place for imports
    /// or for `#[async_trait]`, so everything is written out in full.
    pub has_old_templates: bool,
    /// See [`crate::model::World::renames_to_std`].
    pub renames_to_std: bool,
    pub recipes: Named<Type>,
    pub tables: Named<Type>,
    pub views: Named<ViewKey>,
}

/// The names of the items of one kind.
pub(crate) struct Named<K>(BTreeMap<K, String>);

impl<K: Ord> Named<K> {
    /// Each key comes with the name that it wants, and a string that decides which of two gets it.
    fn new(wanted: impl Iterator<Item = (String, String, K)>) -> Self {
        let (sorted, mut taken): (BTreeSet<_>, _) = (wanted.collect(), Taken::default());
        Self(sorted.into_iter().map(|(name, _, key)| (key, taken.take(&name))).collect())
    }

    pub fn name(&self, key: &K) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    pub fn by_name(&self) -> impl Iterator<Item = (&K, &str)> {
        let sorted: BTreeMap<_, _> =
            self.0.iter().map(|(key, name)| (name.as_str(), key)).collect();
        sorted.into_iter().map(|(name, key)| (key, name))
    }
}

impl<'a> Shared<'a> {
    pub fn new(plan: &'a Plan<'a>, has_old_templates: bool) -> Self {
        let world = &plan.world;
        let Types { recipes, tables, views, .. } = &plan.types;
        let wanted = |key: &Type, ty: &Type| (constant_name(ty), world.describe(ty), key.clone());
        let recipes = recipes.iter().filter(|(_, it)| !matches!(it.item.making, Making::BuiltIn));
        let views = views.keys().map(|key| {
            let name = format!(
                "{}As{}",
                if key.is_sized { "" } else { "Unsized" },
                bare(key.of.id.name())
            );
            (name, world.describe_path(&key.of), key.clone())
        });
        Self {
            recipes: Named::new(recipes.map(|(key, it)| wanted(key, &it.item.ty))),
            tables: Named::new(tables.iter().map(|(key, it)| wanted(key, &it.item.ty))),
            views: Named::new(views),
            world,
            plan,
            has_old_templates,
            renames_to_std: world.renames_to_std(),
        }
    }
}

pub(crate) fn visibility(fake: &Placed) -> &'static str {
    if fake.is_public { "pub" } else { "pub(crate)" }
}

/// A fake, with the predicate of its `cfg`.
type Entry<'a> = (&'a Placed, Option<String>);

pub(crate) fn root_file(Shared { plan, world, .. }: &Shared) -> RootFile {
    let Layout { fakes, support, distances, recipes, doubles } = &plan.layout;
    let doubles = fakes.values().any(|it| it.fake.double.is_some()).then_some(doubles);
    let mut fakes: Vec<Entry> =
        fakes.iter().map(|(id, it)| (it, cfg(&plan.types.fakes[id].condition))).collect();
    fakes.sort_by_key(|(it, _)| (&it.modules, &it.name));
    let mut exports = Vec::new();
    for (it, cfg) in fakes.iter().filter(|(it, _)| it.is_at_top && !it.modules.is_empty()) {
        let is_free = |alias: &&String| {
            fakes.iter().all(|(other, _)| {
                other.name != **alias
                    && (std::ptr::eq(*other, *it) || other.alias.as_ref() != Some(alias))
            })
        };
        for name in [&it.name].into_iter().chain(it.alias.iter().filter(is_free)) {
            let path = format!("{}::{name}", it.modules.join("::"));
            exports.push(Export { path, visibility: visibility(it), cfg: cfg.clone() });
        }
    }
    let module = module("", support, &fakes, 0);
    RootFile {
        support: support.clone(),
        distances: distances.clone(),
        recipes: recipes.clone(),
        doubles: doubles.cloned(),
        module,
        exports,
        has_prelude: world.has_prelude(),
    }
}

/// The module that `fakes` are in, which is `depth` below the root.
fn module(name: &str, support: &str, fakes: &[Entry], depth: usize) -> Module {
    let (own, deeper) = fakes.split_at(fakes.partition_point(|(it, _)| it.modules.len() == depth));
    let files = own.iter().map(|(it, cfg)| ModuleFile {
        name: it.file.clone(),
        visibility: visibility(it),
        cfg: cfg.clone(),
    });
    let groups = deeper.chunk_by(|a, b| a.0.modules[depth] == b.0.modules[depth]);
    let modules = groups.map(|group| module(&group[0].0.modules[depth], support, group, depth + 1));
    Module {
        name: name.into(),
        support: support.into(),
        files: files.collect(),
        modules: modules.collect(),
    }
}
