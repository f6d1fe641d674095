//! Drops a future while one of its faked calls is pending.

use std::fmt;
use std::future::{IntoFuture, poll_fn};
use std::mem;
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use crate::erased::ThreadToken;
use crate::injection::Run;
use crate::process::lock;

/// What [`cancel_at_each_call`](super::cancel_at_each_call) gives its closure.
#[derive(Clone)]
pub struct Cancel(Arc<Run>);

impl Cancel {
    #[inline]
    pub(super) fn new(run: &Arc<Run>) -> Self {
        Self(Arc::clone(run))
    }

    /// Awaits `future`. If it reaches the call that this run cancels, it is dropped there and the
    /// result is `None`.
    pub async fn run<F: IntoFuture>(&self, future: F) -> Option<F::Output> {
        let mut future = pin!(future.into_future());
        poll_fn(|context| {
            let outer = lock(&self.0.log).polling.replace(ThreadToken::current());
            let poll = future.as_mut().poll(context);
            let mut log = lock(&self.0.log);
            log.polling = outer;
            match (poll, mem::take(&mut log.is_pending)) {
                (Poll::Ready(output), _) => Poll::Ready(Some(output)),
                (Poll::Pending, true) => Poll::Ready(None),
                (Poll::Pending, false) => Poll::Pending,
            }
        })
        .await
    }
}

impl fmt::Debug for Cancel {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Cancel")
    }
}
