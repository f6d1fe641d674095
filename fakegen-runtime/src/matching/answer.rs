//! What a call comes to.

use std::sync::Arc;

use crate::erased::{Cloner, Confined, Later, Stored, Value};
use crate::types::{AnyFake, Parts};

type Make<T> = Box<dyn FnOnce() -> T + Send + Sync>;

/// The answer to a call. All that it borrows lasts for `'a`.
pub(crate) enum Answer<'a> {
    Fresh(Value<'a>),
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
    Base(Parts<'a>),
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
