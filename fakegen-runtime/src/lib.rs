//! The runtime of the fakes that fakegen generates: rules, recording, assertions, formatters,
//! dummies and fixtures.
//!
//! A test imports the [`prelude`], makes a fake, and uses [`call_to`] both to configure it and to
//! assert on it:
//!
//! ```text
//! let shop = FakeCandyShop::new();
//! call_to(&shop).price("lollipop").returns(25);
//!
//! Customer::new(shop.clone()).buy_cheapest();
//!
//! call_to(&shop).buy("lollipop", any()).must_have_happened_once();
//! ```
//!
//! [`Call`] has the actions and the assertions. The manual is in the repository's `docs` folder.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod assertions;
mod calls;
mod constraints;
mod dummies;
mod erased;
mod fakes;
mod fixtures;
mod formatters;
mod include;
mod local;
mod probe;
mod registry;
mod rules;
mod strings;

#[doc(hidden)]
#[path = "v1.rs"]
pub mod __v1;

pub use assertions::{Happened, Times};
pub use calls::{Cancelled, Items, RecordedCall, Reply};
pub use constraints::{
    Arg, Captured, any, contains, ends_with, ge, gt, is_empty, is_none, is_some, le, lt, not,
    same_elements_as, starts_with, that,
};
pub use dummies::{CreateError, DummyFactory, dummy};
pub use fakes::{
    Fake, ObjectCalls, Options, Statics, any_call_to, call_to, calls, clear_calls, reset, verify,
};
pub use fixtures::{
    AutoFake, CompositeCustomization, Customization, Fixture, Multiple, Request, Specimen,
};
pub use formatters::ArgumentValueFormatter;
pub use local::Local;
pub use rules::{AnyCall, Call};

/// Everything that a test needs.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        ArgumentValueFormatter, AutoFake, Cancelled, Captured, CompositeCustomization,
        Customization, DummyFactory, Fixture, Local, Multiple, Options, Request, Specimen, any,
        any_call_to, call_to, calls, clear_calls, contains, dummy, ends_with, ge, gt, is_empty,
        is_none, is_some, le, lt, not, register_dummy_factory, register_formatter, register_type,
        reset, same_elements_as, starts_with, that, verify,
    };
}
