//! Stage 3: from the model and the settings to every decision about the generated code.
//!
//! | Pass | Reads | Makes |
//! | --- | --- | --- |
//! | `selection` | The settings | The traits and types that they name |
//! | `outlines` | The selection | Each fake's traits and type parameters |
//! | `fakes`, `methods` | The outlines | Each fake's impls and methods |
//! | `types` | The fakes | Recipes and tables, and which items are needed under which `cfg` |
//! | `layout` | What is needed | Each fake's name and module |

mod borrows;
mod combined;
mod conditions;
mod describe;
mod double;
mod doubles;
mod explain;
mod fakes;
mod fallback;
mod holders;
mod layout;
mod listing;
mod literals;
mod methods;
mod names;
mod never_real;
mod outlines;
mod registrations;
mod selection;
mod shapes;
mod skip;
mod solve;
mod stand_in;
mod types;
mod visibility;
mod world;

use std::collections::{BTreeMap, BTreeSet};

use crate::Error;
use crate::model::{ItemId, Type, World};
use crate::settings::Settings;
use fakes::Fakes;
use layout::lay_out;
use listing::{graph, listing, warnings};
use outlines::{Key, Outlines};
use solve::Solver;
use types::plan_types;

pub(crate) use conditions::{Cfgs, Condition};
pub(crate) use double::{Double, DoubleMember, Holder, INHERENT, Unfaked};
pub(crate) use doubles::{
    Awaited, Conversions, Doubling, Guard, PassedImpl, PassedMethod, WayToReal,
};
pub(crate) use explain::explain;
pub(crate) use fakes::{
    Access, AsyncTrait, Constant, Crossing, Fake, Forward, Handover, Start, TraitImpl, TypedCall,
    Wrapping,
};
pub(crate) use fallback::{Fallback, Fallbacks, Part};
pub(crate) use holders::{held, is_pointer};
pub(crate) use layout::{Layout, Placed};
pub(crate) use listing::{Listed, ListedDouble, Warning};
pub(crate) use literals::{Literal, literals};
pub(crate) use methods::{
    Argument, Base, Callback, CallbackInput, CallbackPassing, ClosureCheck, Container, EachItem,
    FakedMethod, Form, Lending, LifetimeChecks, Mapping, Receiver, ResultPart, Role, Signature,
    Step, Timing, unexpanded, without_lifetimes,
};
pub(crate) use names::{PRELUDE, Taken, bare, constant_name, snake, words};
pub(crate) use outlines::{AssocValue, Outline};
pub(crate) use registrations::Registration;
pub(crate) use selection::Selection;
pub(crate) use shapes::{
    ARC, BOX, CLONE, COPY, COW, DEBUG, DEREF, DEREF_MUT, DISPLAY, ERROR, FUTURE, ITERATOR, OK,
    OPTION, PIN, POLL, RC, RESULT, Relife, Replace, SEND, SIZED, STRING, SYNC, UNPIN, VEC, bound,
    filled, is_given, is_static, outlives, path_to, predicate, runtime_item, runtime_type, self_as,
    std_trait, std_type, traits, unit,
};
pub(crate) use skip::Skip;
pub(crate) use solve::{Openness, elided};
pub(crate) use types::{
    Build, Ingredient, Making, MethodTypes, Needed, Outcome, Recipe, Reference, Repetition, Row,
    StaticFake, Table, Target, TypeChecks, Types, UsedImpl, VIEWED, View, ViewKey, Way,
};
pub(crate) use visibility::is_in_prelude;
pub(crate) use world::PlanWorld;

/// What to generate, and what was left out.
pub(crate) struct Plan<'a> {
    /// The model, with this plan's doubles.
    pub world: PlanWorld<'a>,
    pub listing: Vec<Listed>,
    /// Every trait with each of its direct supertraits, and so on upwards.
    pub graph: Vec<(String, String)>,
    pub warnings: Vec<Warning>,
    pub registrations: Vec<Registration>,
    pub layout: Layout,
    pub types: Types,
}

pub(crate) fn plan<'a>(
    model: &'a World<'a>,
    settings: &Settings,
    fallbacks: &Fallbacks,
) -> Result<Plan<'a>, Error> {
    plan_with(model, &Selection::new(&PlanWorld::new(model), settings, fallbacks)?, None)
}

/// `extra` gets a recipe and a table though nothing needs it.
fn plan_with<'a>(
    model: &'a World<'a>,
    selection: &Selection,
    extra: Option<&Type>,
) -> Result<Plan<'a>, Error> {
    plan_around(model, selection, extra, &BTreeSet::new())
}

/// The doubles of `with_unfakeable_traits` only pass their traits on.
///
/// Cycles among fakes need no second plan: [`Fakes::get`] settles them. A double that cannot be
/// made does, as it is declared anew with fewer traits, and any bound may have relied on those.
fn plan_around<'a>(
    model: &'a World<'a>,
    selection: &Selection,
    extra: Option<&Type>,
    with_unfakeable_traits: &BTreeSet<ItemId>,
) -> Result<Plan<'a>, Error> {
    let own_world = PlanWorld::new(model);
    let world = &own_world;
    let solver = Solver { world, fakes: Default::default() };
    let outlines = Outlines::new(&solver, selection, with_unfakeable_traits);
    doubles::declare_all(&outlines);
    // Those that the settings name are asked for first, and so have first pick of the names.
    let mut traits: Vec<_> = selection.traits.keys().collect();
    traits.sort_by_key(|id| selection.choices(id).name.is_none());
    let asked: Vec<_> =
        traits.iter().map(|&id| (id, outlines.fake(Key::Trait(id.clone())))).collect();

    let fakes = Fakes::new(&outlines);
    let (mut outcomes, mut selected) = (BTreeMap::new(), Vec::new());
    for (id, fake) in asked {
        // A trait that a blanket impl supplies has a fake only where other code needs one.
        let supplied = outlines.outline(fake).ok().and_then(|it| it.family.supplied_root.clone());
        let outcome = supplied.map_or_else(|| fakes.get(fake).map(|_| fake), Err);
        if outcome.is_ok() {
            selected.push((fake, world.import(id).map(|it| it.cfgs).unwrap_or_default()));
        }
        outcomes.insert(id, outcome);
    }
    let failed = selection.doubles.keys().filter(|id| outcomes[id].is_err());
    let more: BTreeSet<_> = failed.chain(with_unfakeable_traits).cloned().collect();
    if more.len() > with_unfakeable_traits.len() {
        return plan_around(model, selection, extra, &more);
    }
    let combined = combined::plan(&fakes, &mut selected)?;
    let types = plan_types(&fakes, &selected, extra);
    let layout = lay_out(&fakes, &types);
    let mut listing = listing(world, selection, &outcomes, &layout)?;
    listing.extend(combined::listing(&fakes, combined, &layout));
    Ok(Plan {
        listing,
        graph: graph(world, selection),
        warnings: warnings(world, selection, &outcomes, &layout),
        registrations: registrations::registrations(world, selection, &layout),
        layout,
        types,
        world: own_world,
    })
}
