//! Keeps the failures whose panics may have been swallowed, and reports each once.

use std::any::Any;
use std::mem;
use std::thread;

use super::watch::Verdicts;
use super::{Cancelled, State};
use crate::erased::ThreadToken;
use crate::matching::{Rule, Witness};
use crate::messages;
use crate::process::{Fate, fate_of_a_panic, quietly};

/// A panic in a call to a fake.
pub(super) struct Failure {
    pub(super) kind: FailureKind,
    pub(super) text: String,
    pub(super) fate: Fate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FailureKind {
    /// By a strict fake. Its text is the call.
    Refusal,
    /// Of an expectation.
    Violation,
    Closure,
}

/// When a fake is asked for its failures.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Occasion {
    /// `verify`, or the drop of its last clone in the test.
    Verify,
    VerifyAll,
    /// Its last clone is dropped where a panic would be lost.
    DropElsewhere,
    /// The process ends, and the fake has not.
    Exit,
}

impl State {
    /// What would become of a panic of this fake's, here.
    pub(super) fn fate(&self) -> Fate {
        let is_maker = self.maker.0 == ThreadToken::current();
        fate_of_a_panic().unwrap_or(if is_maker { Fate::Caught } else { Fate::Lost })
    }

    /// Keeps a failure, and gives the fate of its panic.
    pub(super) fn keep_failure(&self, kind: FailureKind, text: String) -> Fate {
        let fate = self.fate();
        self.watch();
        self.lock().failures.push(Failure { kind, text, fate });
        fate
    }

    /// The messages of the failures that this occasion reports, and no later one will.
    pub(crate) fn take_failures(&self, occasion: Occasion) -> Vec<String> {
        let mut inner = self.lock();
        let (rules, history) = (inner.rules.clone(), inner.history.snapshot());
        let is_due = |failure: &Failure| match (occasion, failure.kind) {
            (Occasion::VerifyAll, _) => true,
            (_, FailureKind::Closure) => rules.has_expectation(),
            (Occasion::Verify, _) => true,
            // A test of a strict fake may catch its refusal, and never drop the fake.
            (Occasion::Exit, FailureKind::Refusal) => !failure.fate.reaches_the_test(),
            (Occasion::DropElsewhere | Occasion::Exit, _) => failure.fate != Fate::EndsTheTest,
        };
        let (due, rest): (Vec<_>, _) = mem::take(&mut inner.failures).into_iter().partition(is_due);
        inner.failures = rest;
        drop(inner);

        let (on, mut messages, mut refused) = (self.on(), Vec::new(), Vec::new());
        for Failure { kind, text, .. } in due {
            match kind {
                FailureKind::Refusal => refused.push(text),
                FailureKind::Violation => messages.push(messages::swallowed_violation(&text)),
                FailureKind::Closure => messages.push(text),
            }
        }
        if !refused.is_empty() {
            messages.push(messages::swallowed_calls(&refused, &on));
        }
        for rule in rules.all() {
            if let Some(expectation) = rule.expectation.as_ref().filter(|it| it.claim_failure()) {
                messages.push(messages::unmet(rule, &expectation.tally, &history, &on));
            }
        }
        messages
    }

    fn has_failure(&self) -> bool {
        let inner = self.lock();
        let mut expectations = inner.rules.all().iter().filter_map(|it| it.expectation.as_ref());
        !inner.failures.is_empty() || expectations.any(|it| it.is_failing())
    }

    /// Ends the watch on a fake that is being dropped. Gives the message to panic with, if a panic
    /// here would reach the test, and otherwise leaves the failures for the end of the process.
    pub(super) fn settle(&self) -> Option<String> {
        let ticket = self.lock().ticket.take()?;
        let (mut message, mut verdicts) = (None, Verdicts::default());
        if self.has_failure() {
            if !self.fate().reaches_the_test() {
                verdicts.for_exit = self.take_failures(Occasion::DropElsewhere);
            } else if !thread::panicking() {
                message = messages::all_of(&self.take_failures(Occasion::Verify));
            }
            let failures = mem::take(&mut self.lock().failures).into_iter();
            let closures = failures.filter(|it| it.kind == FailureKind::Closure);
            verdicts.on_request = closures.map(|it| it.text).collect();
        }
        ticket.hand_in(verdicts);
        message
    }
}

impl Witness for State {
    fn saw_panic(&self, rule: &Rule, payload: &(dyn Any + Send)) {
        let is_elsewhere = rule.author != ThreadToken::current() || !self.fate().reaches_the_test();
        if is_elsewhere && !payload.is::<Cancelled>() && !super::play::was_asked_for(payload) {
            let text = quietly(|| messages::closure_panic(rule, payload, &self.on()));
            self.keep_failure(FailureKind::Closure, text);
        }
    }
}
