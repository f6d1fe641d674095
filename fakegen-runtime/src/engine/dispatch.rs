//! Takes a call from its arguments to its answer.

use std::mem;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, MutexGuard};

use super::cancellation::{Tokens, cancel, has_cancelled_token};
use super::failures::FailureKind;
use super::play::Choice;
use super::reporting::can_panic;
use super::state::Inner;
use super::{Handle, State};
use crate::dummies::{Nested, dummy_result};
use crate::erased::{Peek, Unchecked, Value};
use crate::formatters::describe;
use crate::history::{Arrival, Kept, Moment};
use crate::matching::{Answer, Rules, Violation};
use crate::messages;
use crate::process::{is_quiet, quietly};
use crate::types::{Arguments, Kind, Loss, Method, Role, Timing};

/// Works out the default result of a method from the fake and the arguments.
pub(crate) type Compute = fn(&Handle, &[Peek<'_>]) -> Unchecked;

/// A call on its way into the history. It gets there even if a constraint panics.
pub(super) struct Unrecorded<'c, 's, 'a> {
    state: &'c State,
    arguments: &'c mut Arguments<'s, 'a>,
    moment: Moment,
    is_due: bool,
    is_counted: bool,
    /// Why its arguments are not to be kept.
    loss: Option<Loss>,
}

impl<'c, 's, 'a> Unrecorded<'c, 's, 'a> {
    #[inline(always)]
    pub(super) fn new(
        state: &'c State,
        arguments: &'c mut Arguments<'s, 'a>,
        is_quiet: bool,
    ) -> Self {
        let loss = if state.options.keeps_arguments { None } else { Some(Loss::TurnedOff) };
        Self {
            state,
            arguments,
            moment: Moment::next(),
            is_due: !is_quiet,
            is_counted: false,
            loss,
        }
    }

    #[inline(always)]
    pub(super) fn forget_if_asked(&mut self, rules: &Rules) {
        if rules.forget(self.arguments, self.state) {
            self.loss = Some(Loss::Forgotten);
        }
    }

    /// Records it so that `verify_no_other_calls` passes over it.
    pub(super) fn record_as_expected(mut self) {
        self.is_counted = true;
        self.record(false);
    }

    pub(super) fn discard(mut self) {
        self.is_due = false;
    }

    fn keep(&mut self, at: usize, may_move: bool) -> Kept {
        match self.loss {
            None => Kept::new(self.arguments, at, may_move),
            Some(loss) => Kept::Lost(loss, None),
        }
    }

    fn record(&mut self, may_move: bool) {
        if !self.is_due {
            return;
        }
        self.is_due = false;
        let (moment, method, is_counted) = (self.moment, self.arguments.method(), self.is_counted);
        let call = Arrival { moment, method, is_counted };
        if let (None, true) = (self.loss, self.arguments.are_all_bytewise()) {
            let mut guard = self.state.lock();
            let inner = &mut *guard;
            inner.history.push_bytewise(call, self.arguments, may_move);
            if inner.waiters.is_empty() {
                return;
            }
            return wake_waiters(guard);
        }
        // Without optimization, collecting the arguments costs as much as the rest of a short call.
        match self.arguments.len() {
            1 => {
                let kept = &mut [self.keep(0, may_move)];
                self.push(call, kept);
            }
            2 => {
                let kept = &mut [self.keep(0, may_move), self.keep(1, may_move)];
                self.push(call, kept);
            }
            count => {
                let mut kept = Vec::with_capacity(count);
                while kept.len() < count {
                    kept.push(self.keep(kept.len(), may_move));
                }
                self.push(call, &mut kept);
            }
        }
    }

    fn push(&self, call: Arrival, kept: &mut [Kept]) {
        let mut guard = self.state.lock();
        let inner = &mut *guard;
        inner.history.push(call, kept);
        if !inner.waiters.is_empty() {
            wake_waiters(guard);
        }
    }

    /// The call as messages show it.
    pub(super) fn show(&self) -> String {
        let method = self.arguments.method();
        method.show(&|at| match self.loss {
            Some(Loss::Forgotten) => "<not kept>".into(),
            _ => describe(method.params[at].table, self.arguments.peek(at)),
        })
    }
}

/// A waker is the user's code, so the lock is given up first.
fn wake_waiters(mut inner: MutexGuard<'_, Inner>) {
    let waiters = mem::take(&mut inner.waiters);
    drop(inner);
    for waiter in waiters {
        waiter.wake();
    }
}

impl Drop for Unrecorded<'_, '_, '_> {
    #[inline(always)]
    fn drop(&mut self) {
        // A second panic, from a `Clone`, must not leave this drop.
        if self.is_due {
            _ = panic::catch_unwind(AssertUnwindSafe(|| self.record(true)));
        }
    }
}

impl Handle {
    /// Records a call and answers it. An unconfigured object member has no answer.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn answer<'a>(&self, arguments: &mut Arguments<'_, 'a>) -> Option<Answer<'a>> {
        let state: &State = &self.state;
        match &state.subject {
            Some(subject) if !is_quiet() && !arguments.method().is_object_member() => {
                self.answer_in_run(subject, arguments)
            }
            _ => self.answer_by_rules(arguments),
        }
    }

    #[track_caller]
    pub(super) fn answer_by_rules<'a>(
        &self,
        arguments: &mut Arguments<'_, 'a>,
    ) -> Option<Answer<'a>> {
        let (state, method): (&State, _) = (&self.state, arguments.method());
        let is_quiet = is_quiet();
        let mut call = Unrecorded::new(state, arguments, is_quiet);
        let (moment, shared) = (call.moment, state.rules());
        let rules: &Rules = &shared;
        call.forget_if_asked(rules);
        // The rule is chosen first only to learn whether the history can have the arguments
        // themselves. The call is recorded before anything else happens.
        let mut expected = None;
        if rules.has_expectation() && !is_quiet {
            match rules.count(call.arguments, state) {
                Some(Ok(rule)) => (expected, call.is_counted) = (Some(rule), true),
                Some(Err(violation)) => match state.excuse(&violation, rules) {
                    Some(rule) => (expected, call.is_counted) = (Some(rule), true),
                    None => return self.violate(&violation, call),
                },
                None => {}
            }
        }
        // Matches rather than methods of `Option`, each of which is a call without optimization.
        let (mut choice, mut captor) = (None, None);
        if let Some(rule) = expected {
            if let Some(step) = rule.claim(false) {
                choice = Some(Choice::of((rule, step)));
            }
            if rule.captures {
                captor = Some(rule);
            }
        }
        if choice.is_none() {
            if let Some(chosen) = rules.choose(call.arguments, state, is_quiet) {
                choice = Some(Choice::of(chosen));
            }
        }
        let are_needed = match &choice {
            Some(choice) => choice.needs_arguments(),
            None if state.is_strict()
                && !(is_quiet
                    || call.is_counted
                    || method.is_object_member()
                    || state.is_relaxed()) =>
            {
                return self.refuse(rules, call);
            }
            None => state.wraps() || method.reads_arguments(),
        };
        call.record(matches!((are_needed, captor), (false, None)));
        if let Some(captor) = captor {
            super::play::capture(captor, moment, call.arguments);
        }
        match choice {
            Some(choice) => {
                choice.play(self, if is_quiet { None } else { Some(moment) }, call.arguments)
            }
            None if state.wraps() => self.forward(call.arguments),
            None => self.unconfigured(call.arguments),
        }
    }

    #[track_caller]
    fn refuse<'a>(&self, rules: &Rules, call: Unrecorded<'_, '_, 'a>) -> Option<Answer<'a>> {
        let text = quietly(|| call.show()) + &self.state.on();
        let shown = if call.loss == Some(Loss::Forgotten) { None } else { Some(&*call.arguments) };
        let method = call.arguments.method();
        let message = quietly(|| messages::unconfigured_call(rules, method, &text, shown));
        self.fail(FailureKind::Refusal, text, &message, call)
    }

    #[track_caller]
    fn violate<'a>(&self, broken: &Violation, call: Unrecorded<'_, '_, 'a>) -> Option<Answer<'a>> {
        let message = quietly(|| messages::violation(broken, &call.show(), &self.state.on()));
        let kind = match broken {
            Violation::NoRoom(_) => FailureKind::ExtraCall,
            Violation::Early { .. } | Violation::Late { .. } => FailureKind::OutOfOrder,
        };
        self.fail(kind, message.clone(), &message, call)
    }

    /// Records the failure with `text`, and then panics with `message` if that is possible here.
    #[track_caller]
    fn fail<'a>(
        &self,
        kind: FailureKind,
        text: String,
        message: &str,
        mut call: Unrecorded<'_, '_, 'a>,
    ) -> Option<Answer<'a>> {
        let will_panic = can_panic();
        self.state.record_failure(kind, text, will_panic);
        call.record(false);
        if will_panic {
            panic!("{message}");
        }
        self.do_nothing(call.arguments)
    }

    #[track_caller]
    fn unconfigured<'a>(&self, arguments: &mut Arguments<'_, 'a>) -> Option<Answer<'a>> {
        let method = arguments.method();
        if method.cancelled.is_some() {
            let is_cancelled = has_cancelled_token(arguments);
            if method.timing == Timing::ReturnsFuture {
                let (tokens, state) = (Tokens::of(arguments), Arc::clone(&self.state));
                return Some(Answer::Deferred(Box::new(move || {
                    if is_cancelled || tokens.any_is_cancelled() {
                        return cancel(method);
                    }
                    Answer::Fresh(state.dummy(method, &mut Nested::default()))
                })));
            }
            if is_cancelled {
                return Some(cancel(method));
            }
        }
        match method.role {
            Role::Getter(property) => return Some(self.state.get(property, arguments)),
            Role::Setter(property) => self.state.set(property, arguments),
            _ => {}
        }
        self.do_nothing(arguments)
    }

    /// The answer of a call that has no effect.
    #[track_caller]
    pub(super) fn do_nothing<'a>(&self, arguments: &mut Arguments<'_, 'a>) -> Option<Answer<'a>> {
        let method = arguments.method();
        Some(match method.role {
            Role::ObjectMember => return None,
            Role::Computed(result) if arguments.first_taken().is_none() => {
                let result = result.get::<Compute>()(self, &arguments.peek_all());
                Answer::Fresh(result.into_value())
            }
            Role::AnswersItself if arguments.first_taken().is_none() => {
                Answer::Base(arguments.take_all())
            }
            // One dummy serves every call, as one field would in a real object.
            _ if method.lends && method.params.is_empty() => {
                self.state.get(method.alias, arguments)
            }
            // A new one for each `Instant::now()` would fill the memory.
            _ if matches!(method.returns.kind, Kind::Fake(kind) if kind.is_leaked_double)
                && method.params.is_empty() =>
            {
                self.state.get(method.alias, arguments)
            }
            _ => Answer::Fresh(self.state.dummy(method, &mut Nested::default())),
        })
    }
}

impl State {
    pub(super) fn try_dummy(
        self: &Arc<Self>,
        method: &Method,
        nested: &mut Nested,
    ) -> Result<Value<'static>, String> {
        let fixture = self.options.fixture.as_deref();
        dummy_result(self.typed().as_ref(), fixture, method, nested)
    }

    /// What an unconfigured call returns.
    #[track_caller]
    pub(super) fn dummy(self: &Arc<Self>, method: &Method, nested: &mut Nested) -> Value<'static> {
        match self.try_dummy(method, nested) {
            Ok(dummy) => dummy,
            Err(message) => panic!("{message}"),
        }
    }
}
