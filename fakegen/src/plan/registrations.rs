//! What the generated `mod.rs` tells the runtime about the package's settings and its executor.

use std::collections::BTreeSet;

use super::{Condition, Layout, Selection};
use crate::Error;
use crate::model::{ItemId, World};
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

/// The traits and structs that the setting `strict` picks.
pub(super) fn always_strict(world: &World, settings: &Settings) -> Result<BTreeSet<ItemId>, Error> {
    let mut picked = BTreeSet::new();
    for pattern in &settings.strict {
        let structs = world.structs(std::slice::from_ref(pattern));
        let structs = structs.map(|found| Vec::from_iter(found.into_iter().map(|found| found.id)));
        match (world.matching(pattern), structs) {
            (Err(error), Err(_)) => return Err(error),
            (traits, structs) => picked.extend(traits.into_iter().chain(structs).flatten()),
        }
    }
    Ok(picked)
}

pub(super) fn registrations(
    world: &World,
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
