//! Dummies: what an unconfigured call returns, made by following recipes.

#![forbid(unsafe_code)]

mod errors;
mod factory;
mod failure;
mod maker;
mod nested;
mod results;

pub(crate) use errors::failed_result;
pub use factory::{DummyFactory, Factory};
pub use failure::CreateError;
pub(crate) use failure::{Cause, Step};
pub(crate) use maker::{Made, Maker, Populator};
pub(crate) use nested::{Nested, TypedFake};
pub use results::dummy;
pub(crate) use results::{dummy_by, dummy_result, result_around};
