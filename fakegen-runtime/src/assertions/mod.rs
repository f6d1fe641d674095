//! Assertions on the calls that fakes have had.

#![forbid(unsafe_code)]

mod assert;
mod order;
mod timeline;
mod waiting;
mod whole;

pub use order::Happened;
pub(crate) use timeline::Timeline;
pub use waiting::{Happens, Within};
pub(crate) use whole::{other_calls, unused_rules};
