//! What generated code calls, in version 2 of its format. It is not for people to call.
//!
//! It has all of version 1, except for the names that it gives a new meaning here.

#![forbid(unsafe_code)]

mod checks;
mod doubles;
mod questions;
pub mod recipes;
mod registrations;
mod wrappers;

pub use crate::__v1::*;
// `twin` is both the macro that declares a runner of provided bodies, and the function that turns
// a fake into its runner or back.
pub use crate::__v1::{
    twin as recast, twin as runner, twin_mut as recast_mut, twin_ref as recast_ref,
};
pub use crate::dummies::dummy;
pub use crate::engine::{Access, Options};
pub use crate::generated::{
    Held, Pending, TypeOf, WrappedCall, as_double, begin, borrowed_double, fresh_dummy_of, pending,
    pending_here, reply, type_of,
};
pub use crate::{
    __v2_always_strict as always_strict, __v2_around as around, __v2_built_in as built_in,
    __v2_calls_of as calls_of, __v2_capturing_all as capturing_all,
    __v2_check_alias as check_alias, __v2_check_covariant as check_covariant,
    __v2_check_impls as check_impls, __v2_deny_unused_rules as deny_unused_rules,
    __v2_detect_tokio_tasks as detect_tokio_tasks, __v2_double as double,
    __v2_frozen_clock as frozen_clock, __v2_functions as functions, __v2_literal as literal,
    __v2_object as object, __v2_recipe as recipe, __v2_result as result, __v2_row as row,
    __v2_stream_adapters as stream_adapters, __v2_table as table,
};
pub use checks::*;
pub use doubles::*;
pub use recipes::*;
pub use wrappers::*;
