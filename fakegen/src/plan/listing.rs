//! What became of each trait, and why.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    DoubleMember, Doubling, INHERENT, Layout, PlanWorld, Selection, Skip, Unfaked, traits,
};
use crate::Error;
use crate::model::{CfgPredicate, FakeId, HiddenItem, ItemId, Location, Origin};

pub(crate) struct Listed {
    pub path: String,
    /// The direct ones.
    pub supertraits: Vec<String>,
    pub location: Option<Location>,
    /// The path of its fake, from the fakes' module on.
    pub outcome: Result<String, Skip>,
    pub double: Option<ListedDouble>,
}

/// What became of the members of a doubled struct or module.
pub(crate) struct ListedDouble {
    /// How many of its own methods or functions are faked.
    pub faked: usize,
    pub unfaked: Vec<Unfaked>,
}

pub(crate) struct Warning {
    pub message: String,
    pub fix: String,
    pub location: Option<Location>,
}

/// The fake of each selected trait, or why it has none.
type Outcomes<'a> = BTreeMap<&'a ItemId, Result<FakeId, Skip>>;

fn supertraits(world: &PlanWorld, id: &ItemId) -> Vec<ItemId> {
    let Ok(definition) = world.trait_(id) else { return Vec::new() };
    traits(&definition.supertraits).map(|path| path.id.clone()).collect()
}

/// A trait that was named exactly and cannot be faked is an error.
pub(crate) fn listing(
    world: &PlanWorld,
    selection: &Selection,
    outcomes: &Outcomes,
    layout: &Layout,
) -> Result<Vec<Listed>, Error> {
    let mut listing = Vec::new();
    for (id, &is_exact) in &selection.traits {
        let path = world.display(id);
        let location = world.trait_(id).ok().and_then(|it| it.location.clone());
        let outcome = outcomes[id].clone().map(|fake| layout.fakes[&fake].path());
        let is_fault = outcome.as_ref().is_err_and(|skip| skip.kind == Skip::FAULT);
        let is_awaited = selection.awaits_dependencies
            && outcome.as_ref().is_err_and(|skip| skip.missing.is_some());
        if let (Err(skip), true) = (&outcome, is_exact && !is_fault && !is_awaited) {
            let place = location.map(|it| format!("\n --> {}:{}", it.file, it.line));
            let message =
                format!("cannot fake `{path}`: {}{}", skip.reason, place.unwrap_or_default());
            if selection.doubles.contains_key(id) {
                return Err(Error::new(message).help("take it out of `structs` or `functions`"));
            }
            return Err(Error::new(message).help(
                skip.fix.replace("add the trait to `skip`", "take the trait out of `traits`"),
            ));
        }
        let supertraits = supertraits(world, id).iter().map(|it| world.display(it)).collect();
        let fake = outcomes[id].as_ref().ok().map(|fake| &layout.fakes[fake].fake);
        let double = fake.and_then(|fake| {
            let faked = fake.methods.iter().filter(|it| it.signature.member == INHERENT).count();
            Some(ListedDouble { faked, unfaked: fake.double.as_ref()?.unfaked.clone() })
        });
        listing.push(Listed { path, supertraits, location, outcome, double });
    }
    listing.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(listing)
}

/// The selected traits and all their supertraits.
fn all_traits(world: &PlanWorld, selection: &Selection) -> BTreeSet<ItemId> {
    let mut seen = BTreeSet::new();
    let mut open: Vec<_> = selection.traits.keys().cloned().collect();
    while let Some(id) = open.pop() {
        if seen.insert(id.clone()) {
            open.extend(supertraits(world, &id));
        }
    }
    seen
}

pub(crate) fn graph(world: &PlanWorld, selection: &Selection) -> Vec<(String, String)> {
    let edges = all_traits(world, selection).into_iter().flat_map(|id| {
        let path = world.display(&id);
        supertraits(world, &id).into_iter().map(move |it| (path.clone(), world.display(&it)))
    });
    edges.collect::<BTreeSet<_>>().into_iter().collect()
}

pub(crate) fn warnings(
    world: &PlanWorld,
    selection: &Selection,
    outcomes: &Outcomes,
    layout: &Layout,
) -> Vec<Warning> {
    let traits = selection
        .hidden
        .iter()
        .map(|it| hidden(it, format!("the trait `{}`", it.name), "has no fake"));
    let mut warnings: Vec<_> = traits.collect();
    for definition in all_traits(world, selection).iter().filter_map(|id| world.trait_(id).ok()) {
        // Of two members with one name under opposite conditions, the fake has one.
        for member in &definition.hidden {
            let name = format!("`{}::{}`", world.display(&definition.id), member.name);
            let effect = match member.is_required {
                true => "is missing from the fakes, which will not compile where it is on",
                false => "is not faked",
            };
            warnings.push(hidden(member, name, effect));
        }
    }
    for (id, outcome) in outcomes {
        let double = outcome.as_ref().ok().and_then(|it| layout.fakes[it].fake.double.as_ref());
        let own = double.filter(|_| id.origin == Origin::Subject);
        warnings.extend(own.and_then(|it| lost_to_privacy(world, it)));
        let outline = outcome.as_ref().map(|fake| &layout.fakes[fake].fake.outline);
        if let Some(outline) = outline.ok().filter(|it| it.is_narrowed) {
            let own = world.describe_path(&outline.family.all[0]);
            warnings.push(Warning {
                message: format!(
                    "only `{own}` is faked, as a generic impl could overlap with another"
                ),
                fix: "choose the type arguments in the trait's `types` setting".into(),
                location: world.trait_(id).ok().and_then(|it| it.location.clone()),
            });
        }
    }
    warnings
}

/// The user can bring these methods back, and their callers do not compile without them.
fn lost_to_privacy(world: &PlanWorld, doubling: &Doubling) -> Option<Warning> {
    let original = &doubling.double.original;
    let is_lost = |it: &&Unfaked| {
        matches!(it.member, DoubleMember::Method { .. })
            && it.why.names_private_item
            && !it.is_passed_on
    };
    let lost = doubling.unfaked.iter().filter(is_lost);
    let lines = String::from_iter(lost.map(|it| format!("\n  `{}`: {}", it.name, it.why.reason)));
    (!lines.is_empty()).then(|| Warning {
        message: format!("the double of `{}` leaves out:{lines}", world.display(&original.id)),
        fix: "make those items, and the modules around them, visible where the fakes stand".into(),
        location: original.location.clone(),
    })
}

fn hidden(item: &HiddenItem, name: String, effect: &str) -> Warning {
    let cfgs: Vec<_> = item.cfgs.iter().map(|CfgPredicate(cfg)| format!("`cfg({cfg})`")).collect();
    let message = format!("{name} is hidden by {}, so it {effect}", cfgs.join(" and "));
    Warning { message, fix: item.fix(), location: item.location.clone() }
}
