//! One call's access to the object that a fake wraps.

#![allow(unsafe_code)]

use std::future::Future;
use std::panic;
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};
use std::thread;
use std::time::{Duration, Instant};

use crate::engine::{Access, Attempt, Busy, Gate, Pass};
use crate::erased::{Later, Value};
use crate::fakes::Fake;
use crate::process::lock;

/// One call's access to the wrapped object.
pub struct Real<R> {
    /// Empty while a call has the object to itself, and for good once one has taken it.
    pub(super) home: Arc<Mutex<Option<Arc<R>>>>,
    pub(super) held: Option<Arc<R>>,
    pub(super) entry: Entry,
}

/// The part of a [`Real`] that is compiled once.
pub(super) struct Entry {
    pub(super) gate: Arc<Gate>,
    pub(super) attempt: Attempt,
    pub(super) pass: Option<Pass>,
}

impl Entry {
    /// Passes the gate, unless this call has done so.
    #[inline]
    fn enter(&mut self, access: Access) {
        if let Some(pass) = &self.pass {
            return assert!(
                pass.access == access,
                "A call changed its access. Regenerate the fakes."
            );
        }
        let Attempt { method, caller, can_wait } = self.attempt;
        let pass = match can_wait {
            // Generated code asks for the object before it takes an argument, so nothing is lost
            // by leaving it this way. No panic hook runs.
            true => self
                .gate
                .try_enter(access, caller)
                .map(|entered| entered.unwrap_or_else(|Busy| panic::resume_unwind(Box::new(Busy)))),
            false => self.gate.enter(access, caller),
        };
        self.pass = Some(pass.unwrap_or_else(|reason| panic!("{reason}")));
        if method.receiver_escapes {
            self.gate.lend(access, caller);
        }
    }
}

impl<R> Real<R> {
    fn acquire(&mut self, access: Access) -> &mut Arc<R> {
        self.entry.enter(access);
        let mut home = lock(&self.home);
        let object = if access == Access::Exclusive { home.take() } else { home.clone() };
        drop(home);
        let object =
            self.held.insert(object.expect("The wrapped object is gone: a call took it by value."));
        if access == Access::Exclusive {
            wait_for_sole_use(&|| Arc::strong_count(object) == 1 && Arc::weak_count(object) == 0);
        }
        object
    }

    /// For a `&self` method.
    pub fn get(&mut self) -> &R {
        self.acquire(Access::Shared)
    }

    /// For a `&mut self` method.
    pub fn get_mut(&mut self) -> &mut R {
        Arc::get_mut(self.acquire(Access::Exclusive)).expect("it has been waited for")
    }

    /// For a `self: Arc<Self>` method.
    pub fn share(&mut self) -> Arc<R> {
        Arc::clone(self.acquire(Access::Shared))
    }

    /// For a `self` method.
    pub fn take(&mut self) -> R {
        self.acquire(Access::Exclusive);
        self.held.take().and_then(Arc::into_inner).expect("it has been waited for")
    }

    /// For a `&self` method whose borrow goes on after the call, for as long as `fake` is borrowed.
    pub fn lend<'f, F: Fake>(&mut self, fake: &'f F) -> &'f R {
        let object: *const R = self.get();
        F::__handle(fake).lend_wrapped(&self.entry.gate, Access::Shared, self.entry.attempt.caller);
        // SAFETY: the fake keeps the object alive. The gate now lets no call change or take it until
        // this clone is dropped or makes that call itself, and either ends `'f`.
        unsafe { &*object }
    }

    /// As `lend`, for a `&mut self` method.
    pub fn lend_mut<'f, F: Fake>(&mut self, fake: &'f mut F) -> &'f mut R {
        let object: *mut R = self.get_mut();
        let Entry { gate, attempt, .. } = &self.entry;
        F::__handle(fake).lend_wrapped(gate, Access::Exclusive, attempt.caller);
        // SAFETY: as in `lend`, except that the gate keeps out every call of another clone.
        unsafe { &mut *object }
    }
}

/// A `self: Arc<Self>` method can keep its `Arc` after the call, and says nothing when it lets go.
#[inline]
fn wait_for_sole_use(is_sole: &dyn Fn() -> bool) {
    let start = Instant::now();
    while !is_sole() {
        assert!(
            start.elapsed() < Duration::from_secs(30),
            "The wrapped object is in use: it has kept an `Arc` of itself, and this call takes \
             `&mut self`.\nConfigure the call, so that it does not reach the wrapped object."
        );
        thread::sleep(Duration::from_micros(50));
    }
}

impl<R> Drop for Real<R> {
    fn drop(&mut self) {
        // Both happen before the pass is given up.
        let held = self.held.take();
        let is_exclusive = matches!(self.entry.pass, Some(Pass { access: Access::Exclusive, .. }));
        if is_exclusive && held.is_some() {
            *lock(&self.home) = held;
        }
    }
}

/// A [`Real`] without its type.
pub(super) trait Holding: Send + Sync {
    fn pass(&self) -> Option<&Pass>;
}

impl<R: Send + Sync> Holding for Real<R> {
    fn pass(&self) -> Option<&Pass> {
        self.entry.pass.as_ref()
    }
}

/// The wrapped object's future, with the access that it borrows from.
struct Running<'a> {
    // Declared first, so dropped before what it borrows from.
    future: Later<'a>,
    real: Box<dyn Holding>,
}

/// Keeps a call's access to the wrapped object until its future is dropped.
#[inline]
pub(super) fn keep_access<'a>(future: Later<'a>, real: Box<dyn Holding>) -> Later<'a> {
    let running = Running { future, real };
    running.set_running(false);
    Later::anywhere(Box::pin(running))
}

impl Running<'_> {
    #[inline]
    fn set_running(&self, is_running: bool) {
        self.real.pass().inspect(|pass| pass.set_running(is_running));
    }
}

impl<'a> Future for Running<'a> {
    type Output = Value<'a>;

    #[inline]
    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Value<'a>> {
        self.set_running(true);
        let poll = Pin::new(&mut self.future).poll(context);
        self.set_running(false);
        poll
    }
}
