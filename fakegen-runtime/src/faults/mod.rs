//! Finds bugs in error handling, by failing or cancelling each faked call in turn.
//!
//! ```text
//! fail_each_call(|| {
//!     let store = FakeStore::strict();
//!     call_to(&store).load(1).returns_ok(7).must_happen_once();
//!     transfer(&store)
//! });
//! ```
//!
//! The closure is run many times, so it must make its own fakes, and make the same calls each time.
//! `cargo fakegen faults` does much the same to every test, with no edit.

#![forbid(unsafe_code)]

mod cancel;
mod findings;
mod running;
mod sweep;

pub use cancel::Cancel;
pub use running::Verdict;
pub use sweep::Report;

use self::running::{run, run_async};
use self::sweep::Sweep;
use crate::injection::FaultKind;

/// Runs `test` once as it is, and then twice for each call that can return `Err`: once with that
/// call failing, and once with every later call of that method on that fake failing too.
///
/// It covers the fakes and statics that the closure's thread makes, and the fakes that those return,
/// on whichever thread they are called. The error is its type's [`dummy`](crate::dummy).
/// Once a call has been failed, counts, order and strictness are no longer checked.
/// `must_not_happen` and the closure's own assertions still are.
///
/// # Panics
/// With every finding: a run that panicked, a retry that never ends, and a run in which the closure
/// returned `Ok` without making the failed call again. To allow the last, see
/// [`may_fail_unnoticed`](crate::Call::may_fail_unnoticed).
///
/// Also if the first run fails, if it has no call to fail, or if the runs differ before their faults.
#[track_caller]
pub fn fail_each_call<V: Verdict>(mut test: impl FnMut() -> V) -> Report {
    let mut sweep = Sweep::new(FaultKind::Error);
    while let Some(next) = sweep.next_run() {
        sweep.judge(&next, run(&next, &mut || test().into_success()));
    }
    sweep.finish()
}

/// [`fail_each_call`] for an async closure. It works on any executor's `block_on`.
pub async fn fail_each_call_async<V: Verdict>(mut test: impl AsyncFnMut() -> V) -> Report {
    let mut sweep = Sweep::new(FaultKind::Error);
    while let Some(next) = sweep.next_run() {
        sweep.judge(&next, run_async(&next, async { test().await.into_success() }).await);
    }
    sweep.finish()
}

/// Runs `test` once as it is, and then once for each async call that is made inside [`Cancel::run`].
/// In that run the call stays pending, and the future is dropped.
///
/// ```text
/// cancel_at_each_call(async |cancel| {
///     let mut queue = VecDeque::from([7]);
///     let finished = cancel.run(send_next(&FakeLink::new(), &mut queue)).await;
///     assert_eq!(queue.is_empty(), finished.is_some());
/// })
/// .await;
/// ```
///
/// # Panics
/// With every run that panicked, and for the other reasons that [`fail_each_call`] does.
pub async fn cancel_at_each_call<V: Verdict>(mut test: impl AsyncFnMut(Cancel) -> V) -> Report {
    let mut sweep = Sweep::new(FaultKind::Cancellation);
    while let Some(next) = sweep.next_run() {
        let cancel = Cancel::new(&next);
        sweep.judge(&next, run_async(&next, async { test(cancel).await.into_success() }).await);
    }
    sweep.finish()
}
