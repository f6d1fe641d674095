//! The tests of the shapes, on fakes of format 1 that must never be generated again.
//!
//! If they stop compiling or passing, users' checked-in fakes have too: mend the runtime.

#![deny(warnings)]

mod fakes;
#[path = "../tests.rs"]
mod tests;

// The name under which the shared tests import `failure`.
use tests as either_side;
