//! A fake's state, and the life of one call: it is matched, recorded and answered.

#![forbid(unsafe_code)]

mod cancellation;
mod dispatch;
mod failures;
mod faults;
mod gate;
mod handle;
mod options;
mod play;
mod properties;
mod reporting;
mod state;
mod watch;
mod wrapped;

pub use cancellation::Cancelled;
pub(crate) use dispatch::Compute;
pub use gate::Access;
pub(crate) use gate::{Busy, Gate, Pass};
pub use handle::Handle;
pub use options::Options;
pub(crate) use reporting::{end_scope, verify_this_thread};
pub(crate) use state::State;
pub(crate) use wrapped::{Attempt, Caller, Passed, Wrapped};
