//! The free functions that configure and inspect a fake. As methods they could shadow its trait's.

use super::Fake;
use super::creation::configure;
use crate::history::RecordedCall;
use crate::rules::{AnyCall, Specification};

/// Starts a rule or an assertion. The result has a method for each faked method.
///
/// Each argument is a plain value, compared for equality, or a constraint such as
/// [`any()`](crate::any). What comes back is a [`Call`](crate::Call).
#[must_use = "pick a method, then give it an action or an assertion"]
#[track_caller]
pub fn call_to<F: Fake>(fake: &F) -> F::Calls {
    F::__calls(F::__handle(fake).clone())
}

/// Starts a rule or an assertion for every method of the fake but its object members.
#[must_use = "give it an action or an assertion"]
#[track_caller]
pub fn any_call_to<F: Fake>(fake: &F) -> AnyCall {
    AnyCall::any(Specification::new(&F::__handle(fake).state, None, &mut []))
}

/// The calls that the fake has had, in the order in which they began.
#[track_caller]
pub fn calls<F: Fake>(fake: &F) -> Vec<RecordedCall> {
    F::__handle(fake).state.snapshot().recorded_calls()
}

/// Forgets the calls that the fake has had. Its rules stay, and its expectations keep their counts.
#[track_caller]
pub fn clear_calls<F: Fake>(fake: &F) {
    F::__handle(fake).state.clear_calls();
}

/// Returns the fake to its state at creation: no rules, expectations, calls or property values, but
/// for what an [`OptionsBuilder`](crate::OptionsBuilder) gives it.
#[track_caller]
pub fn reset<F: Fake>(fake: &F) {
    let state = &F::__handle(fake).state;
    state.reset();
    configure(state);
}
