//! The free functions that configure and inspect a fake. As methods they could shadow its trait's.

use std::mem;

use super::Fake;
use crate::assertions::swallowed_calls;
use crate::{AnyCall, RecordedCall};

/// Starts a rule or an assertion. The result has a method for each faked method.
///
/// Each argument is a plain value, compared for equality, or a constraint such as
/// [`any()`](crate::any). What comes back is a [`Call`](crate::Call).
#[must_use = "pick a method, then give it an action or an assertion"]
pub fn call_to<F: Fake>(fake: &F) -> F::Calls {
    F::__calls(F::__handle(fake).clone())
}

/// Starts a rule or an assertion for every method of the fake but its object members.
#[must_use = "give it an action or an assertion"]
pub fn any_call_to<F: Fake>(fake: &F) -> AnyCall {
    F::__handle(fake).specify_any()
}

/// The calls that the fake has had, in the order in which they began.
pub fn calls<F: Fake>(fake: &F) -> Vec<RecordedCall> {
    let snapshot = F::__handle(fake).state.lock().history.snapshot();
    snapshot.recorded_calls()
}

/// Forgets the calls that the fake has had. Its rules stay.
pub fn clear_calls<F: Fake>(fake: &F) {
    let history = mem::take(&mut F::__handle(fake).state.lock().history);
    drop(history);
}

/// Returns the fake to its state at creation: no rules, calls or property values.
pub fn reset<F: Fake>(fake: &F) {
    let mut inner = F::__handle(fake).state.lock();
    inner.refused.clear();
    let old = (
        mem::take(&mut inner.rules),
        mem::take(&mut inner.history),
        mem::take(&mut inner.properties),
    );
    drop(inner);
    drop(old);
}

/// Fails if a strict fake refused a call whose panic was swallowed, as in a thread or a task.
///
/// Each such call is reported once: here or, failing that, when the last clone is dropped.
#[track_caller]
pub fn verify<F: Fake>(fake: &F) {
    let state = &F::__handle(fake).state;
    let refused = mem::take(&mut state.lock().refused);
    assert!(refused.is_empty(), "{}", swallowed_calls(state, &refused));
}
