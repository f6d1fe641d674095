//! Runs a sweep's closure once, in a `Scope` of its own, and says how it ended.

use std::any::Any;
use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::panic::{self, AssertUnwindSafe};
use std::pin::pin;
use std::sync::{Arc, Once};
use std::task::Poll;

use crate::fakes::Scope;
use crate::injection::Run;

/// What a sweep's closure may return: a `Result`, or `()`.
///
/// With a `Result`, the sweep can tell that an error was swallowed. With `()`, only the closure's
/// assertions can.
pub trait Verdict: sealed::Sealed {}

impl Verdict for () {}
impl<T, E> Verdict for Result<T, E> {}

mod sealed {
    pub trait Sealed: Sized {
        /// Whether it is `Ok`, or `None` for `()`.
        fn into_success(self) -> Option<bool> {
            None
        }
    }

    impl Sealed for () {}

    impl<T, E> Sealed for Result<T, E> {
        fn into_success(self) -> Option<bool> {
            Some(self.is_ok())
        }
    }
}

pub(super) enum Ending {
    /// With whether it was `Ok`, if it was a `Result`.
    Returned(Option<bool>),
    Panicked {
        payload: Box<dyn Any + Send>,
        location: Option<String>,
    },
}

thread_local!(static LAST_PANIC: Cell<Option<String>> = const { Cell::new(None) });

/// A payload does not say where its panic was, so a hook notes that.
#[inline]
fn note_where_panics_are() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let before = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            before(info);
            _ = LAST_PANIC.try_with(|last| last.set(info.location().map(ToString::to_string)));
        }));
    });
    LAST_PANIC.set(None);
}

#[inline]
pub(super) fn run(run: &Arc<Run>, test: &mut dyn FnMut() -> Option<bool>) -> Ending {
    note_where_panics_are();
    let _entered = run.enter();
    let in_scope = || {
        let _scope = Scope::enter();
        test()
    };
    match panic::catch_unwind(AssertUnwindSafe(in_scope)) {
        Ok(is_ok) => Ending::Returned(is_ok),
        Err(payload) => Ending::Panicked { payload, location: LAST_PANIC.take() },
    }
}

pub(super) async fn run_async(run: &Arc<Run>, test: impl Future<Output = Option<bool>>) -> Ending {
    note_where_panics_are();
    let _entered = run.enter();
    let mut in_scope = pin!(async {
        let _scope = Scope::enter();
        test.await
    });
    poll_fn(|context| {
        match panic::catch_unwind(AssertUnwindSafe(|| in_scope.as_mut().poll(context))) {
            Ok(poll) => poll.map(Ending::Returned),
            Err(payload) => Poll::Ready(Ending::Panicked { payload, location: LAST_PANIC.take() }),
        }
    })
    .await
}
