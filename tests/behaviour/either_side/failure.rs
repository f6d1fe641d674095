//! Reads the message of a failure.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// What `work` panics with.
#[track_caller]
pub(crate) fn payload<R>(work: impl FnOnce() -> R) -> Box<dyn Any + Send> {
    match catch_unwind(AssertUnwindSafe(work)) {
        Ok(_) => panic!("this was to fail, and did not"),
        Err(payload) => payload,
    }
}

/// The message that `work` panics with.
#[track_caller]
pub(crate) fn failure<R>(work: impl FnOnce() -> R) -> String {
    match payload(work).downcast::<String>() {
        Ok(text) => *text,
        Err(other) => other.downcast::<&str>().expect("the payload is a string").to_string(),
    }
}

/// Asserts that `work` panics with just these lines.
#[track_caller]
pub(crate) fn assert_fails<R>(work: impl FnOnce() -> R, lines: &[&str]) {
    let (found, expected) = (failure(work), lines.join("\n"));
    assert!(found == expected, "the message is\n{found}\n\nand should be\n{expected}");
}
