//! A fake itself: making one, its state, its object members and what can be done to it as a whole.

mod declare;
mod functions;
mod handle;
mod object;
mod options;
mod statics;
mod wrapping;

pub use functions::{any_call_to, call_to, calls, clear_calls, reset, verify};
pub(crate) use handle::State;
pub use handle::{Fake, Generated, Handle};
pub use object::ObjectCalls;
pub use options::Options;
pub use statics::{HasStatics, Statics};
pub(crate) use wrapping::Wrapped;
pub use wrapping::{Forwarded, Real, answer, answer_later, answer_later_here, copy, wrapping};
