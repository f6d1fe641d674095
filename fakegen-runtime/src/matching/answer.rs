//! What a call comes to.

use std::any::Any;
use std::sync::Arc;

use crate::erased::{Cloner, Confined, Later, Stored, Value};
use crate::types::{AnyFake, Parts};

type Make<T> = Box<dyn FnOnce() -> T + Send + Sync>;

/// The answer to a call. All that it borrows lasts for `'a`.
///
/// `V` and `P` hold the only parts that are not `Send + Sync`, so that an answer which waits in a
/// future can have other types for them.
pub(crate) enum Answer<'a, V = Value<'a>, P = Parts<'a>> {
    Fresh(V),
    /// A fresh value in a future, which may move to another thread.
    Waiting(Confined<'a>),
    /// A value that a rule or a property goes on holding, and how to clone it if it can be.
    Stored(Arc<Stored>, Option<Cloner>),
    /// A dummy that the fake goes on holding and cannot clone, and how to make another like it.
    Sole(Arc<Stored>, Make<Result<Value<'static>, String>>),
    /// A value in which each `()` stands for a reference to this other fake.
    Around(Box<(Stored, AnyFake)>),
    Later(Later<'a>),
    /// Worked out when it is awaited, so that is where it panics.
    Deferred(Make<Answer<'static>>),
    Never,
    /// The trait's own body is to run, with these arguments.
    Base(P),
    /// Generated code is to call the wrapped object, with what this `WrappedCall` holds.
    Wrapped(Box<dyn Any + Send + Sync>),
}

impl<'a, V, P> Answer<'a, V, P> {
    /// The same answer with other types for a fresh value and for the arguments of a provided body.
    pub(crate) fn convert<W, Q>(
        self,
        value: impl FnOnce(V) -> W,
        arguments: impl FnOnce(P) -> Q,
    ) -> Answer<'a, W, Q> {
        match self {
            Self::Fresh(fresh) => Answer::Fresh(value(fresh)),
            Self::Base(all) => Answer::Base(arguments(all)),
            Self::Waiting(value) => Answer::Waiting(value),
            Self::Stored(value, clone) => Answer::Stored(value, clone),
            Self::Sole(value, make) => Answer::Sole(value, make),
            Self::Around(around) => Answer::Around(around),
            Self::Later(later) => Answer::Later(later),
            Self::Deferred(make) => Answer::Deferred(make),
            Self::Never => Answer::Never,
            Self::Wrapped(call) => Answer::Wrapped(call),
        }
    }
}

impl<'a> Answer<'a> {
    #[track_caller]
    pub(crate) fn into_value(self) -> Value<'a> {
        match self {
            Self::Fresh(value) => value,
            Self::Waiting(value) => value.release(),
            Self::Stored(value, Some(clone)) => value.derive(clone),
            Self::Stored(value, None) => panic!(
                "A fake cannot give away or lend mutably a `{}` that it goes on holding, as the \
                 type is not `Clone`.\nConfigure the call with `returns_once` or `returns_lazily`.",
                value.key().name()
            ),
            Self::Sole(_, make) => match make() {
                Ok(value) => value,
                Err(message) => panic!("{message}"),
            },
            _ => panic!("A fake's answer does not fit its method. Regenerate the fakes."),
        }
    }
}
