//! The future of a wrapped object, behind a type that keeps its output and its lifetime.

#![allow(unsafe_code)]

use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use super::Real;
use super::real::keep_access;
use crate::erased::{Confined, Later, Owns, Sharing, Value};

/// A boxed future that borrows for `'call`. It is `Send + Sync` whatever the future is, and panics
/// if one that is not known to be `Send` is polled on another thread.
pub struct Pending<'call, T>(Later<'call>, Owns<T>);

/// Boxes a future that may go to another thread.
pub fn pending<'call, T>(future: impl Future<Output = T> + Send + 'call) -> Pending<'call, T> {
    // SAFETY: the output is taken out again as a `T`, in the poll that erases it.
    Pending(Later::anywhere(Box::pin(async { unsafe { Value::erase(future.await) } })), Owns::MARK)
}

/// Boxes a future that stays on this thread.
pub fn pending_here<'call, T>(future: impl Future<Output = T> + 'call) -> Pending<'call, T> {
    // SAFETY: as in `pending`.
    Pending(Later::here(Box::pin(async { unsafe { Value::erase(future.await) } })), Owns::MARK)
}

impl<T> Future for Pending<'_, T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        // SAFETY: the future in it has the output `T`.
        Pin::new(&mut self.get_mut().0).poll(context).map(|mut output| unsafe { output.take() })
    }
}

/// Tells the compiler that the borrow `'real` of the wrapped object is no longer than `'call`.
type Within<'real, 'call> = PhantomData<&'real &'call ()>;

impl<R: Send + Sync + 'static> Real<R> {
    /// For a `&self` method whose future borrows the object. `start` makes the call.
    pub fn hold<'call, T>(
        mut self: Box<Self>,
        start: impl for<'real> FnOnce(&'real R, Within<'real, 'call>) -> Pending<'real, T>,
    ) -> Pending<'call, T> {
        let object: *const R = self.get();
        // SAFETY: the object stays in place and shared while `self` lives, and `keep_access` drops
        // the future first. As `start` works for any `'real`, only the future can keep the borrow.
        let future = start(unsafe { &*object }, PhantomData);
        Pending(keep_access(future.0, self), Owns::MARK)
    }

    /// As `hold`, for a `&mut self` method.
    pub fn hold_mut<'call, T>(
        mut self: Box<Self>,
        start: impl for<'real> FnOnce(&'real mut R, Within<'real, 'call>) -> Pending<'real, T>,
    ) -> Pending<'call, T> {
        let object: *mut R = self.get_mut();
        // SAFETY: as in `hold`, and no other call reaches the object while `self` lives.
        let future = start(unsafe { &mut *object }, PhantomData);
        Pending(keep_access(future.0, self), Owns::MARK)
    }
}

/// Runs an `async` block up to its `pause`, so that the wrapped object is called when the fake is,
/// and not when the future is first polled.
pub fn begin<F: Future>(future: F) -> Pin<Box<F>> {
    let mut future = Box::pin(future);
    let first = future.as_mut().poll(&mut Context::from_waker(Waker::noop()));
    assert!(first.is_pending(), "A call did not pause. Regenerate the fakes.");
    future
}

/// An argument that a future must hold because the wrapped object got a reference to it, such as
/// the `&str` of an `impl AsRef<str>`. It is `Send + Sync` whatever the argument is.
pub struct Held<T>(Confined<'static>, Owns<T>, PhantomData<fn(T) -> T>);

impl<T> Held<T> {
    /// Ties the argument to this thread. It is leaked if another thread drops it.
    pub fn new(value: T) -> Self {
        // SAFETY: the type of `Self` has the lifetimes of `T`, and tells the drop check of them.
        Self(unsafe { Value::erase(value) }.confine_here(), Owns::MARK, PhantomData)
    }

    /// For an argument that may go to any thread.
    pub fn sendable(value: T) -> Self
    where
        T: Send,
    {
        // SAFETY: as in `new`, and it is `Send`.
        Self(unsafe { Value::erase(value).confine(Sharing::InTurns) }, Owns::MARK, PhantomData)
    }

    /// The argument. Panics if it is tied to another thread.
    pub fn get(&mut self) -> &mut T {
        // SAFETY: it was made as this very type, in which `Self` is invariant.
        unsafe { self.0.lend_mut() }
    }

    /// As `get`, but moves the argument out. Panics if that has been done.
    pub fn take(&mut self) -> T {
        // SAFETY: as in `get`.
        unsafe { self.0.take().take() }
    }
}
