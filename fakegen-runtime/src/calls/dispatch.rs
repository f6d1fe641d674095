//! Takes a call from its arguments to its answer.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::cancellation::{Tokens, cancel, has_cancelled_token};
use super::quiet::is_quiet;
use super::{Answer, Kept, Loss, Method, Outcome, Record, Role, Timing};
use crate::dummies::{Nested, dummy_result};
use crate::erased::Value;
use crate::fakes::{Handle, State};
use crate::formatters::describe;
use crate::rules::{Choice, choose};

impl Handle {
    /// Records a call and answers it.
    pub fn call(&self, method: &'static Method, arguments: &mut [Value]) -> Outcome {
        let answer =
            self.state.answer(method, arguments).expect("only object members go unanswered");
        let Timing::Now = method.timing else { return awaitable(method, answer, arguments) };
        Outcome::new(answer, method.returns.best_sharing())
    }
}

/// An answer that waits in a future may move to another thread with it.
fn awaitable(method: &Method, answer: Answer, arguments: &mut [Value]) -> Outcome {
    let sharing = method.returns.best_sharing();
    let answer = match answer {
        Answer::Fresh(value) if method.timing == Timing::ReturnsFuture => {
            Answer::Fresh(value.bound(sharing))
        }
        answer => answer,
    };
    let mut outcome = Outcome::new(answer, sharing);
    if method.timing == Timing::AsyncFn {
        outcome.arguments = arguments.iter_mut().map(Value::detach).collect();
    }
    outcome
}

impl State {
    /// The answer to a call. An unconfigured object member has none.
    pub(crate) fn answer(
        self: &Arc<Self>,
        method: &'static Method,
        arguments: &mut [Value],
    ) -> Option<Answer> {
        let moment = Record::next_moment();
        let is_quiet = is_quiet();
        let rules = Arc::clone(&self.lock().rules);
        // The rule is chosen first only to learn whether the history can have the arguments
        // themselves. The call is recorded before anything else happens, even if a constraint
        // panics.
        let choice =
            panic::catch_unwind(AssertUnwindSafe(|| choose(&rules, method, arguments, is_quiet)));
        let is_refused = self.options.is_strict && !is_quiet && !method.is_object_member();
        if !is_quiet {
            let are_needed = match &choice {
                Ok(Some(choice)) => choice.needs_arguments(),
                _ => is_refused || self.wrapped.is_some() || method.reads_arguments(),
            };
            self.record(moment, method, arguments, !are_needed);
        }
        match choice {
            Ok(Some(choice)) => Choice::play(choice, self, method, arguments),
            Ok(None) if is_refused => self.refuse(method, arguments),
            Ok(None) if self.wrapped.is_some() => self.forward(method, arguments),
            Ok(None) => self.unconfigured(method, arguments),
            Err(panic) => panic::resume_unwind(panic),
        }
    }

    #[inline(always)]
    fn record(
        &self,
        moment: u64,
        method: &'static Method,
        arguments: &mut [Value],
        may_move: bool,
    ) {
        let count = arguments.len();
        let mut kept = if count == 0 { Vec::new() } else { Vec::with_capacity(count) };
        let mut index = 0;
        while index < count {
            kept.push(if self.options.keeps_arguments {
                Kept::new(&method.params[index], &mut arguments[index], may_move)
            } else {
                Kept::Lost(Loss::TurnedOff, Box::default())
            });
            index += 1;
        }
        self.lock().history.push(Record { moment, method, arguments: kept });
    }

    fn refuse(self: &Arc<Self>, method: &'static Method, arguments: &[Value]) -> Option<Answer> {
        let pairs = method.params.iter().zip(arguments);
        let call = method.show(pairs.map(|(param, it)| describe(param.table, param.peek(it))));
        let message = crate::assertions::unconfigured_call(self, method, &call);
        self.lock().refused.push(call);
        // A second panic, from a `Drop` that runs as a test fails, would abort every test.
        assert!(std::thread::panicking(), "{message}");
        self.do_nothing(method, arguments)
    }

    fn unconfigured(
        self: &Arc<Self>,
        method: &'static Method,
        arguments: &mut [Value],
    ) -> Option<Answer> {
        if method.cancelled.is_some() {
            let is_cancelled = has_cancelled_token(method, arguments);
            if method.timing == Timing::ReturnsFuture {
                let tokens = Tokens::of(method, arguments);
                let state = Arc::clone(self);
                return Some(Answer::Deferred(Box::new(move || {
                    if is_cancelled || tokens.any_is_cancelled() {
                        return cancel(method);
                    }
                    Answer::Fresh(dummy_result(&state, method, &mut Nested::default()))
                })));
            }
            if is_cancelled {
                return Some(cancel(method));
            }
        }
        match method.role {
            Role::Getter(property) => return Some(self.get(property, method, arguments)),
            Role::Setter(property) => self.set(property, method, arguments),
            _ => {}
        }
        self.do_nothing(method, arguments)
    }

    /// The answer of a call that has no effect.
    pub(crate) fn do_nothing(
        self: &Arc<Self>,
        method: &'static Method,
        arguments: &[Value],
    ) -> Option<Answer> {
        Some(match method.role {
            Role::ObjectMember => return None,
            Role::Computed(result) if !arguments.iter().any(Value::is_empty) => {
                let pairs = method.params.iter().zip(arguments);
                let arguments: Vec<_> = pairs.map(|(it, value)| it.peek(value)).collect();
                Answer::Fresh(result(&Handle::to(Arc::clone(self)), &arguments))
            }
            // One dummy serves every call, as one field would in a real object.
            _ if method.lends && method.params.is_empty() => self.get(method.alias, method, &[]),
            _ => Answer::Fresh(dummy_result(self, method, &mut Nested::default())),
        })
    }
}

impl Method {
    /// Whether its default behaviour looks at its arguments.
    #[inline(always)]
    pub(crate) fn reads_arguments(&self) -> bool {
        !matches!(self.role, Role::Plain) || self.cancelled.is_some()
    }
}
