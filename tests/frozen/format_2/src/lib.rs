//! Fakes of format 2 that were generated once, in `fakes`, and must never be generated again.
//!
//! They are of the traits that format 1 was frozen with, under the same tests, and of those in
//! `additions`, and the doubles are of `structs`. If these tests stop compiling or passing, users'
//! checked-in fakes have too: mend the runtime, not this crate.

// A packaged copy of this crate lacks the files that it shares with format 1.
#![cfg(test)]
#![deny(warnings)]
#![forbid(unsafe_code)]
#![allow(async_fn_in_trait)]

mod additions;
mod fakes;
pub mod structs;
#[path = "../../src/tests.rs"]
mod tests;
#[path = "../../src/traits.rs"]
mod traits;

pub use additions::*;
// The name under which the shared tests import their fakes.
use fakes as format_1;
pub use traits::*;
