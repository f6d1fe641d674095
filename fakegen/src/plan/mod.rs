//! Stage 3: from the model and the settings to every decision about the generated code.

mod code;
mod explain;
mod fakes;
mod layout;
mod listing;
mod methods;
mod names;
mod needs;
mod planner;
mod selection;
mod shapes;
mod solve;
mod spell;
mod types;

pub(crate) use code::*;
pub(crate) use explain::explain;
pub(crate) use listing::{Listed, Skip, Warning};

use crate::Error;
use crate::model::World;
use crate::settings::Settings;
use planner::Planner;
use selection::Selection;

/// What to generate, and what was left out.
pub(crate) struct Plan {
    pub listing: Vec<Listed>,
    /// Every trait with each of its direct supertraits, and so on upwards.
    pub graph: Vec<(String, String)>,
    pub warnings: Vec<Warning>,
    pub code: Output,
}

pub(crate) fn plan(world: &World, settings: &Settings) -> Result<Plan, Error> {
    let selection = Selection::new(world, settings)?;
    let planner = Planner::run(world, &selection, &selection.types)?;
    let listing = planner.listing()?;
    Ok(Plan {
        listing,
        graph: planner.graph(),
        warnings: planner.warnings(),
        code: planner.output(),
    })
}
