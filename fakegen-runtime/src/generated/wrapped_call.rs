//! A call that the engine has recorded, and that generated code passes on with its real types.
//!
//! The fake declares a private trait `W` with one method for each such call, and implements it for
//! [`Real`]. The compiler checks that impl against the faked trait, and the fake's method against
//! `W`, so no lifetime is taken on trust.

#![allow(unsafe_code)]

use std::future::{Future, poll_fn};
use std::marker::PhantomData;
use std::mem;
use std::sync::Arc;
use std::task::{Poll, ready};

use super::real::Entry;
use super::{Forwarded, Outcome, Real};
use crate::engine::{Access, Attempt, Gate, Pass};
use crate::erased::{Confined, Value};
use crate::matching::Answer;
use crate::types::{Arguments, Parts};

/// The type of an argument, lifetimes included, for when the engine gives that argument back.
pub struct TypeOf<T>(PhantomData<fn(T) -> T>);

/// Notes the type of an argument before it is handed to the engine.
pub fn type_of<T>(_: &T) -> TypeOf<T> {
    TypeOf(PhantomData)
}

/// A call that is to go to the wrapped object.
pub struct WrappedCall<W: ?Sized> {
    state: CallState,
    open: Box<dyn Fn(Entry) -> Box<W> + Send + Sync>,
}

/// The part of a [`WrappedCall`] that is compiled once.
struct CallState {
    gate: Arc<Gate>,
    attempt: Attempt,
    access: Access,
    /// `'static` in name only. The [`TypeOf`] of each has its lifetimes.
    arguments: Vec<Confined<'static>>,
    /// Whether it has found the object in use.
    has_waited: bool,
}

impl<R: Send + Sync + 'static> Real<R> {
    /// Gives the call back to the fake's method, which passes it on through the trait object `W`.
    pub fn typed<W: ?Sized + 'static>(
        &self,
        arguments: &mut Parts<'_>,
        access: Access,
        coerce: fn(Box<Self>) -> Box<W>,
    ) -> Forwarded {
        let home = Arc::clone(&self.home);
        let open =
            move |entry| coerce(Box::new(Self { home: Arc::clone(&home), held: None, entry }));
        let state = CallState::new(&self.entry, access, arguments);
        Forwarded::of(Answer::Wrapped(Box::new(WrappedCall { state, open: Box::new(open) })))
    }
}

impl CallState {
    #[inline]
    fn new(entry: &Entry, access: Access, arguments: &mut Parts<'_>) -> Self {
        let attempt = Attempt { can_wait: false, ..entry.attempt };
        let arguments = Arguments::confine_all(arguments, attempt.method);
        // SAFETY: each is used only at its own type. Generated code takes each
        // argument that has a destructor before the call's lifetimes end, or else moves its
        // `TypeOf` into the same future as the call.
        let arguments =
            unsafe { mem::transmute::<Vec<Confined<'_>>, Vec<Confined<'_>>>(arguments) };
        Self { gate: Arc::clone(&entry.gate), attempt, access, arguments, has_waited: false }
    }

    #[inline]
    fn entry(&self, pass: Option<Pass>) -> Entry {
        Entry { gate: Arc::clone(&self.gate), attempt: self.attempt, pass }
    }

    #[inline]
    fn take(&mut self, index: usize) -> Value<'static> {
        self.arguments[index].take()
    }
}

impl Outcome {
    /// The call, if no rule has answered it and it is to go to the wrapped object.
    pub fn wrapped<W: ?Sized + 'static>(&mut self) -> Option<WrappedCall<W>> {
        let Answer::Wrapped(call) = &mut self.answer else { return None };
        let call = mem::replace(call, Box::new(())).downcast();
        Some(*call.expect("A call is passed on through another trait. Regenerate the fakes."))
    }
}

impl<W: ?Sized> WrappedCall<W> {
    /// The argument at this index, with the very type that it had.
    pub fn take<T>(&mut self, index: usize, _: TypeOf<T>) -> T {
        // SAFETY: by promise 6 that is the type of this argument.
        unsafe { self.state.take(index).take() }
    }

    /// What the engine was given for the generic argument at this index. `_convert` repeats how
    /// that was made, so that the compiler allows no longer a lifetime than the argument has.
    pub fn take_converted<T, U>(&mut self, index: usize, _: TypeOf<T>, _convert: fn(T) -> U) -> U {
        // SAFETY: by promise 6 the value was made from a `T` as `_convert` would make it.
        unsafe { self.state.take(index).take() }
    }

    /// As `take_converted`, where what was made has no lifetime.
    pub fn take_owned<T: 'static>(&mut self, index: usize) -> T {
        // SAFETY: by promise 6 it has no lifetime.
        unsafe { self.state.take(index).take() }
    }

    /// The wrapped object. A call of it blocks while it is in use.
    ///
    /// It takes `&mut self` so that generated code has no unused `mut`, which a crate may forbid.
    pub fn real(&mut self) -> Box<W> {
        (self.open)(self.state.entry(None))
    }

    /// The wrapped object, once it is free.
    pub fn wait(&mut self) -> impl Future<Output = Box<W>> {
        poll_fn(|context| {
            let CallState { gate, attempt, access, has_waited, .. } = &mut self.state;
            let entered = gate.poll_enter(*access, attempt.caller, context.waker());
            let entered = entered.unwrap_or_else(|reason| panic!("{reason}"));
            attempt.caller = attempt.caller.later();
            *has_waited |= entered.is_pending();
            let pass = ready!(entered);
            Poll::Ready((self.open)(self.state.entry(Some(pass))))
        })
    }

    /// Ends the poll that [`begin`](super::begin) makes, unless waiting has done so.
    pub fn pause(self) -> impl Future<Output = ()> + use<W> {
        let mut is_over = self.state.has_waited;
        poll_fn(
            move |_| if mem::replace(&mut is_over, true) { Poll::Ready(()) } else { Poll::Pending },
        )
    }
}
