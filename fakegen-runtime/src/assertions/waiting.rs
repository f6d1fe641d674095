//! Waits for calls that another thread or task is to make.

use std::fmt;
use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};
use std::time::{Duration, Instant};

use super::Happened;
use crate::history::Cursor;
use crate::matching::Times;
use crate::messages::Judged;
use crate::process::{quietly, wait_until};
use crate::rules::{Call, Specification};

impl<A, R> Call<A, R> {
    /// Lets the assertion that follows wait up to this long for its count. It blocks the thread.
    ///
    /// It ends as soon as the least count is reached. One that no call is needed for, such as
    /// `must_not_have_happened`, waits the whole time unless a call too many comes.
    #[must_use = "give it an assertion"]
    pub fn within(self, patience: Duration) -> Within {
        Within { specification: self.specification, patience }
    }

    /// A future that ends at the first such call, past or future. It needs no particular executor.
    #[track_caller]
    pub fn happens(self) -> Happens {
        self.specification.refuse_unfit_assertion();
        Happens { specification: self.specification, progress: Progress::default() }
    }
}

/// How many of the calls so far match, or might. Each is judged once.
#[derive(Default)]
struct Progress {
    cursor: Cursor,
    calls: usize,
}

impl Progress {
    /// Whether more calls could only make things worse. If not, the next call wakes `waker`.
    #[inline]
    fn is_settled(&mut self, specification: &Specification, times: Times, waker: &Waker) -> bool {
        let history = specification.state.snapshot_and_wake(waker);
        history.adopt(&mut self.cursor);
        if self.cursor.is_at_start() {
            self.calls = 0;
        }
        let groups = history.groups_after(&mut self.cursor);
        let judged = quietly(|| Judged::new(&specification.matcher, groups));
        self.calls += judged.found + judged.unknown;
        match times.least {
            0 => self.calls > times.most || times.most == usize::MAX,
            least => self.calls >= least,
        }
    }
}

/// Calls to wait for, from [`Call::within`].
pub struct Within {
    specification: Specification,
    patience: Duration,
}

impl Within {
    /// Waits for at least one such call.
    #[inline]
    #[track_caller]
    pub fn must_have_happened(&self) -> Happened {
        self.must_have_happened_times(Times::AT_LEAST_ONCE)
    }

    /// Waits for one such call, and asserts that there has been no second.
    #[inline]
    #[track_caller]
    pub fn must_have_happened_once(&self) -> Happened {
        self.must_have_happened_times(1)
    }

    /// Waits for two such calls, and asserts that there has been no third.
    #[inline]
    #[track_caller]
    pub fn must_have_happened_twice(&self) -> Happened {
        self.must_have_happened_times(2)
    }

    /// Waits for the least of this many such calls, and asserts that there have not been too many.
    #[track_caller]
    pub fn must_have_happened_times(&self, times: impl Into<Times>) -> Happened {
        self.assert(times.into())
    }

    /// Asserts that there has been no such call, and that none comes in the time.
    #[inline]
    #[track_caller]
    pub fn must_not_have_happened(&self) {
        self.must_have_happened_times(0);
    }

    #[inline]
    #[track_caller]
    fn assert(&self, times: Times) -> Happened {
        self.specification.refuse_unfit_assertion();
        let mut progress = Progress::default();
        wait_until(Instant::now().checked_add(self.patience), &mut |waker| {
            progress.is_settled(&self.specification, times, waker)
        });
        match self.specification.judge(times) {
            Ok(happened) => happened,
            Err(message) => panic!("{message}\nIt was given {:?}.", self.patience),
        }
    }
}

impl fmt::Debug for Within {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} within {:?}", self.specification.matcher.show(), self.patience)
    }
}

/// The future of [`Call::happens`].
#[must_use = "futures do nothing unless you `.await` or poll them"]
pub struct Happens {
    specification: Specification,
    progress: Progress,
}

impl Future for Happens {
    type Output = ();

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<()> {
        let Self { specification, progress } = self.get_mut();
        if !progress.is_settled(specification, Times::AT_LEAST_ONCE, context.waker()) {
            return Poll::Pending;
        }
        specification.assert(Times::AT_LEAST_ONCE);
        Poll::Ready(())
    }
}

impl fmt::Debug for Happens {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Happens").field(&self.specification.matcher.show()).finish()
    }
}
