//! What the generated `mod.rs` tells the runtime about the package's settings and its executor.

use std::collections::{BTreeMap, BTreeSet};

use super::outlines::Key;
use super::{Condition, Layout, PlanWorld, Selection};
use crate::Error;
use crate::model::Bound;
use crate::settings::{Settings, UnusedRules};

pub(crate) enum Registration {
    DenyUnusedRules,
    /// The labels of the fakes that are strict however they are made.
    AlwaysStrict(Vec<String>),
    /// Where the condition holds, the fakes can use tokio by this name.
    DetectTokioTasks {
        name: String,
        condition: Condition,
    },
}

/// The fakes that the setting `strict` picks: those of traits, doubles, and combined ones by name.
pub(super) fn always_strict(
    world: &PlanWorld,
    settings: &Settings,
    combined: &BTreeMap<Vec<Bound>, String>,
) -> Result<BTreeSet<Key>, Error> {
    let mut picked = BTreeSet::new();
    for pattern in &settings.strict {
        if let Some((bounds, _)) = combined.iter().find(|(_, name)| *name == pattern) {
            picked.insert(Key::Bounds(bounds.clone()));
            continue;
        }
        let alone = std::slice::from_ref(pattern);
        let doubled = Vec::from_iter(
            [world.structs(alone), world.functions(alone)].into_iter().flatten().flatten(),
        );
        let traits = world
            .matching(pattern)
            .or_else(|error| if doubled.is_empty() { Err(error) } else { Ok(Vec::new()) })?;
        picked.extend(
            traits
                .into_iter()
                .chain(doubled.into_iter().map(|original| original.id))
                .map(Key::Trait),
        );
    }
    Ok(picked)
}

pub(super) fn registrations(
    world: &PlanWorld,
    selection: &Selection,
    layout: &Layout,
) -> Vec<Registration> {
    let mut all = Vec::new();
    all.extend(
        (selection.unused_rules == UnusedRules::Deny).then_some(Registration::DenyUnusedRules),
    );
    let strict = layout.fakes.values().filter(|placed| placed.is_always_strict);
    let labels = Vec::from_iter(BTreeSet::from_iter(strict.map(|placed| placed.label.clone())));
    all.extend((!labels.is_empty()).then_some(Registration::AlwaysStrict(labels)));
    for (name, alternatives) in world.tokio() {
        let mut condition = Condition::default();
        for cfgs in &alternatives {
            condition.widen(cfgs);
        }
        all.push(Registration::DetectTokioTasks { name: name.to_owned(), condition });
    }
    all
}
