//! Takes a call from its arguments to its answer.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;

use super::cancellation::{Tokens, cancel, has_cancelled_token};
use super::quiet::is_quiet;
use super::{Answer, Kept, Loss, Method, Outcome, Param, Record, Role, Timing};
use crate::dummies::{Nested, Parts, dummy_result};
use crate::erased::Value;
use crate::fakes::{Handle, State};
use crate::formatters::describe;
use crate::rules::{Choice, choose};

impl Handle {
    /// Records a call and answers it.
    pub fn call(&self, method: &'static Method, arguments: &mut [Value]) -> Outcome {
        let Some(answer) = self.state.answer(method, arguments) else {
            unreachable!("only object members go unanswered")
        };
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
        outcome.arguments = Some(Parts::taken_from(arguments));
    }
    outcome
}

/// A call on its way into the history. It gets there even if a constraint panics.
struct Unrecorded<'a> {
    state: &'a State,
    moment: u64,
    method: &'static Method,
    arguments: &'a mut [Value],
    is_due: bool,
}

impl Unrecorded<'_> {
    fn record(&mut self, may_move: bool) {
        if !self.is_due {
            return;
        }
        self.is_due = false;
        let keep = match self.state.options.keeps_arguments {
            true => Kept::new,
            false => |_: &Param, _: &mut Value, _| Kept::Lost(Loss::TurnedOff, Box::default()),
        };
        let (state, moment, method) = (self.state, self.moment, self.method);
        // Arguments are cloned before the lock is taken. Without optimization, collecting them
        // costs as much as all the rest of a short call.
        match (method.params, &mut *self.arguments) {
            ([], _) => _ = state.lock().history.push(moment, method),
            ([p], [a]) => {
                let a = keep(p, a, may_move);
                state.lock().history.push(moment, method).push(a);
            }
            ([p, q], [a, b]) => {
                let (a, b) = (keep(p, a, may_move), keep(q, b, may_move));
                let mut inner = state.lock();
                let arguments = inner.history.push(moment, method);
                arguments.push(a);
                arguments.push(b);
            }
            (params, all) => {
                let mut kept = Vec::with_capacity(params.len());
                while kept.len() < params.len() {
                    kept.push(keep(&params[kept.len()], &mut all[kept.len()], may_move));
                }
                state.lock().history.push(moment, method).append(&mut kept);
            }
        }
    }
}

impl Drop for Unrecorded<'_> {
    fn drop(&mut self) {
        // A second panic, from a `Clone`, must not leave this drop.
        if self.is_due {
            _ = panic::catch_unwind(AssertUnwindSafe(|| self.record(true)));
        }
    }
}

impl State {
    /// The answer to a call. An unconfigured object member has none.
    pub(crate) fn answer(
        self: &Arc<Self>,
        method: &'static Method,
        arguments: &mut [Value],
    ) -> Option<Answer> {
        let state: &State = self;
        let is_quiet = is_quiet();
        let mut call = Unrecorded {
            state,
            moment: Record::next_moment(),
            method,
            arguments,
            is_due: !is_quiet,
        };
        let rules = Arc::clone(&state.lock().rules);
        // The rule is chosen first only to learn whether the history can have the arguments
        // themselves. The call is recorded before anything else happens.
        let choice = choose(&rules, method, call.arguments, is_quiet);
        let is_refused = state.options.is_strict && !is_quiet && !method.is_object_member();
        let are_needed = match &choice {
            Some(choice) => choice.needs_arguments(),
            None => is_refused || state.wrapped.is_some() || method.reads_arguments(),
        };
        call.record(!are_needed);
        match choice {
            Some(choice) => Choice::play(choice, self, method, call.arguments),
            None if is_refused => self.refuse(method, call.arguments),
            None if state.wrapped.is_some() => state.forward(method, call.arguments),
            None => self.unconfigured(method, call.arguments),
        }
    }

    fn refuse(self: &Arc<Self>, method: &'static Method, arguments: &[Value]) -> Option<Answer> {
        let arguments_seen = method.peek_all(arguments);
        let call = method.show(&|at| describe(method.params[at].table, arguments_seen[at]));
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
                Answer::Fresh(result(&Handle::to(Arc::clone(self)), &method.peek_all(arguments)))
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
