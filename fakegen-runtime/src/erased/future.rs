//! A future of any type, with a value of any type as its output.

#![allow(unsafe_code)]

use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Poll};

use super::{Confined, Sharing, Value};

type Boxed<'a> = Pin<Box<dyn Future<Output = Value<'a>> + 'a>>;

/// An answer that has to be awaited. All that it borrows lasts for `'a`.
pub(crate) struct Later<'a>(Confined<'a>);

impl<'a> Later<'a> {
    /// For a future that only this thread may poll.
    pub(crate) fn here(future: Boxed<'a>) -> Self {
        // SAFETY: that much is true of every future.
        unsafe { Self::new(future, Sharing::OneThread) }
    }

    pub(crate) fn anywhere(future: Pin<Box<dyn Future<Output = Value<'a>> + Send + 'a>>) -> Self {
        // SAFETY: the future is `Send`.
        unsafe { Self::new(future, Sharing::InTurns) }
    }

    /// # Safety
    /// The future allows this much sharing.
    unsafe fn new(future: Boxed<'a>, sharing: Sharing) -> Self {
        // SAFETY: its type says that the future lasts for `'a`.
        Self(unsafe { Value::erase(future).confine(sharing) })
    }
}

impl<'a> Future for Later<'a> {
    type Output = Value<'a>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Value<'a>> {
        // SAFETY: `new` put in a box of this type, at `'a` or a longer lifetime, and the box is
        // not replaced.
        unsafe { self.get_mut().0.lend_mut::<Boxed<'a>>() }.as_mut().poll(context)
    }
}
