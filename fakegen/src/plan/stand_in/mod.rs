//! Finds a type to stand in where a signature gives only bounds: for an associated type, an
//! `impl Trait` result, or the value behind a `dyn`.

mod faked;
mod pointers;
mod search;

pub(crate) use faked::faked;
pub(crate) use pointers::{function_pointer, slice_owner, smart_pointer};
pub(crate) use search::{Purpose, find_stand_in};
