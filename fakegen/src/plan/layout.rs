//! The last pass: the name, the module and the file of each fake that is needed.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::{PlanWorld, Taken, bare, snake, traits};
use crate::model::{FakeId, Origin, Path, Type};
use crate::plan::fakes::{Fake, Fakes};
use crate::plan::outlines::{Key, Outlines};
use crate::plan::types::Types;

pub(crate) struct Layout {
    pub fakes: BTreeMap<FakeId, Placed>,
    /// The names of the modules that are not fakes, which give way to the user's.
    pub support: String,
    pub distances: String,
    pub recipes: String,
    pub doubles: String,
}

pub(crate) struct Placed {
    pub fake: Rc<Fake>,
    /// Its trait, for people.
    pub label: String,
    /// From the fakes' own module down to the one that exports it.
    pub modules: Vec<String>,
    /// The private module in that one which is its file.
    pub file: String,
    /// For the double of a module, the module in that file which has its free functions.
    pub functions: String,
    pub name: String,
    /// The name that format 1 gave it, if that is another.
    pub alias: Option<String>,
    /// The names of the types that `call_to(..)` returns for it and for its static functions.
    pub calls: String,
    pub statics: String,
    pub is_public: bool,
    /// From the setting `strict`.
    pub is_always_strict: bool,
    /// Whether the fakes' own module exports it too, as no other fake has its name.
    pub is_at_top: bool,
}

impl Placed {
    /// From the fakes' module on.
    pub fn path(&self) -> String {
        self.modules.iter().map(|module| format!("{module}::")).collect::<String>() + &self.name
    }
}

pub(crate) fn lay_out(fakes: &Fakes, types: &Types) -> Layout {
    let outlines = fakes.outlines;
    let mut by_module: BTreeMap<Vec<String>, Vec<FakeId>> = BTreeMap::new();
    for id in outlines.all() {
        by_module.entry(modules_of(outlines, &outlines.key(id))).or_default().push(id);
    }
    let mut placed = BTreeMap::new();
    for (modules, ids) in by_module {
        let names = name_fakes(ids.iter().map(|id| outlines.wanted_name(*id)).collect());
        let mut taken =
            Taken::of(names.iter().flat_map(|(name, alias)| alias.iter().chain([name])));
        for (id, (name, alias)) in ids.into_iter().zip(names) {
            let Some(Ok(fake)) = types.fakes.contains_key(&id).then(|| fakes.get(id)) else {
                continue;
            };
            let [calls, statics] =
                [("Calls", "CallsTo"), ("Statics", "StaticsOf")].map(|(suffix, prefix)| {
                    let usual = format!("{name}{suffix}");
                    taken.take(&if taken.has(&usual) { format!("{prefix}{name}") } else { usual })
                });
            // A double takes its struct's place in signatures, so it must be no less visible.
            let mut originals = fake.double.iter().map(|it| &it.double.original);
            let is_public = is_public(outlines.world, &outlines.key(id))
                || originals.any(|it| it.is_struct && outlines.world.is_written_pub(&it.id));
            let is_always_strict = outlines.selection.always_strict.contains(&outlines.key(id));
            let label = outlines.label(id);
            let (modules, file) = (modules.clone(), String::new());
            placed.insert(
                id,
                Placed {
                    fake,
                    label,
                    modules,
                    file,
                    functions: String::new(),
                    name,
                    alias,
                    calls,
                    statics,
                    is_public,
                    is_always_strict,
                    is_at_top: false,
                },
            );
        }
    }

    let is_selected = |id| matches!(outlines.key(id), Key::Trait(it) if outlines.selection.traits.contains_key(&it));
    let mut files: BTreeMap<Vec<String>, Taken> = BTreeMap::new();
    let mut namesakes: BTreeMap<String, Vec<bool>> = BTreeMap::new();
    for (id, Placed { modules, name, .. }) in &placed {
        for (depth, module) in modules.iter().enumerate() {
            files.entry(modules[..depth].to_vec()).or_default().reserve(bare(module));
        }
        namesakes.entry(name.clone()).or_default().push(is_selected(*id) || modules.is_empty());
    }
    let mut modules = Taken::of(placed.values().flat_map(|it| &it.modules).map(|it| bare(it)));
    let [support, distances, recipes, doubles] =
        ["support", "distances", "recipes", "doubles"].map(|it| modules.take(it));
    let mut by_name: Vec<_> = placed.iter_mut().collect();
    by_name.sort_by_key(|(_, it)| it.name.clone());
    for (id, it) in by_name {
        // A module's file must have an ASCII name.
        let stem = snake(&it.name).replace(|c: char| !c.is_ascii(), "_");
        let stem = if stem.starts_with("fake_") { stem } else { format!("fake_{stem}") };
        it.file = files.entry(it.modules.clone()).or_default().take(&stem);
        // A fake that was asked for has the name to itself before one that came with another.
        let rivals = &namesakes[&it.name];
        it.is_at_top =
            rivals.len() == 1 || (is_selected(*id) && rivals.iter().filter(|it| **it).count() == 1);
    }
    let is_of_a_module = |it: &Placed| it.fake.double.iter().any(|it| it.double.real.is_none());
    for double in placed.values_mut().filter(|it| is_of_a_module(it)) {
        let siblings = files.entry(double.modules.clone()).or_default();
        double.functions = siblings.take(&double.file["fake_".len()..]);
    }
    Layout { fakes: placed, support, distances, recipes, doubles }
}

/// The name and the alias of each fake of one module, from the names that they want.
///
/// Format 1 kept `FakePhoneCalls` for a helper of `FakePhone`, so the fake of a trait `PhoneCalls`
/// was `FakePhoneCalls2`. Tests that say so keep compiling.
fn name_fakes(wanted: Vec<String>) -> Vec<(String, Option<String>)> {
    let mut with_helpers = Taken::default();
    let released = wanted.iter().map(|wanted| {
        let name = with_helpers.take(wanted);
        ["Calls", "Statics"]
            .iter()
            .for_each(|suffix| with_helpers.reserve(&format!("{name}{suffix}")));
        name
    });
    let released: Vec<_> = released.collect();
    let mut taken = Taken::of(&released);
    let names = wanted.iter().zip(released);
    names
        .map(
            |(wanted, old)| {
                if taken.has(wanted) { (old, None) } else { (taken.take(wanted), Some(old)) }
            },
        )
        .collect()
}

/// A fake's modules mirror those of its trait.
fn modules_of(outlines: &Outlines, key: &Key) -> Vec<String> {
    let id = match key {
        Key::Trait(id) => id,
        Key::Bounds(bounds) if outlines.selection.combined.contains_key(bounds) => {
            return Vec::new();
        }
        Key::Bounds(_) => return vec!["bounds".into()],
    };
    let mut modules = outlines.world.import(id).map(|it| it.segments).unwrap_or_default();
    modules.pop();
    if id.origin == Origin::Subject || modules.first().is_some_and(|it| it == "crate") {
        return modules.into_iter().skip(1).collect();
    }
    // At the top, a module called `std` or `tokio` would hide that crate from every test that
    // imports `fakes::*`.
    let is_result =
        outlines.selection.doubles.contains_key(id) && outlines.world.is_result_of_std(id);
    ["external".into()]
        .into_iter()
        .chain(is_result.then(|| "results".into()))
        .chain(modules)
        .collect()
}

fn is_public(world: &PlanWorld, key: &Key) -> bool {
    let is_private = |it: &Path| world.import(&it.id).is_ok_and(|it| !it.is_public);
    match key {
        Key::Trait(id) => world.import(id).is_ok_and(|it| it.is_public),
        Key::Bounds(bounds) => !Type::Impl(bounds.clone()).any(&mut |ty| match ty {
            Type::Dyn(bounds) | Type::Impl(bounds) => traits(bounds).any(is_private),
            _ => ty.path().is_some_and(is_private),
        }),
    }
}
