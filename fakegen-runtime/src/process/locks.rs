//! Locks that a test's panic does not spoil.

use std::sync::{Mutex, MutexGuard};

use crate::erased::ThreadToken;

/// Locks a mutex, even one that was held during a panic: tests panic as a matter of course.
#[inline(always)]
pub(crate) fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    match mutex.lock() {
        Ok(guard) => guard,
        Err(poisoned) => poisoned.into_inner(),
    }
}

/// A value that threads use one after the other, and that tells a thread if it has it already.
pub(crate) struct Turns<T> {
    value: Mutex<T>,
    user: Mutex<Option<ThreadToken>>,
}

impl<T> Turns<T> {
    pub(crate) fn new(value: T) -> Self {
        Self { value: Mutex::new(value), user: Mutex::new(None) }
    }

    /// Runs `work` in this thread's turn. None if this thread is in its turn already.
    pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> Option<R> {
        if *lock(&self.user) == Some(ThreadToken::current()) {
            return None;
        }
        let mut value = lock(&self.value);
        *lock(&self.user) = Some(ThreadToken::current());
        let _turn = Turn(&self.user);
        Some(work(&mut value))
    }
}

struct Turn<'a>(&'a Mutex<Option<ThreadToken>>);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        *lock(self.0) = None;
    }
}
