//! Assertions on a fake's history, and the messages of those that fail.

mod assert;
mod listing;
mod message;
mod order;
mod strict;
mod times;

pub use order::Happened;
pub(crate) use strict::{swallowed_calls, unconfigured_call};
pub use times::Times;
