//! The text of failures.
//!
//! Where a function takes `on`, that is the words that tell which fake it was, such as ` on till`.

#![forbid(unsafe_code)]

mod count;
mod difference;
mod expectations;
mod listing;
mod rules;
mod strict;

pub(crate) use count::Judged;
pub(crate) use expectations::{
    all_of, closure_panic, late_failures, swallowed_violation, unmet, violation,
};
pub(crate) use listing::list;
pub(crate) use rules::{
    denied_unused_rule, misuse_of, no_base, no_place_for_fake, point_at, unused_rule,
};
pub(crate) use strict::{swallowed_calls, unconfigured_call};
