//! Which threads may touch a value.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// What a type's auto traits allow, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    /// Not known to be `Send`: only the thread that made the value.
    OneThread,
    /// `Send` but not known to be `Sync`: any thread, one at a time.
    InTurns,
    /// `Send + Sync`.
    Free,
}

impl Sharing {
    /// The sharing of a type with these auto traits.
    pub const fn of(is_send: bool, is_sync: bool) -> Self {
        match (is_send, is_sync) {
            (false, _) => Self::OneThread,
            (true, false) => Self::InTurns,
            (true, true) => Self::Free,
        }
    }
}

/// The value belongs to another thread.
pub(crate) struct OtherThread;

/// Tells a thread from every other that there is or was. It can be had while the thread ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ThreadToken(usize);

impl ThreadToken {
    #[inline(always)]
    pub(crate) fn current() -> Self {
        Self(this_thread())
    }
}

/// An even number above zero.
fn this_thread() -> usize {
    static NEXT: AtomicUsize = AtomicUsize::new(2);
    thread_local!(static TOKEN: Cell<usize> = const { Cell::new(0) });
    if TOKEN.get() == 0 {
        TOKEN.set(NEXT.fetch_add(2, Ordering::Relaxed));
    }
    TOKEN.get()
}

const NOBODY: usize = 0;
/// Set beside a thread's token when that thread has the value for good.
const FOR_GOOD: usize = 1;

/// The thread that has a value which is not `Sync`.
pub(super) struct Holder(AtomicUsize);

/// Access to a value, until dropped.
pub(super) struct Turn<'a>(Option<&'a Holder>);

impl Turn<'_> {
    pub(super) const NEEDLESS: Self = Self(None);
}

impl Holder {
    #[allow(clippy::declare_interior_mutable_const, reason = "only ever an initial value")]
    pub(super) const NOBODY: Self = Self(AtomicUsize::new(NOBODY));

    /// Gives the value to this thread for good. The caller has it already.
    pub(super) fn settle(&self) {
        self.0.store(this_thread() | FOR_GOOD, Ordering::Release);
    }

    pub(super) fn is_this_thread(&self) -> bool {
        self.0.load(Ordering::Acquire) & !FOR_GOOD == this_thread()
    }

    /// Waits for the value. A thread that has it already may enter again.
    pub(super) fn enter(&self) -> Result<Turn<'_>, OtherThread> {
        let me = this_thread();
        loop {
            match self.0.compare_exchange(NOBODY, me, Ordering::Acquire, Ordering::Acquire) {
                Ok(_) => return Ok(Turn(Some(self))),
                Err(holder) if holder & !FOR_GOOD == me => return Ok(Turn::NEEDLESS),
                Err(holder) if holder & FOR_GOOD != 0 => return Err(OtherThread),
                Err(_) => thread::yield_now(),
            }
        }
    }
}

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        if let Some(Holder(holder)) = self.0 {
            // This fails, as it should, if the value was settled during the turn.
            _ = holder.compare_exchange(
                this_thread(),
                NOBODY,
                Ordering::Release,
                Ordering::Relaxed,
            );
        }
    }
}
