//! Makes a fake that passes unconfigured calls on to a real object.

#![allow(unsafe_code)]

use std::future::Future;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};

use super::real::{Entry, Holding, keep_access};
use super::{Outcome, Real};
use crate::engine::{Busy, Gate, Handle, Options, Passed, Wrapped};
use crate::erased::{Later, Peek, TypeKey, Value};
use crate::fakes::{Generated, create_state};
use crate::matching::Answer;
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
    pub(super) fn of(answer: Answer<'static>) -> Self {
        Self(Some(Box::new(answer)))
    }

    #[inline]
    fn answer(self) -> Option<Answer<'static>> {
        Some(*self.0?)
    }

    /// A provided body's future, as the outcome of the call that ran it.
    #[inline]
    pub fn outcome(self) -> Outcome {
        Outcome::new(self.answer().unwrap_or(Answer::Never), None)
    }
}

impl<R> Real<R> {
    /// For a call that cannot be passed on. It takes the arguments so that generated code has no
    /// unused variable, which a crate may forbid.
    pub fn not_called(&self, _: &Parts<'_>) -> Forwarded {
        Forwarded::NOT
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
            Passed::Answered(Answer::Later(keep_access(future, real)))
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
        Box::new(move |name, call, arguments| {
            let entry = Entry { gate: Arc::clone(&gate), attempt: call, pass: None };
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
    // SAFETY: by promise 5 it does not outlive the arguments, and `keep_access` holds the object.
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
