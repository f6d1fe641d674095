// The example needs a generated fake, so `tests/manual` runs it.
#![cfg_attr(not(doctest), doc = include_str!("../README.md"))]
//!
//! Start at the [`prelude`] and [`call_to`]. [`Call`] has the actions, the expectations and the
//! assertions.
//!
//! A call that no rule answers returns a [`dummy`], and a [`Fixture`] makes populated values. Both
//! know the types that your faked signatures reach, and a [`DummyFactory`] serves any other:
//!
//! ```
//! use fakegen_runtime::prelude::*;
//!
//! struct Port(u16);
//! struct Http;
//!
//! impl DummyFactory for Http {
//!     type For = Port;
//!
//!     fn create(&self) -> Port {
//!         Port(80)
//!     }
//! }
//!
//! register_dummy_factory!(Http);
//! assert_eq!(dummy::<Port>().0, 80);
//! assert_eq!(dummy::<String>(), "");
//!
//! let fixture = Fixture::new();
//! assert_ne!(fixture.create::<String>(), fixture.create::<String>());
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]

// In a build without optimization, `#[inline]` inlines nothing. It marks here what many tests do not
// use, so that its code is generated only in a test binary that calls it.
mod assertions;
mod constraints;
mod dummies;
mod engine;
mod erased;
mod fakes;
pub mod faults;
mod fixtures;
mod formatters;
mod generated;
mod history;
mod include;
mod injection;
mod local;
mod matching;
mod messages;
mod process;
mod rules;
mod strings;
mod types;

#[doc(hidden)]
#[path = "v1.rs"]
pub mod __v1;
#[doc(hidden)]
#[path = "v2/mod.rs"]
pub mod __v2;

pub use assertions::{Happened, Happens, Within};
pub use constraints::{
    Arg, ArgumentEqualityComparer, Captured, any, close_to, contains, ends_with, equivalent_to, ge,
    gt, is_empty, is_none, is_some, le, lt, not, same_elements_as, starts_with, that,
};
pub use dummies::{CreateError, DummyFactory, dummy};
pub use engine::{Cancelled, Options};
pub use fakes::{
    Fake, Fakes, FrozenClock, ObjectCalls, OptionsBuilder, Scope, Statics, any_call_to, call_to,
    calls, clear_calls, reset, transcript, verify, verify_all, verify_no_other_calls,
    verify_rules_used,
};
pub use fixtures::{
    AutoFake, CompositeCustomization, Customization, Fixture, Multiple, Request, Specimen,
};
pub use formatters::ArgumentValueFormatter;
pub use generated::{Items, Reply};
pub use history::RecordedCall;
pub use local::Local;
pub use matching::Times;
pub use rules::{AnyCall, Call, CallOrder, Expected};

/// Everything that a test needs.
///
/// [`OptionsBuilder`] is not here, since many crates have a type of that name.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        ArgumentEqualityComparer, ArgumentValueFormatter, AutoFake, CallOrder, Cancelled, Captured,
        CompositeCustomization, Customization, DummyFactory, Fixture, Local, Multiple, Options,
        Request, Specimen, any, any_call_to, call_to, calls, clear_calls, close_to, contains,
        dummy, ends_with, equivalent_to, fits, ge, gt, is_empty, is_none, is_some, le, lt, not,
        register_dummy_factory, register_equality_comparer, register_formatter,
        register_options_builder, register_type, reset, same_elements_as, starts_with, that,
        transcript, verify, verify_all, verify_no_other_calls, verify_rules_used,
    };
}
