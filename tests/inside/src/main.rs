//! Runs the tests of dummies, formatters and fixtures with the fakes inside their traits' crate.
//!
//! It is a package of its own because a build script in `subjects` would be compiled again, with
//! the whole generator, when the root's build script reads that crate.

#![deny(warnings)]
#![allow(dead_code, reason = "a binary exports nothing, and only some of the fakes are run here")]

#[cfg(any(test, doc))]
#[path = "../../subjects/src/defaults.rs"]
pub mod defaults;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/depot.rs"]
pub mod depot;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/jobs.rs"]
pub mod jobs;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/library.rs"]
pub mod library;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/orders.rs"]
pub mod orders;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/shapes/mod.rs"]
pub mod shapes;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/shelf.rs"]
pub mod shelf;
#[cfg(any(test, doc))]
#[path = "../../subjects/src/shop.rs"]
pub mod shop;

fn main() {}

#[cfg(test)]
extern crate self as subjects;

#[cfg(test)]
#[path = "../../behaviour/either_side/mod.rs"]
mod either_side;
#[cfg(test)]
mod fakes {
    fakegen_runtime::include_fakes!();
}
