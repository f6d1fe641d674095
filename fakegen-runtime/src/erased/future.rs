//! A future of any type, with a value of any type as its output.

use std::future::Future;
use std::pin::Pin;
use std::task::{Context, Poll};

use super::{Sharing, Value, erase};

type Boxed<'a> = Pin<Box<dyn Future<Output = Value> + 'a>>;

/// An answer that has to be awaited.
pub(crate) struct Later {
    // Declared first, so dropped before what it borrows from.
    future: Value,
    /// What the future borrows from, or what must live until it ends.
    held: Vec<Box<dyn Send + Sync>>,
}

impl Later {
    /// `sharing` must be true of the future, and what it borrows must outlive this.
    pub(crate) fn new(future: Boxed<'_>, sharing: Sharing) -> Self {
        Self { future: erase(future).bound(sharing), held: Vec::new() }
    }

    pub(crate) fn hold(&mut self, what: Box<dyn Send + Sync>) {
        self.held.push(what);
    }

    pub(crate) fn poll(&mut self, context: &mut Context<'_>) -> Poll<Value> {
        self.future.lend_mut_as::<Boxed<'_>, Boxed<'_>>().as_mut().poll(context)
    }
}
