//! What a rule can do, and how often.

use std::sync::{Arc, Mutex};
use std::task::Poll;

use super::rule::Action;
use super::{Async, Call, Cloned, Lends, Returns, Specification};
use crate::erased::{Peek, Value, erase};
use crate::probe;

type Cloner = fn(Peek<'_>) -> Value;

/// Holds for a way of reuse by which a `T` can answer any number of calls. Were it a trait of `T`
/// itself, the compiler would suggest borrowing in place of these notes.
#[diagnostic::on_unimplemented(
    message = "`{T}` is not `Clone`, so it cannot be returned from every call",
    label = "this answers every call, with a clone",
    note = "use `returns_once(value)` for one call, or `returns_lazily(|..| value)` to make one for each",
    note = "for a `Result` whose error is not `Clone`, use `returns_ok(value)` or `returns_err(error)`; if its `Ok` is not either, `returns_once(Ok(value))`"
)]
pub trait Repeats<T> {
    #[doc(hidden)]
    const CLONE: Option<Cloner>;
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Repeats<T> for Cloned {
    const CLONE: Option<Cloner> = Some(probe::clone::<T>);
}

#[diagnostic::do_not_recommend]
impl<T> Repeats<T> for Lends<()> {
    const CLONE: Option<Cloner> = None;
}

/// A `Result`, or a `Poll` of one.
#[diagnostic::on_unimplemented(
    message = "the method returns `{Self}`, which is not a `Result`",
    note = "use `returns(value)`"
)]
pub trait Fallible {
    /// The type in `Ok`.
    type Ok;
    /// The type in `Err`.
    type Err;

    #[doc(hidden)]
    fn from_result(result: Result<Self::Ok, Self::Err>) -> Self;
}

impl<T, E> Fallible for Result<T, E> {
    type Ok = T;
    type Err = E;

    fn from_result(result: Self) -> Self {
        result
    }
}

impl<T, E> Fallible for Poll<Result<T, E>> {
    type Ok = T;
    type Err = E;

    fn from_result(result: Result<T, E>) -> Self {
        Self::Ready(result)
    }
}

fn clone_into_ok<R: Fallible>(value: Peek<'_>) -> Value
where
    Cloned: Repeats<R::Ok>,
{
    let clone = <Cloned as Repeats<R::Ok>>::CLONE.expect("a cloned value has a cloner");
    erase(R::from_result(Ok(clone(value).take())))
}

impl Specification {
    #[track_caller]
    fn repeat(&mut self, value: Value, clone: Option<Cloner>) {
        self.act(Action::Return(Arc::new(value.bound(self.result().best_sharing())), clone));
    }

    #[track_caller]
    fn repeat_ok(&mut self, value: Value, make: Cloner) {
        let sharing = self.result().sharing_of_part(value.key());
        self.act(Action::Derive(Arc::new(value.bound(sharing)), make));
    }

    #[track_caller]
    fn hand_out(&mut self, values: Vec<Value>) {
        let sharing = self.result().best_sharing();
        let values = values.into_iter().rev().map(|value| value.bound(sharing)).collect();
        self.act(Action::Hand(Arc::new(Mutex::new(values))));
    }
}

impl<A, R: Returns> Call<A, R> {
    /// Returns a clone of `value` every time.
    ///
    /// An async method takes the awaited value. A method that lends takes the owned one: a
    /// `String` for `&str`, an `Option<String>` for `Option<&str>`.
    #[track_caller]
    pub fn returns(mut self, value: R::Value) -> Self
    where
        R::Reuse: Repeats<R::Value>,
    {
        self.specification.repeat(erase(value), <R::Reuse as Repeats<R::Value>>::CLONE);
        self
    }

    /// Returns `value` once. It need not be `Clone`.
    #[track_caller]
    pub fn returns_once(mut self, value: R::Value) -> Self {
        self.specification.hand_out(vec![erase(value)]);
        self
    }

    /// Returns each value once, in order. After the last, older rules or the default answer.
    #[track_caller]
    pub fn returns_sequence(mut self, values: impl IntoIterator<Item = R::Value>) -> Self {
        self.specification.hand_out(values.into_iter().map(erase).collect());
        self
    }

    /// Returns `Ok` with a clone of `value` every time. The error need not be `Clone`.
    #[track_caller]
    pub fn returns_ok(mut self, value: <R::Value as Fallible>::Ok) -> Self
    where
        R::Value: Fallible,
        Cloned: Repeats<<R::Value as Fallible>::Ok>,
    {
        self.specification.repeat_ok(erase(value), clone_into_ok::<R::Value>);
        self
    }

    /// Returns `Err` with `error`, once.
    #[track_caller]
    pub fn returns_err(self, error: <R::Value as Fallible>::Err) -> Self
    where
        R::Value: Fallible,
    {
        self.returns_once(Fallible::from_result(Err(error)))
    }
}

impl<A, R> Call<A, Async<R>> {
    /// Returns a future that never finishes, for testing time-outs.
    #[track_caller]
    pub fn never_completes(self) -> Self {
        self.act(Action::Never)
    }
}

impl<A, R> Call<A, R> {
    #[track_caller]
    pub(super) fn act(mut self, action: Action) -> Self {
        self.specification.act(action);
        self
    }

    /// Answers with a dummy and has no other effect. On a strict fake, this allows the call.
    #[track_caller]
    pub fn does_nothing(self) -> Self {
        self.act(Action::Nothing)
    }

    /// Panics with this message. An async method does so when it is awaited.
    #[track_caller]
    pub fn panics(self, message: impl Into<String>) -> Self {
        self.act(Action::Panic(message.into().into()))
    }

    /// Runs the body that the trait provides. Its calls on `self` come back to the fake.
    #[track_caller]
    pub fn calls_base_method(self) -> Self {
        self.act(Action::Base)
    }

    /// Passes the call on to the object that the fake wraps.
    #[track_caller]
    pub fn calls_wrapped(self) -> Self {
        self.act(Action::Wrapped)
    }

    /// Limits the action to one call.
    #[track_caller]
    pub fn once(self) -> Self {
        self.times(1)
    }

    /// Limits the action to two calls.
    #[track_caller]
    pub fn twice(self) -> Self {
        self.times(2)
    }

    /// Limits the action to this many calls, exactly so across threads.
    #[track_caller]
    pub fn times(mut self, calls: usize) -> Self {
        self.specification.limit(calls);
        self
    }

    /// Starts the action for the calls after these. An action with no limit gets one call.
    #[must_use = "say what happens next"]
    pub fn then(mut self) -> Self {
        self.specification.next_step();
        self
    }
}
