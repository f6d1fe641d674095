//! What can stand in an argument's place in `call_to(..)`.

mod captured;
mod constraint;
mod contents;
mod general;
mod values;

pub use captured::Captured;
pub use constraint::{Arg, Constraint, Owned};
pub use contents::{contains, ends_with, is_empty, same_elements_as, starts_with};
pub use general::{Borrowed, any, ge, gt, is_none, is_some, le, lt, not, that};
