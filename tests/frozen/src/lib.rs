//! Traits whose fakes were generated once, in `format_1`, and must never be generated again.
//!
//! Between them they use nearly all of `fakegen_runtime::__v1`. If these tests stop compiling or
//! passing, users' checked-in fakes have too: mend the runtime, not this crate.

#![deny(warnings)]
#![forbid(unsafe_code)]
#![allow(async_fn_in_trait)]

#[cfg(test)]
mod format_1;
#[cfg(test)]
mod tests;
mod traits;

pub use traits::*;
