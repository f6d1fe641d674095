//! Decides when each failure is reported, and when it is cleared.
//!
//! A failure is reported by `verify`, by the drop of its fake, by the end of its `Scope`, or else as
//! the process ends. It is cleared only for one of these reasons:
//!
//! 1. It was raised as a panic in its own test's code. The test has failed, or caught it on purpose.
//! 2. Its test is `should_panic`, so the harness checks that the test ended in a panic.
//! 3. A panic has unwound through its `Scope`.
//! 4. A panic in its test's code dropped the fake, and the failure is a refused call, or is part of
//!    a broken order.
//! 5. `reset` was called.

use std::sync::Arc;
use std::thread;

use super::failures::{Failure, FailureKind, message_of};
use super::{State, watch};
use crate::messages;
use crate::process::{Owner, RunStatus, ThreadRole};
use crate::types::Linked;

/// Whether this is a task that an executor has spawned. The executor would catch a panic here, even
/// on the test's own thread.
fn is_in_task() -> bool {
    Linked::all().iter().any(|linked| matches!(linked, Linked::TaskProbe(probe) if probe()))
}

/// A second panic, or one in a thread-local's drop, would abort every test.
pub(super) fn can_panic() -> bool {
    !thread::panicking() && !Owner::is_this_thread_exiting()
}

/// Whether this is the owner's thread, outside any task, and its function has not returned.
fn is_in_the_code_of(owner: &Owner) -> bool {
    owner.is_this_thread() && !Owner::is_this_thread_exiting() && !is_in_task()
}

/// Whether a panic here would end the owner's test, unless the test's own code caught it.
pub(super) fn is_seen_by_its_test(owner: &Owner) -> bool {
    is_in_the_code_of(owner) && owner.runs_its_test_here()
}

/// One test is never failed for what another has left on a fake that they share.
fn belongs_to_another_test(failure: &Failure) -> bool {
    !failure.owner.is_this_thread() && failure.owner.is_test() && Owner::current().is_test()
}

/// Panics with the failures that a test has asked to check. Those whose panic could be lost are also
/// kept for a later report.
#[inline]
#[track_caller]
fn raise(mut failures: Vec<Failure>) {
    let Some(message) = message_of(&failures) else { return };
    if !can_panic() {
        return watch::keep(failures);
    }
    failures
        .retain(|failure| failure.owner.is_in_open_scope() || !is_in_the_code_of(&failure.owner));
    watch::keep(failures);
    panic!("{message}");
}

/// What `verify_all` does.
#[inline]
#[track_caller]
pub(crate) fn verify_this_thread() {
    raise(watch::take_of_this_thread(&|failure| !belongs_to_another_test(failure)));
}

/// Ends a scope, and panics with every failure that belongs to it. `clean_up` runs in between.
#[inline]
pub(crate) fn end_scope(scope: &Arc<Owner>, clean_up: &dyn Fn()) {
    let is_due = |failure: &Failure| Arc::ptr_eq(failure.owner.innermost_open(), scope);
    let mut failures = watch::take_of_this_thread(&is_due);
    clean_up();
    // A value in a rule of the scope's statics may have used a fake as it was dropped.
    failures.append(&mut watch::take_of_this_thread(&is_due));
    scope.end();
    let is_in_its_code = is_in_the_code_of(scope);
    if is_in_its_code && thread::panicking() {
        return;
    }
    let message = message_of(&failures);
    if !is_in_its_code {
        for failure in &mut failures {
            failure.was_seen = false;
        }
        watch::keep(failures);
    }
    if let (Some(message), true) = (message, can_panic()) {
        panic!("{message}");
    }
}

impl State {
    /// What `verify` does. It may come in the middle of a test, when a rule is not used yet.
    #[inline]
    #[track_caller]
    pub(crate) fn verify(&self) {
        raise(self.take_failures(&|failure| {
            !matches!(failure.kind, FailureKind::ClosureOfAStub | FailureKind::UnusedRule)
                && !belongs_to_another_test(failure)
        }));
    }

    /// Sorts the failures of a fake that is being dropped into those to panic with, those to clear
    /// and those to keep for later. Gives the message of the first.
    pub(super) fn settle(&self) -> Option<String> {
        let ticket = self.lock().ticket.take()?;
        let (mut raised, mut kept) = (Vec::new(), Vec::new());
        for failure in self.take_failures(&|_| true) {
            let (kind, owner) = (failure.kind, &failure.owner);
            if kind == FailureKind::ClosureOfAStub
                || owner.is_in_open_scope()
                || !is_in_the_code_of(owner)
            {
                kept.push(failure);
            } else if thread::panicking() {
                Owner::note_panic_on_this_thread();
                let is_cleared = match kind {
                    FailureKind::Refusal | FailureKind::UnmetInBrokenOrder => true,
                    FailureKind::OutOfOrder => failure.was_seen,
                    _ => false,
                };
                if !(is_cleared && owner.runs_its_test_here()) {
                    kept.push(failure);
                }
            } else if owner.runs_its_test_here() {
                raised.push(failure);
            } else {
                // Another harness may run a test on this thread, and is given the chance to fail it.
                if owner.role() == ThreadRole::Unknown {
                    raised.push(failure.clone());
                }
                kept.push(failure);
            }
        }
        watch::keep(kept);
        ticket.hand_in();
        message_of(&raised)
    }
}

/// What the end of the process says of the failures that are left, test by test.
pub(super) fn report_at_exit(status: RunStatus) -> String {
    let mut failures = watch::take_all(&|failure| {
        let is_cleared = match failure.kind {
            FailureKind::Refusal => failure.was_seen,
            kind => kind == FailureKind::ClosureOfAStub,
        };
        // The harness has most likely listed this test already, and the run fails in any case.
        let has_failed = status == RunStatus::Failed && failure.owner.has_panicked();
        !is_cleared && !has_failed && failure.owner.role() != ThreadRole::ShouldPanicTest
    });
    let mut report = String::new();
    while let Some(first) = failures.first() {
        let owner = Arc::clone(&first.owner);
        let (mut own, mut rest) = (Vec::new(), Vec::new());
        for failure in failures {
            if failure.owner.token() == owner.token() {
                own.push(failure)
            } else {
                rest.push(failure)
            }
        }
        report += &messages::late_failures(&owner, status, &message_of(&own).unwrap_or_default());
        failures = rest;
    }
    report
}
