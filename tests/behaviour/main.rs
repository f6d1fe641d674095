//! What generated fakes do, tested from outside the crate of their traits.

#![deny(warnings)]

mod actions;
mod assertions;
mod constraints;
mod creation;
mod either_side;
mod lending;
mod messages;
mod panics;
mod recording;
mod rule_order;
mod shapes;
mod stress;
mod wrapping;

mod fakes {
    fakegen_runtime::include_fakes!();
}
