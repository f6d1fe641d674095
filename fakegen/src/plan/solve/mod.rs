//! Works out from the metadata whether a type has a trait, as far as that can be known.

mod bounds;
mod holds;
mod of_std;
mod scope;
mod unify;

pub(crate) use bounds::{all_static, bounds_on, merged};
pub(crate) use holds::{Effort, Solver, Truth};
pub(crate) use of_std::known_of_std;
pub(crate) use scope::{Openness, Scope, elided, elided_wholly, mentions_static};
pub(crate) use unify::{Unifier, may_overlap};
