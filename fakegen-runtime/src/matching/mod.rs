//! Rules and expectations as a fake holds them, and the choice of one for a call.

#![forbid(unsafe_code)]

mod answer;
mod choice;
mod expectation;
mod matcher;
mod rule;
mod times;

pub(crate) use answer::Answer;
pub(crate) use choice::Rules;
pub(crate) use expectation::{Expectation, Order, OrderMember, Tally, Violation};
pub(crate) use matcher::{Matcher, Predicate, Verdict};
pub(crate) use rule::{Action, Effect, FaultPolicy, Rule, Step, Usage, Witness};
pub use times::Times;
pub(crate) use times::count;
