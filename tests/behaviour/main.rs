//! What generated fakes do, tested from outside the crate of their traits.

#![deny(warnings)]

mod actions;
mod assertions;
mod constraints;
mod consuming_closures;
mod creation;
mod either_side;
mod expectations;
mod faults;
mod layers;
mod lending;
mod likeness;
mod messages;
mod model;
mod more_actions;
mod name_endings;
mod panics;
mod recording;
mod rule_order;
mod scale;
mod scopes;
mod shapes;
mod short_cuts;
mod stress;
mod typed_wrapping;
mod verification;
mod wrapping;

mod fakes {
    fakegen_runtime::include_fakes!();
}
