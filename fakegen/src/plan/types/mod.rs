//! Plans what is known of each type that a fake meets: its table and its recipe.

mod catalog;
mod constructors;
mod distances;
mod effects;
mod objects;
mod recipes;
mod rows;
mod scope;
mod structures;
mod tables;
mod views;

pub(super) use catalog::Types;
pub(super) use distances::{Distance, Target};
pub(super) use scope::{Scope, elided, elided_wholly};
pub(super) use tables::{held, is_pointer};
