//! Dummies: what an unconfigured call returns, and the recipes that they and fixtures are made by.

mod builtin;
mod factory;
mod failure;
mod maker;
mod nested;
mod parts;
mod recipe;
mod std_recipes;
mod structures;

pub(crate) use builtin::builtin;
pub use factory::{DummyFactory, Factory};
pub use failure::CreateError;
pub(crate) use failure::{Cause, Step};
pub(crate) use maker::{Made, Maker, dummy_result};
pub use maker::{dummy, dummy_of};
pub(crate) use nested::Nested;
pub use parts::Parts;
pub(crate) use recipe::{Count, Kind};
pub use recipe::{Recipe, RecipeOf, Way, way};
pub(crate) use std_recipes::STD_RECIPES;
pub use structures::{if_ok, if_some};
