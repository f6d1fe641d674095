//! One run of a test in which one call may be failed or cancelled, and the log of that run's calls.
//!
//! A sweep in `faults` starts its runs on the test's thread. `cargo fakegen faults` starts a process
//! for each, and talks to it as `command` describes.

#![forbid(unsafe_code)]

mod command;
mod fault;
mod run;

pub(crate) use fault::{CallId, Fault, FaultKind};
pub(crate) use run::{Event, Handling, Log, RETRY_LIMIT, Run, Subject};
