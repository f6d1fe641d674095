//! Doubles of structs and functions.
//!
//! A double is planned as the fake of a trait that nobody wrote: one with the struct's methods,
//! whose supertraits are the traits that the struct has. What a double adds is the way to the real
//! thing, which each method tries first.

mod declaring;
mod passing;

use crate::model::{AssocConst, Original, Type};
use crate::plan::Skip;

pub(crate) use declaring::declare;
pub(crate) use passing::{Doubling, Passing, plan_double};

/// What a double has beside its trait.
pub(crate) struct Double {
    /// The struct at its own parameters, or none for a module's functions.
    pub real: Option<Type>,
    pub consts: Vec<AssocConst>,
    /// Each trait that every double has, with whether it is the real value's that counts.
    pub given: Vec<(&'static str, bool)>,
    pub left_out: Vec<LeftOut>,
    pub original: std::rc::Rc<Original>,
}

/// A method or a trait of the original that its double lacks.
#[derive(Clone)]
pub(crate) struct LeftOut {
    pub name: String,
    pub reason: String,
}

impl LeftOut {
    /// With the mend, where it is one that brings the member back.
    fn reason(skip: Skip) -> String {
        match skip.missing {
            Some(_) => format!("{}. To have it, {}", skip.reason, skip.mend),
            None => skip.reason,
        }
    }
}
