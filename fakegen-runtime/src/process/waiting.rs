//! Blocks a thread until it is woken as a task would be.

use std::sync::Arc;
use std::task::{Wake, Waker};
use std::thread::{self, Thread};
use std::time::Instant;

struct Unpark(Thread);

impl Wake for Unpark {
    #[inline]
    fn wake(self: Arc<Self>) {
        self.0.unpark();
    }
}

/// Asks `is_done` now, and again each time that the waker which it is given is woken, until it
/// says yes or the deadline has passed.
#[inline]
pub(crate) fn wait_until(deadline: Option<Instant>, is_done: &mut dyn FnMut(&Waker) -> bool) {
    let waker = Waker::from(Arc::new(Unpark(thread::current())));
    while !is_done(&waker) {
        match deadline.map(|deadline| deadline.checked_duration_since(Instant::now())) {
            None => thread::park(),
            Some(Some(left)) => thread::park_timeout(left),
            Some(None) => return,
        }
    }
}
