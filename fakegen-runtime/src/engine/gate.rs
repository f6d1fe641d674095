//! Lets calls at a wrapped object as the borrow checker would: many that share it, or one that
//! changes it.

use std::mem;
use std::sync::{Arc, Mutex};
use std::task::{Poll, Waker};
use std::thread;
use std::time::{Duration, Instant};

use super::Caller;
use crate::erased::ThreadToken;
use crate::process::{lock, wait_until};

/// How long no call may end before those that wait take it for a deadlock.
const PATIENCE: Duration = Duration::from_secs(30);

const IN_USE: &str = "The wrapped object is in use by a call that has not ended, and one of the \
    two calls takes `&mut self`.\nConfigure one of them, so that it does not reach the wrapped object.";
const ON_LOAN: &str = "The wrapped object may still be borrowed: another clone of the fake made a \
    call that passes a borrow of `self` out through an argument.\nMake both calls on one clone, or \
    drop that one first, or configure one of the calls. A call that had to wait for the object \
    counts as made on another clone.";

/// How a call uses the wrapped object.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Beside other calls that share it.
    Shared,
    /// With no other call under way.
    Exclusive,
}

#[derive(Default)]
pub(crate) struct Gate(Mutex<Occupancy>);

#[derive(Default)]
struct Occupancy {
    holders: Vec<Holder>,
    /// The serial of each clone through which a borrow of the object may have left.
    loans: Vec<(u64, Access)>,
    waiters: Vec<Waker>,
    /// When a call last ended or began to wait, while any waits.
    last_change: Option<Instant>,
    passes: u64,
}

struct Holder {
    pass: u64,
    access: Access,
    /// The thread that last ran the call.
    thread: ThreadToken,
    /// If not, it is a future that is pending.
    is_running: bool,
}

/// The object is in use, and the call is to wait.
pub(crate) struct Busy;

/// One call's leave to use the object, until it is dropped.
pub(crate) struct Pass {
    gate: Arc<Gate>,
    number: u64,
    pub(crate) access: Access,
}

/// Ends a clone's loan when that clone is dropped, and every borrow of it with it.
pub(super) struct Loan(Arc<Gate>, u64);

impl Gate {
    /// Lets a call in if it can be. It is an error if waiting could not help.
    #[inline]
    pub(crate) fn try_enter(
        self: &Arc<Self>,
        access: Access,
        caller: Caller,
    ) -> Result<Result<Pass, Busy>, &'static str> {
        let mut occupancy = lock(&self.0);
        let clashes = |other: Access| access == Access::Exclusive || other == Access::Exclusive;
        if caller.is_borrow_checked {
            occupancy.loans.retain(|(serial, loan)| *serial != caller.serial || !clashes(*loan));
        }
        if occupancy.loans.iter().any(|(_, loan)| clashes(*loan)) {
            return Err(ON_LOAN);
        }
        let thread = ThreadToken::current();
        let mut in_the_way = occupancy.holders.iter().filter(|it| clashes(it.access)).peekable();
        if in_the_way.peek().is_some() {
            let is_below = in_the_way.any(|it| it.is_running && it.thread == thread);
            return if is_below { Err(IN_USE) } else { Ok(Err(Busy)) };
        }
        occupancy.passes += 1;
        let number = occupancy.passes;
        occupancy.holders.push(Holder { pass: number, access, thread, is_running: true });
        Ok(Ok(Pass { gate: Arc::clone(self), number, access }))
    }

    /// Blocks until the call can be let in.
    #[inline]
    pub(crate) fn enter(
        self: &Arc<Self>,
        access: Access,
        caller: Caller,
    ) -> Result<Pass, &'static str> {
        let mut outcome = Err(IN_USE);
        wait_until(Some(Instant::now() + PATIENCE), &mut |waker| {
            let passes = self.changes();
            match self.try_enter(access, caller) {
                Ok(Ok(pass)) => outcome = Ok(pass),
                Err(reason) => outcome = Err(reason),
                // A future that this thread polls cannot end while this thread waits.
                Ok(Err(Busy)) if self.is_held_by_this_thread() => {}
                Ok(Err(Busy)) => {
                    self.wake_after(passes, waker);
                    return false;
                }
            }
            true
        });
        outcome
    }

    /// Lets a call in, or has `waker` woken when it is worth trying again.
    #[inline]
    pub(crate) fn poll_enter(
        self: &Arc<Self>,
        access: Access,
        caller: Caller,
        waker: &Waker,
    ) -> Result<Poll<Pass>, &'static str> {
        let changes = self.changes();
        match self.try_enter(access, caller)? {
            Ok(pass) => Ok(Poll::Ready(pass)),
            Err(Busy) => self.wait(changes, waker).map(|()| Poll::Pending),
        }
    }

    #[inline]
    fn is_held_by_this_thread(&self) -> bool {
        lock(&self.0).holders.iter().any(|it| it.thread == ThreadToken::current())
    }

    /// A number that changes whenever a call ends.
    #[inline]
    pub(super) fn changes(&self) -> u64 {
        let occupancy = lock(&self.0);
        occupancy.passes - occupancy.holders.len() as u64
    }

    #[inline]
    fn wake_after(&self, changes: u64, waker: &Waker) {
        let waker = waker.clone();
        let mut occupancy = lock(&self.0);
        if occupancy.passes - occupancy.holders.len() as u64 == changes {
            occupancy.waiters.push(waker);
        } else {
            drop(occupancy);
            waker.wake();
        }
    }

    /// Has a future woken when a call ends, or when its patience might have. It is an error if no
    /// call has ended for that long.
    #[inline]
    pub(super) fn wait(self: &Arc<Self>, changes: u64, waker: &Waker) -> Result<(), &'static str> {
        let mut occupancy = lock(&self.0);
        match occupancy.last_change {
            Some(last) if last.elapsed() >= PATIENCE => return Err(IN_USE),
            Some(_) => {}
            None => {
                occupancy.last_change = Some(Instant::now());
                // No executor's timer can be relied on.
                let gate = Arc::downgrade(self);
                thread::spawn(move || {
                    while gate.upgrade().is_some_and(|gate| gate.rouse()) {
                        thread::sleep(PATIENCE / 30);
                    }
                });
            }
        }
        drop(occupancy);
        self.wake_after(changes, waker);
        Ok(())
    }

    /// Wakes the futures that have waited too long. False once there is no need to ask again.
    #[inline]
    fn rouse(&self) -> bool {
        let mut occupancy = lock(&self.0);
        if occupancy.holders.is_empty() && occupancy.waiters.is_empty() {
            occupancy.last_change = None;
        } else if occupancy.last_change.is_some_and(|last| last.elapsed() >= PATIENCE) {
            let waiters = mem::take(&mut occupancy.waiters);
            drop(occupancy);
            waiters.into_iter().for_each(Waker::wake);
            return true;
        }
        occupancy.last_change.is_some()
    }

    /// Notes that a borrow of the object may leave through this clone.
    #[inline]
    pub(crate) fn lend(&self, access: Access, caller: Caller) {
        let mut occupancy = lock(&self.0);
        if !occupancy.loans.contains(&(caller.serial, access)) {
            occupancy.loans.push((caller.serial, access));
        }
    }

    #[inline]
    pub(super) fn loan(self: &Arc<Self>, caller: Caller) -> Loan {
        Loan(Arc::clone(self), caller.serial)
    }
}

impl Pass {
    /// Says whether this thread is inside the call now.
    #[inline]
    pub(crate) fn set_running(&self, is_running: bool) {
        let mut occupancy = lock(&self.gate.0);
        if let Some(holder) = occupancy.holders.iter_mut().find(|it| it.pass == self.number) {
            (holder.thread, holder.is_running) = (ThreadToken::current(), is_running);
        }
    }
}

impl Drop for Pass {
    #[inline]
    fn drop(&mut self) {
        let mut occupancy = lock(&self.gate.0);
        occupancy.holders.retain(|it| it.pass != self.number);
        occupancy.last_change = occupancy.last_change.map(|_| Instant::now());
        let waiters = mem::take(&mut occupancy.waiters);
        drop(occupancy);
        waiters.into_iter().for_each(Waker::wake);
    }
}

impl Drop for Loan {
    #[inline]
    fn drop(&mut self) {
        lock(&self.0.0).loans.retain(|(serial, _)| *serial != self.1);
    }
}
