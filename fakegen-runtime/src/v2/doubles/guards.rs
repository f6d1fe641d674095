//! Stops a double from running real code that no test has asked for.

use super::are_faked;
use crate::fakes::Generated;

/// Starts a function that the setting `never-real` covers.
#[track_caller]
pub fn require_statics<F: Generated>(function: &str) {
    assert!(
        are_faked::<F>(),
        "{}::{function} was called, and is in the setting `never-real`, so its real code does not \
         run.\nCall `statics()` for it at the start of the test, with `.shared()` if another thread \
         makes the call.",
        F::TRAIT
    );
}

/// Starts a function with no receiver that no rule can be about.
#[track_caller]
pub fn refuse_if_faked<F: Generated>(function: &str) {
    assert!(
        !are_faked::<F>(),
        "{}::{function} cannot be faked, and its real code is not run while the test has the \
         statics.\n`cargo fakegen list` says why. Call it before `statics()`, or on the real item.",
        F::TRAIT
    );
}

/// Stands where a trait's method has `Self` inside a type that cannot be rebuilt around the real value.
#[track_caller]
pub fn inconvertible<From, To>(_value: From) -> To {
    panic!(
        "The real method cannot be called through its double: a `{}` cannot be made into a `{}`.\n\
         Give the call a rule on a fake, or use the real struct in this test.",
        std::any::type_name::<From>(),
        std::any::type_name::<To>()
    )
}
