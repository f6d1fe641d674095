//! The answer to a call, on its way back to the generated method.

#![allow(unsafe_code)]

use std::fmt;
use std::future::Future;
use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use crate::erased::{Confined, Later, Owns, Stored, Value};
use crate::matching::Answer;
use crate::types::{Method, Parts};

/// An answer that is `Send + Sync`, as each value in it checks the thread that uses it.
type Confinement = Answer<'static, Confined<'static>, std::vec::IntoIter<Confined<'static>>>;

/// What a call came to. For an async method it is a future of itself.
///
/// Its lifetimes are `'static` in name only: promise 5 stands in for them.
pub struct Outcome {
    pub(super) answer: Confinement,
    /// None where no call to a fake has made it.
    pub(super) method: Option<&'static Method>,
    /// The arguments of an `async fn`, which live until its future ends.
    arguments: Vec<Confined<'static>>,
}

/// Generated code takes a fresh value, and the arguments of a provided body, before it next yields.
/// So it loses nothing if those stay on this thread.
fn confined(answer: Answer<'static>) -> Confinement {
    answer.convert(Value::confine_here, |mut arguments| {
        let mut all = Vec::with_capacity(arguments.remaining());
        while arguments.remaining() > 0 {
            all.push(arguments.next_value().confine_here());
        }
        all.into_iter()
    })
}

impl Outcome {
    pub(super) fn new(answer: Answer<'static>, method: Option<&'static Method>) -> Self {
        Self { answer: confined(answer), method, arguments: Vec::new() }
    }

    pub(super) fn holding(self, arguments: Vec<Confined<'static>>) -> Self {
        Self { arguments, ..self }
    }

    /// The result.
    #[track_caller]
    pub fn get<T>(self) -> T {
        // SAFETY: by promises 1 and 2, a stub or a wrapped object has made it for the signature's
        // lifetimes. By promise 3, one that was made as `'static` can stand for any shorter.
        unsafe { self.into_value().take() }
    }

    #[track_caller]
    pub(super) fn into_value(self) -> Value<'static> {
        match self.answer {
            Answer::Fresh(value) => value.release(),
            answer => answer.convert(Confined::release, |_| Parts::new(Vec::new())).into_value(),
        }
    }

    /// Whether the trait's own body is to run instead.
    pub fn is_base(&self) -> bool {
        matches!(self.answer, Answer::Base(_))
    }

    /// The next argument for the trait's own body.
    pub fn arg<T>(&mut self) -> T {
        // SAFETY: promise 6.
        unsafe { self.next_argument().take() }
    }

    /// Passes over the next argument, which stood for `original`.
    pub fn instead<T>(&mut self, original: T) -> T {
        self.next_argument();
        original
    }

    #[inline]
    fn next_argument(&mut self) -> Value<'static> {
        match &mut self.answer {
            Answer::Base(arguments) => arguments.next().map_or(Value::EMPTY, Confined::release),
            _ => panic!("A fake's answer has no arguments. Regenerate the fakes."),
        }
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
            Answer::Later(later) => {
                Answer::Fresh(ready!(Pin::new(later).poll(context)).confine_here())
            }
            answer => mem::replace(answer, Answer::Never),
        };
        this.answer = Answer::Never;
        let answer = match answer {
            Answer::Deferred(work_out) => confined(work_out()),
            answer => answer,
        };
        this.arguments = Vec::new();
        Poll::Ready(Self { answer, method: this.method, arguments: Vec::new() })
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
        Outcome::new(Answer::Waiting(value), None).reply()
    }
}

/// Gives a future that borrows nothing the type that a fake has for `type Future`.
pub fn reply<T: 'static>(future: impl Future<Output = T> + Send + 'static) -> Reply<T> {
    let later = Later::anywhere(Box::pin(async { Value::of(future.await) }));
    Outcome::new(Answer::Later(later), None).reply()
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
