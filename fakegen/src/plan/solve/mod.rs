//! Works out from the metadata whether a type has a trait, as far as that can be known.

mod holds;
mod of_std;
mod unify;

pub(super) use holds::{Effort, Truth, bounds_on};
pub(super) use unify::{Unifier, may_overlap};
