//! What generated code says of types and methods, and what follows from that for their values.
//!
//! The layers above take these descriptions to be true. The module `generated` lists what that
//! asks of generated code.

mod arguments;
mod builtin;
mod containers;
mod copies;
mod fallible;
mod holder;
mod linked;
mod method;
mod parts;
mod plain;
mod probe;
mod recipe;
mod registry;
mod row;
mod seeds;
mod std_recipes;
mod std_tables;
mod steps;
mod table;

pub(crate) use arguments::Arguments;
pub(crate) use builtin::builtin;
pub(crate) use containers::MANY;
pub use containers::{list, option};
pub(crate) use copies::{Copied, Described, Loss};
pub(crate) use fallible::Fallible;
pub(crate) use holder::{HolderKind, Holding};
pub use linked::{Linked, Registered};
pub(crate) use method::{Base, Passing, Role, StoredResults, Timing};
pub use method::{Method, Param, TypeArgument};
pub use parts::Parts;
pub use probe::{Comparison, Otherwise, Probe};
pub(crate) use recipe::{AnyFake, Count, FakeKind, Kind};
pub use recipe::{Recipe, RecipeOf, Way, way};
pub(crate) use registry::may_borrow;
pub use row::{AsDebug, AsDisplay, AsError, Conversion, Row, Target, View};
pub(crate) use seeds::Seeds;
pub(crate) use std_recipes::STD_RECIPES;
pub use steps::{by_mut, by_ref, by_unique, by_value, method};
pub use table::{Table, TableOf};
