//! What a test can ask of its fakes at the end.

use super::Fake;
use crate::assertions::{Timeline, other_calls, unused_rules};
use crate::engine::{Handle, verify_this_thread};
use crate::process::quietly;

#[inline]
#[track_caller]
fn fail_with(message: Option<String>) {
    if let Some(message) = message {
        panic!("{message}");
    }
}

/// Fails if an expectation of the fake is not met, or if the panic of a call that it refused was
/// swallowed, as in a thread or a task.
///
/// Each failure is reported once: here or, failing that, when the last clone is dropped.
#[track_caller]
pub fn verify<F: Fake>(fake: &F) {
    F::__handle(fake).state.verify();
}

/// Does [`verify`] for every fake and statics that this thread has made, even one that is gone.
///
/// It also fails if a closure in one of their rules panicked on another thread or in a task.
#[inline]
#[track_caller]
pub fn verify_all() {
    verify_this_thread();
}

/// Fails for each call that no expectation counted and no passed assertion matched.
///
/// Calls to `Debug`, `Display`, `==` and `Hash` do not count.
#[track_caller]
pub fn verify_no_other_calls<F: Fake>(fake: &F) {
    fail_with(quietly(|| other_calls(&F::__handle(fake).state)));
}

/// Fails for each rule that has answered no call, has uses left, or had an action replaced.
///
/// This finds a rule that was made for the wrong argument, or the wrong type argument. The
/// setting `unused-rules = "deny"` makes this check on every fake, as it makes that of expectations.
#[track_caller]
pub fn verify_rules_used<F: Fake>(fake: &F) {
    fail_with(quietly(|| unused_rules(&F::__handle(fake).state)));
}

/// A reference to a fake, or a tuple of such references.
pub trait Fakes {
    #[doc(hidden)]
    fn __handles(&self) -> Vec<&Handle>;
}

impl<F: Fake> Fakes for &F {
    fn __handles(&self) -> Vec<&Handle> {
        vec![F::__handle(self)]
    }
}

macro_rules! tuples {
    () => {};
    ($First:ident $($F:ident)*) => {
        impl<$First: Fake, $($F: Fake),*> Fakes for (&$First, $(&$F),*) {
            #[allow(non_snake_case)]
            fn __handles(&self) -> Vec<&Handle> {
                let ($First, $($F),*) = self;
                vec![$First::__handle($First), $($F::__handle($F)),*]
            }
        }

        tuples!($($F)*);
    };
}

tuples!(A B C D E F G H I J K L);

/// The calls of one fake or several, a line for each, in the order in which they began.
///
/// The text is the same from run to run, so it is fit for a snapshot test. Fakes that could be taken
/// for each other are numbered as they are given. Calls to `Debug`, `Display`, `==` and `Hash` are
/// left out.
#[must_use]
pub fn transcript(fakes: impl Fakes) -> String {
    lines(&fakes.__handles())
}

#[inline]
fn lines(handles: &[&Handle]) -> String {
    Timeline::of(handles.iter().map(|handle| &handle.state)).read(|calls| {
        let places = (0..calls.len()).filter(|&place| !calls.is_object_member(place));
        quietly(|| places.map(|place| calls.show(place) + "\n").collect())
    })
}
