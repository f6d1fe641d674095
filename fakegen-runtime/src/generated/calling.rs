//! The two ways into the engine: a call to a fake, and the start of a rule for one.

#![allow(unsafe_code)]

use super::Outcome;
use crate::constraints::Constraint;
use crate::engine::Handle;
use crate::erased::{Unchecked, Value};
use crate::fakes::ObjectCalls;
use crate::matching::Answer;
use crate::rules::{Call, Specification};
use crate::types::{Arguments, Method, Timing};

impl Handle {
    /// Records a call and answers it.
    #[track_caller]
    pub fn call(&self, method: &'static Method, arguments: &mut [Unchecked]) -> Outcome {
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments {
            values.push(argument.take());
        }
        self.outcome(method, &mut values)
    }

    /// As `call`.
    #[track_caller]
    pub(super) fn outcome(
        &self,
        method: &'static Method,
        values: &mut [Value<'static>],
    ) -> Outcome {
        let arguments = &mut arguments(method, values);
        match (method.timing, self.answer(arguments).expect(UNANSWERED)) {
            (Timing::AsyncFn, answer) => {
                Outcome::new(answer, Some(method)).holding(arguments.confine_owned())
            }
            (Timing::ReturnsFuture, Answer::Fresh(value)) => {
                Outcome::new(Answer::Waiting(method.returns.confine(value)), Some(method))
            }
            (_, answer) => Outcome::new(answer, Some(method)),
        }
    }

    /// As `call`, for a method that returns its answer at once and as it is.
    #[track_caller]
    pub(super) fn result(
        &self,
        method: &'static Method,
        values: &mut [Value<'static>],
    ) -> Value<'static> {
        match self.answer(&mut arguments(method, values)) {
            Some(Answer::Fresh(value)) => value,
            answer => answer.expect(UNANSWERED).into_value(),
        }
    }
}

const UNANSWERED: &str = "only object members go unanswered";

#[inline(always)]
fn arguments<'s>(
    method: &'static Method,
    values: &'s mut [Value<'static>],
) -> Arguments<'s, 'static> {
    // SAFETY: by promise 1 the values are as the method says. By promise 5 they and the answer end
    // in time, so any lifetime will do here: `Handle::answer` works for all.
    unsafe { Arguments::new(method, values) }
}

impl ObjectCalls {
    #[doc(hidden)]
    pub fn specify<A, R>(
        &self,
        method: &'static Method,
        arguments: &mut [Constraint],
    ) -> Call<A, R> {
        // SAFETY: promises 1 and 2.
        unsafe { Call::new(Specification::new(&self.0.state, Some(method), arguments)) }
    }
}
