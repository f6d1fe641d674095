//! The answer to a call, on its way back to the generated method.

use std::fmt;
use std::future::Future;
use std::marker::PhantomData;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};

use crate::dummies::Parts;
use crate::erased::{Later, Peek, Sharing, Value};

pub(crate) enum Answer {
    Fresh(Value),
    /// A value that a rule or a property goes on holding, and how to clone it if it can be.
    Stored(Arc<Value>, Option<fn(Peek<'_>) -> Value>),
    /// A dummy that the fake goes on holding and cannot clone, and how to make another like it.
    Sole(Arc<Value>, Box<dyn FnOnce() -> Value + Send + Sync>),
    Later(Box<Later>),
    /// Worked out when it is awaited, so that is where it panics.
    Deferred(Box<dyn FnOnce() -> Answer + Send + Sync>),
    Never,
    /// The trait's own body is to run, with these arguments.
    Base(Parts),
}

impl Answer {
    pub(crate) fn into_value(self) -> Value {
        match self {
            Self::Fresh(value) => value,
            Self::Stored(value, Some(clone)) => value.derive(clone),
            Self::Stored(value, None) => panic!(
                "A fake cannot give away or lend mutably a `{}` that it goes on holding, as the \
                 type is not `Clone`.\nConfigure the call with `returns_once` or `returns_lazily`.",
                value.key().name()
            ),
            Self::Sole(_, make) => make(),
            _ => panic!("A fake's answer does not fit its method. Regenerate the fakes."),
        }
    }
}

/// What a call came to. For an async method it is a future of itself.
pub struct Outcome {
    pub(super) answer: Answer,
    /// What is known of the result's type.
    pub(super) sharing: Sharing,
    /// The arguments of an `async fn`, which live until its future ends.
    pub(super) arguments: Option<Parts>,
}

impl Outcome {
    #[inline(always)]
    pub(crate) fn new(answer: Answer, sharing: Sharing) -> Self {
        Self { answer, sharing, arguments: None }
    }

    /// The result.
    pub fn get<T>(mut self) -> T {
        self.value().take()
    }

    fn value(&mut self) -> &mut Value {
        if !matches!(self.answer, Answer::Fresh(_)) {
            self.answer =
                Answer::Fresh(std::mem::replace(&mut self.answer, Answer::Never).into_value());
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
        Reply { outcome: self, output: PhantomData }
    }
}

impl Future for Outcome {
    type Output = Self;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self> {
        let this = self.get_mut();
        let answer = match &mut this.answer {
            Answer::Never => return Poll::Pending,
            Answer::Later(later) => Answer::Fresh(ready!(later.poll(context))),
            answer => std::mem::replace(answer, Answer::Never),
        };
        this.answer = Answer::Never;
        let answer = match answer {
            Answer::Deferred(work_out) => work_out(),
            answer => answer,
        };
        this.arguments = None;
        Poll::Ready(Self::new(answer, this.sharing))
    }
}

/// The future that a fake gives where its trait leaves the type open, as in `type Future`.
#[must_use = "futures do nothing unless you `.await` or poll them"]
pub struct Reply<T> {
    outcome: Outcome,
    output: PhantomData<fn() -> T>,
}

impl<T> Reply<T> {
    /// `value` must be bound.
    pub(crate) fn ready(value: Value) -> Self {
        Outcome::new(Answer::Fresh(value), Sharing::OneThread).reply()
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
