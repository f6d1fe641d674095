//! The tests that run twice: with the fakes under `tests/`, and with the fakes inside `subjects`.

mod cancellation;
mod customizations;
mod distances;
mod dummies;
pub(crate) mod failure;
mod fixtures;
mod formatters;
mod object_members;
mod properties;
pub(crate) mod random;
mod switched;
