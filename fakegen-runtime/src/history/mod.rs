//! The calls that a fake has had, with what could be kept of their arguments.

#![forbid(unsafe_code)]

mod keeping;
mod moments;
mod recorded;
mod runs;

pub(crate) use keeping::Kept;
pub(crate) use moments::{Moment, Moments, chronology};
pub use recorded::RecordedCall;
pub(crate) use runs::{Arrival, Cursor, Group, History, Record, Snapshot};
