//! A fake as a test sees it: making one, its object members, and what can be done to it as a whole.

#![forbid(unsafe_code)]

mod clock;
mod creation;
mod functions;
mod object;
mod returning;
mod scope;
mod sharing;
mod statics;
mod thread_statics;
mod traits;
mod verification;

pub use clock::FrozenClock;
pub(crate) use creation::create_state;
pub use creation::{OptionsBuilder, Stage, new_fake, options_builder, strict_fake};
pub use functions::{any_call_to, call_to, calls, clear_calls, reset};
pub use object::ObjectCalls;
pub use scope::Scope;
pub use statics::{HasStatics, Statics};
pub use traits::{Fake, Generated};
pub use verification::{
    Fakes, transcript, verify, verify_all, verify_no_other_calls, verify_rules_used,
};
