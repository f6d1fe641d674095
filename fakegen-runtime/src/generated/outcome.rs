//! The answer to a call, on its way back to the generated method.

use std::fmt;
use std::future::Future;
use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use crate::erased::{Owns, Stored, Value};
use crate::matching::Answer;
use crate::types::{Method, Parts};

/// What a call came to. For an async method it is a future of itself.
///
/// Its lifetimes are `'static` in name only: promise 5 stands in for them.
pub struct Outcome {
    pub(super) answer: Answer<'static>,
    /// None where no call to a fake has made it.
    pub(super) method: Option<&'static Method>,
    /// The arguments of an `async fn`, which live until its future ends.
    arguments: Option<Parts<'static>>,
}

// SAFETY: only three things in it are not `Send + Sync`. A fresh value and the arguments of a
// provided body are taken before the generated method next yields, as `Handle::call` confines a
// value that is to wait. The arguments of an `async fn` are those of the future that holds this,
// which is `Send` only if they are.
unsafe impl Send for Outcome {}
// SAFETY: a shared reference to it gives no access to those.
unsafe impl Sync for Outcome {}

impl Outcome {
    #[inline(always)]
    pub(super) fn new(answer: Answer<'static>, method: &'static Method) -> Self {
        Self { answer, method: Some(method), arguments: None }
    }

    pub(super) fn of_no_call(answer: Answer<'static>) -> Self {
        Self { answer, method: None, arguments: None }
    }

    pub(super) fn holding(self, arguments: Parts<'static>) -> Self {
        Self { arguments: Some(arguments), ..self }
    }

    /// The result.
    #[track_caller]
    pub fn get<T>(mut self) -> T {
        // SAFETY: by promises 1 and 2, a stub or a wrapped object has made it for the signature's
        // lifetimes. By promise 3, one that was made as `'static` can stand for any shorter.
        unsafe { self.value().take() }
    }

    #[track_caller]
    pub(super) fn value(&mut self) -> &mut Value<'static> {
        if !matches!(self.answer, Answer::Fresh(_)) {
            self.answer = Answer::Fresh(mem::replace(&mut self.answer, Answer::Never).into_value());
        }
        let Answer::Fresh(value) = &mut self.answer else { unreachable!("it was just made so") };
        value
    }

    /// Whether the trait's own body is to run instead.
    pub fn is_base(&self) -> bool {
        matches!(self.answer, Answer::Base(_))
    }

    /// The next argument for the trait's own body.
    pub fn arg<T>(&mut self) -> T {
        match &mut self.answer {
            Answer::Base(arguments) => arguments.take(),
            _ => panic!("A fake's answer has no arguments. Regenerate the fakes."),
        }
    }

    /// Passes over the next argument, which stood for `original`.
    pub fn instead<T>(&mut self, original: T) -> T {
        if let Answer::Base(arguments) = &mut self.answer {
            arguments.next_value();
        }
        original
    }

    /// The outcome as a future that can be named.
    pub fn reply<T>(self) -> Reply<T> {
        Reply { outcome: self, _output: Owns::MARK }
    }
}

impl Future for Outcome {
    type Output = Self;

    #[inline]
    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self> {
        let this = self.get_mut();
        let answer = match &mut this.answer {
            Answer::Never => return Poll::Pending,
            Answer::Later(later) => Answer::Fresh(ready!(Pin::new(later).poll(context))),
            answer => mem::replace(answer, Answer::Never),
        };
        this.answer = Answer::Never;
        let answer = match answer {
            Answer::Deferred(work_out) => work_out(),
            answer => answer,
        };
        this.arguments = None;
        Poll::Ready(Self { answer, method: this.method, arguments: None })
    }
}

/// The future that a fake gives where its trait leaves the type open, as in `type Future`.
#[must_use = "futures do nothing unless you `.await` or poll them"]
pub struct Reply<T> {
    outcome: Outcome,
    _output: Owns<T>,
}

impl<T> Reply<T> {
    pub(super) fn ready(value: Stored) -> Self {
        Outcome::of_no_call(Answer::Waiting(value)).reply()
    }
}

impl<T> Future for Reply<T> {
    type Output = T;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<T> {
        Pin::new(&mut self.get_mut().outcome).poll(context).map(Outcome::get)
    }
}

impl<T> fmt::Debug for Reply<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Reply")
    }
}
