//! What a rule can do, and how often.

#![allow(unsafe_code)]

use std::sync::{Arc, Mutex};
use std::task::Poll;

use super::{Async, Call, Cloned, Lends, Returns, Specification};
use crate::erased::{Cloner, Peek, Value};
use crate::matching::{Action, FaultPolicy};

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
    // SAFETY: it meets only the value that a rule was given as this `T`.
    const CLONE: Option<Cloner> = Some(unsafe { Cloner::of::<T>() });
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

/// # Safety
/// The value is an `R::Ok`, with those very lifetimes.
unsafe fn clone_into_ok<R: Fallible + 'static>(value: Peek<'_>) -> Value<'_>
where
    Cloned: Repeats<R::Ok>,
{
    let clone = <Cloned as Repeats<R::Ok>>::CLONE.expect("a cloned value has a cloner");
    // SAFETY: the caller's promise.
    Value::of(R::from_result(Ok(unsafe { clone.run(value).take() })))
}

impl Specification {
    #[track_caller]
    fn repeat(&mut self, value: Value<'static>, clone: Option<Cloner>) {
        self.refuse_stored(false);
        self.act(Action::Return(Arc::new(self.method().returns.confine(value)), clone));
    }

    /// # Safety
    /// The value is for the `Ok` of the method's result.
    #[inline]
    #[track_caller]
    unsafe fn repeat_ok(&mut self, value: Value<'static>, make: Cloner) {
        self.refuse_stored(false);
        // SAFETY: a `Result` owns its `Ok`.
        let value = unsafe { self.method().returns.confine_part(value) };
        self.act(Action::Derive(Arc::new(value), make));
    }

    #[inline]
    #[track_caller]
    fn hand_out(&mut self, values: Vec<Value<'static>>, is_error: bool) {
        self.refuse_stored(is_error);
        let result = self.method().returns;
        let values = values.into_iter().rev().map(|value| result.confine(value)).collect();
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
        // SAFETY: it borrows nothing. `Value::of` would be one more function for each type.
        let value = unsafe { Value::erase(value) };
        self.specification.repeat(value, <R::Reuse as Repeats<R::Value>>::CLONE);
        self
    }

    /// Returns `value` once. It need not be `Clone`.
    #[track_caller]
    pub fn returns_once(mut self, value: R::Value) -> Self {
        self.specification.hand_out(vec![Value::of(value)], false);
        self
    }

    /// Returns each value once, in order. After the last, older rules or the default answer.
    #[track_caller]
    pub fn returns_sequence(mut self, values: impl IntoIterator<Item = R::Value>) -> Self {
        self.specification.hand_out(values.into_iter().map(Value::of).collect(), false);
        self
    }

    /// Returns `Ok` with a clone of `value` every time. The error need not be `Clone`.
    #[track_caller]
    pub fn returns_ok(mut self, value: <R::Value as Fallible>::Ok) -> Self
    where
        R::Value: Fallible,
        Cloned: Repeats<<R::Value as Fallible>::Ok>,
    {
        // SAFETY: the value is an `Ok` of the result, and the only one that the function will meet.
        unsafe {
            self.specification.repeat_ok(Value::of(value), Cloner::new(clone_into_ok::<R::Value>))
        };
        self
    }

    /// Returns `Err` every time, with an error that `make` makes for each call.
    #[track_caller]
    pub fn fails_with(
        self,
        make: impl Fn() -> <R::Value as Fallible>::Err + Send + Sync + 'static,
    ) -> Self
    where
        R::Value: Fallible,
    {
        self.specification.refuse_stored(true);
        self.act(Action::Make(Arc::new(move || Value::of(R::Value::from_result(Err(make()))))))
    }

    /// Returns `Err` with `error`, once. For every call, use [`fails_with`](Self::fails_with).
    #[track_caller]
    pub fn returns_err(mut self, error: <R::Value as Fallible>::Err) -> Self
    where
        R::Value: Fallible,
    {
        self.specification.hand_out(vec![Value::of(R::Value::from_result(Err(error)))], true);
        self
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

    /// Records these calls without keeping or printing their arguments, whichever rule answers.
    ///
    /// It is for an `Arc` that must be let go, or a `Display` that takes a lock. Rules and
    /// expectations still see the arguments; assertions can use only `any()`.
    #[track_caller]
    pub fn forgets_arguments(mut self) -> Self {
        self.specification.forget_arguments();
        self
    }

    /// Exempts this rule from [`verify_rules_used`](crate::verify_rules_used) and from the setting
    /// `unused-rules = "deny"`. It suits a default that a helper gives to many tests.
    #[track_caller]
    pub fn may_go_unused(mut self) -> Self {
        self.specification.allow_unused();
        self
    }

    /// Lets the code carry on when [`fail_each_call`](crate::faults::fail_each_call) or
    /// `cargo fakegen faults` fails one of these calls, as it may for a cache or a log.
    #[track_caller]
    pub fn may_fail_unnoticed(mut self) -> Self {
        self.specification.set_fault_policy(FaultPolicy::MayGoUnnoticed);
        self
    }

    /// Keeps [`fail_each_call`](crate::faults::fail_each_call) and `cargo fakegen faults` from
    /// failing these calls.
    #[track_caller]
    pub fn never_fails(mut self) -> Self {
        self.specification.set_fault_policy(FaultPolicy::NeverFails);
        self
    }

    /// Limits the action to one call. It checks nothing: [`must_happen_once`](Self::must_happen_once)
    /// does.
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
    #[track_caller]
    #[must_use = "say what happens next"]
    pub fn then(mut self) -> Self {
        self.specification.next_step();
        self
    }
}
