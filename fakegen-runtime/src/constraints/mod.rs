//! What can stand in an argument's place in `call_to(..)`.

mod captured;
mod constraint;
mod contents;
mod general;
mod likeness;
mod patterns;
mod subjects;
mod typed;
mod values;

pub use captured::Captured;
pub use constraint::{Arg, Constraint};
pub use contents::{contains, ends_with, is_empty, same_elements_as, starts_with};
pub use general::{any, ge, gt, is_none, is_some, le, lt, not, that};
pub use likeness::{ArgumentEqualityComparer, close_to, comparer, equivalent_to};
pub use patterns::Fits;
pub use subjects::{Borrowed, Seen, Texts};
