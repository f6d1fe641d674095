//! Makes a fake that passes unconfigured calls on to a real object.

use std::future::Future;
use std::panic::{self, AssertUnwindSafe};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};
use std::thread;
use std::time::{Duration, Instant};

use super::Outcome;
use crate::engine::{Access, Attempt, Busy, Caller, Gate, Handle, Options, Pass, Passed, Wrapped};
use crate::erased::{Later, Peek, TypeKey, Value};
use crate::fakes::{Generated, create_state};
use crate::matching::Answer;
use crate::process::lock;
use crate::types::{Described, Parts, Table};

/// What the wrapped object answered, or nothing for a call that cannot be passed on.
///
/// Its lifetime is `'static` in name only: promise 5 stands in for it. It is boxed because the
/// compiler works out its layout again for each fake's `wrapping`.
pub struct Forwarded(Option<Box<Answer<'static>>>);

impl Forwarded {
    /// The call cannot be passed on.
    pub const NOT: Self = Self(None);

    #[inline]
    fn of(answer: Answer<'static>) -> Self {
        Self(Some(Box::new(answer)))
    }

    #[inline]
    fn answer(self) -> Option<Answer<'static>> {
        Some(*self.0?)
    }

    /// A provided body's future, as the outcome of the call that ran it.
    #[inline]
    pub fn outcome(self) -> Outcome {
        Outcome::of_no_call(self.answer().unwrap_or(Answer::Never))
    }
}

/// One call's access to the wrapped object.
pub struct Real<R> {
    /// Empty while a call has the object to itself, and for good once one has taken it.
    home: Arc<Mutex<Option<Arc<R>>>>,
    held: Option<Arc<R>>,
    entry: Entry,
}

/// The part of a [`Real`] that is compiled once.
struct Entry {
    gate: Arc<Gate>,
    caller: Caller,
    lends_receiver: bool,
    can_wait: bool,
    pass: Option<Pass>,
}

impl Entry {
    #[inline]
    fn enter(&mut self, access: Access) {
        let pass = match self.can_wait {
            // Generated code asks for the object before it takes an argument, so nothing is lost
            // by leaving it this way. No panic hook runs.
            true => self
                .gate
                .try_enter(access, self.caller)
                .map(|entered| entered.unwrap_or_else(|Busy| panic::resume_unwind(Box::new(Busy)))),
            false => self.gate.enter(access, self.caller),
        };
        self.pass = Some(pass.unwrap_or_else(|reason| panic!("{reason}")));
        if self.lends_receiver {
            self.gate.lend(access, self.caller);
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

    /// For a call that cannot be passed on. It takes the arguments so that generated code has no
    /// unused variable, which a crate may forbid.
    pub fn not_called(&self, _: &Parts<'_>) -> Forwarded {
        Forwarded::NOT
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
        if self.entry.pass.as_ref().is_some_and(|pass| pass.access == Access::Exclusive) {
            *lock(&self.home) = held;
        }
    }
}

/// A [`Real`] without its type.
trait Holding: Send + Sync {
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

#[inline]
fn attempt(forward: &mut dyn FnMut() -> Forwarded) -> Result<Forwarded, Busy> {
    panic::catch_unwind(AssertUnwindSafe(forward))
        .map_err(|payload| payload.downcast().map_or_else(|it| panic::resume_unwind(it), |it| *it))
}

#[inline]
fn passed(forwarded: Result<Forwarded, Busy>, real: Box<dyn Holding>) -> Passed<'static> {
    match forwarded.map(Forwarded::answer) {
        Ok(Some(Answer::Later(future))) => {
            let running = Running { future, real };
            running.set_running(false);
            Passed::Answered(Answer::Later(Later::anywhere(Box::pin(running))))
        }
        Ok(Some(answer)) => Passed::Answered(answer),
        Ok(None) => Passed::Not,
        Err(Busy) => Passed::Busy,
    }
}

/// Makes a fake that passes calls on to `real` through `forward`, which gets the method's name.
pub fn wrapping<F: Generated, R: Send + Sync + 'static>(
    real: R,
    forward: fn(&str, &mut Real<R>, &mut Parts<'_>) -> Forwarded,
) -> F {
    let (home, gate) = (Arc::new(Mutex::new(Some(Arc::new(real)))), Arc::new(Gate::default()));
    let wrapped = Wrapped::new(
        Arc::clone(&gate),
        Box::new(move |Attempt { name, caller, lends_receiver, can_wait }, arguments| {
            let entry =
                Entry { gate: Arc::clone(&gate), caller, lends_receiver, can_wait, pass: None };
            let mut real = Box::new(Real { home: Arc::clone(&home), held: None, entry });
            passed(attempt(&mut || forward(name, &mut real, arguments)), real)
        }),
    );
    let state = create_state(F::TRAIT, TypeKey::of::<F>(), Options::new(), Some(wrapped));
    F::from_handle(Handle::to(state))
}

/// The wrapped object's result.
pub fn answer<T>(result: T) -> Forwarded {
    // SAFETY: promise 5.
    Forwarded::of(Answer::Fresh(unsafe { Value::erase(result) }))
}

/// The wrapped object's future.
pub fn answer_later(future: impl Future + Send) -> Forwarded {
    // SAFETY: promise 5.
    later(Later::anywhere(Box::pin(async { unsafe { Value::erase(future.await) } })))
}

/// The wrapped object's future, where the trait does not say that it is `Send`.
pub fn answer_later_here(future: impl Future) -> Forwarded {
    // SAFETY: promise 5.
    later(Later::here(Box::pin(async { unsafe { Value::erase(future.await) } })))
}

#[inline]
fn later(future: Later<'_>) -> Forwarded {
    // SAFETY: by promise 5 it does not outlive the arguments, and `Running` holds the object.
    Forwarded::of(Answer::Later(unsafe {
        std::mem::transmute::<Later<'_>, Later<'static>>(future)
    }))
}

/// An owned copy of what the wrapped object lent, which a later call may change.
pub fn copy<O, T: ?Sized>(table: &'static Table, lent: &T) -> O {
    // SAFETY: by promise 1 the table is that of `T`. The copy borrows nothing.
    match unsafe { Described::new(table, Peek::of(lent)) }.copy_owned() {
        // SAFETY: as above.
        Some(copy) => unsafe { copy.release().take() },
        None => panic!(
            "The wrapped object lent a `{}`, which the fake cannot pass on, as it is not `Clone`.\n\
             Configure the call with `returns`.",
            table.key.name()
        ),
    }
}
