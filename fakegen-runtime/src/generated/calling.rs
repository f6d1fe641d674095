//! The two ways into the engine: a call to a fake, and the start of a rule for one.

use super::Outcome;
use crate::constraints::Constraint;
use crate::engine::Handle;
use crate::erased::Unchecked;
use crate::fakes::ObjectCalls;
use crate::matching::Answer;
use crate::rules::{Call, Specification};
use crate::types::{Arguments, Method, Timing};

impl Handle {
    /// Records a call and answers it.
    #[track_caller]
    pub fn call(&self, method: &'static Method, arguments: &mut [Unchecked]) -> Outcome {
        // SAFETY: by promise 1 the values are as the method says. By promise 5 they and the answer
        // end in time, so any lifetime will do here: `answer` works for all.
        let arguments: &mut Arguments<'_, 'static> =
            &mut unsafe { Arguments::new(method, Unchecked::vouch_all(arguments)) };
        let Some(answer) = self.answer(arguments) else {
            unreachable!("only object members go unanswered")
        };
        match (method.timing, answer) {
            (Timing::AsyncFn, answer) => Outcome::new(answer, method).holding(arguments.take_all()),
            (Timing::ReturnsFuture, Answer::Fresh(value)) => {
                Outcome::new(Answer::Waiting(method.returns.confine(value)), method)
            }
            (_, answer) => Outcome::new(answer, method),
        }
    }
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
