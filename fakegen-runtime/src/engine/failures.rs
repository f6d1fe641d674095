//! Records each failure of a fake before it panics, with the test that the failure belongs to.

use std::any::Any;
use std::mem;
use std::sync::Arc;

use super::reporting::is_seen_by_its_test;
use super::{Cancelled, State};
use crate::matching::{Rule, Witness};
use crate::messages;
use crate::process::{Owner, ThreadRole, quietly};

#[derive(Clone)]
pub(crate) struct Failure {
    pub(super) kind: FailureKind,
    pub(super) text: String,
    pub(super) owner: Arc<Owner>,
    /// Its panic was raised in its test's own code, so the test has either failed or caught it.
    pub(super) was_seen: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FailureKind {
    /// A strict fake got a call that no rule answers. The failure's text is that call.
    Refusal,
    /// A call was forbidden, or was one too many.
    ExtraCall,
    OutOfOrder,
    /// A closure in a rule panicked, on a fake that has an expectation.
    Closure,
    /// A closure in a rule panicked, on a fake that has no expectation.
    ClosureOfAStub,
    Unmet,
    /// An expectation is unmet, and a call has broken its order.
    UnmetInBrokenOrder,
    /// Only with `unused-rules = "deny"`.
    UnusedRule,
}

/// Picks the failures to take. It is asked before a failure's text is written.
pub(super) type IsDue<'a> = &'a dyn Fn(&Failure) -> bool;

impl State {
    /// The owner of a failure that `actor` has caused, by a call or by writing a rule.
    ///
    /// It is the fake's maker, unless that is not the actor's test, as when several tests use one
    /// fake in a `static`. Statics also last longer than a `Scope`, which owns the rules that it adds.
    fn owner_for(&self, actor: &Arc<Owner>) -> Arc<Owner> {
        let is_actors = match actor.token() == self.maker.token() {
            true => self.own_type.is_none(),
            false => actor.is_test(),
        };
        Arc::clone(if is_actors { actor } else { &self.maker })
    }

    /// A worker's failure belongs to the test that configured the fake last.
    fn owner_of_this_call(&self) -> Arc<Owner> {
        let caller = Owner::current();
        let owner = match self.rules().all().last() {
            Some(rule) if !self.maker.is_this_thread() && !caller.is_test() => {
                self.owner_for(&rule.author)
            }
            _ => self.owner_for(&caller),
        };
        // A `should_panic` test that has ended cannot excuse a call that another test may have caused.
        let is_over = !owner.is_this_thread() && owner.innermost_open().has_ended();
        if is_over && owner.role() == ThreadRole::ShouldPanicTest { caller } else { owner }
    }

    /// Records the failure of a call, which is about to panic unless `will_panic` is false.
    pub(super) fn record_failure(&self, kind: FailureKind, text: String, will_panic: bool) {
        let owner = self.owner_of_this_call();
        let was_seen = will_panic && is_seen_by_its_test(&owner);
        // The panic of a closure is the test's own, so it is only kept where it could be lost.
        if kind == FailureKind::Closure && was_seen && !owner.is_in_open_scope() {
            return;
        }
        self.watch(&owner);
        self.lock().failures.push(Failure { kind, text, owner, was_seen });
    }

    /// Takes the failures that are due, so that no later check reports them again.
    pub(super) fn take_failures(&self, is_due: IsDue<'_>) -> Vec<Failure> {
        let mut inner = self.lock();
        let (rules, recorded) = (Arc::clone(&inner.rules), mem::take(&mut inner.failures));
        drop(inner);
        let (mut due, mut rest) = (Vec::new(), Vec::new());
        for mut failure in recorded {
            if let FailureKind::Closure | FailureKind::ClosureOfAStub = failure.kind {
                failure.kind = match rules.has_expectation() {
                    true => FailureKind::Closure,
                    false => FailureKind::ClosureOfAStub,
                };
            }
            if is_due(&failure) { due.push(failure) } else { rest.push(failure) }
        }
        if !rest.is_empty() {
            let mut inner = self.lock();
            rest.append(&mut inner.failures);
            inner.failures = rest;
        }
        for rule in rules.all() {
            due.extend(self.take_failure_of(rule, is_due));
        }
        due
    }

    fn take_failure_of(&self, rule: &Rule, is_due: IsDue<'_>) -> Option<Failure> {
        let kind = match &rule.expectation {
            _ if self.is_relaxed() => return None,
            Some(expectation) if expectation.is_unmet() => match expectation.is_in_broken_order() {
                true => FailureKind::UnmetInBrokenOrder,
                false => FailureKind::Unmet,
            },
            _ if self.options.denies_unused_rules && messages::misuse_of(rule).is_some() => {
                FailureKind::UnusedRule
            }
            _ => return None,
        };
        let owner = self.owner_for(&rule.author);
        let mut failure = Failure { kind, text: String::new(), owner, was_seen: false };
        if !is_due(&failure) || !rule.claim_report() {
            return None;
        }
        failure.text = match &rule.expectation {
            Some(expectation) if kind != FailureKind::UnusedRule => {
                messages::unmet(rule, &expectation.tally, &self.snapshot(), &self.on())
            }
            _ => quietly(|| messages::denied_unused_rule(rule, &self.on())),
        };
        Some(failure)
    }
}

impl Witness for State {
    fn saw_panic(&self, rule: &Rule, payload: &(dyn Any + Send)) {
        if !payload.is::<Cancelled>() && !super::play::was_asked_for(payload) {
            let text = quietly(|| messages::closure_panic(rule, payload, &self.on()));
            self.record_failure(FailureKind::Closure, text, true);
        }
    }
}

/// One message for these failures, if there are any.
pub(super) fn message_of(failures: &[Failure]) -> Option<String> {
    let (mut of_calls, mut refused, mut of_rules) = (Vec::new(), Vec::new(), Vec::new());
    for Failure { kind, text, .. } in failures {
        match kind {
            FailureKind::Refusal => refused.push(text.clone()),
            FailureKind::ExtraCall | FailureKind::OutOfOrder => {
                of_calls.push(messages::swallowed_violation(text));
            }
            FailureKind::Closure | FailureKind::ClosureOfAStub => of_calls.push(text.clone()),
            FailureKind::Unmet | FailureKind::UnmetInBrokenOrder | FailureKind::UnusedRule => {
                of_rules.push(text.clone());
            }
        }
    }
    if !refused.is_empty() {
        of_calls.push(messages::swallowed_calls(&refused));
    }
    of_calls.append(&mut of_rules);
    messages::all_of(&of_calls)
}
