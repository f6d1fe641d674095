//! Answers a call to a fake that is a part of a run, in which one call is failed or cancelled.

use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;
use std::thread;

use super::dispatch::Unrecorded;
use super::{Handle, State};
use crate::dummies::failed_result;
use crate::erased::{Later, ThreadToken};
use crate::injection::{Event, FaultKind, Handling, RETRY_LIMIT, Run, Subject};
use crate::matching::{Answer, FaultPolicy, Rule, Rules, Violation};
use crate::process::{lock, quietly};
use crate::types::{Arguments, Method, Timing};

struct NotesPanic<'r>(&'r Run, bool);

impl Drop for NotesPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() && !self.1 {
            self.0.note_panic_in_fake();
        }
    }
}

impl Handle {
    #[track_caller]
    pub(super) fn answer_in_run<'a>(
        &self,
        subject: &Subject,
        arguments: &mut Arguments<'_, 'a>,
    ) -> Option<Answer<'a>> {
        let (run, method, rules) = (&subject.run, arguments.method(), self.state.rules());
        // A fake that this call returns is a part of the run too, on whichever thread it is made.
        let (_entered, _notes) = (run.enter(), NotesPanic(run, thread::panicking()));
        let id = subject.next_call(method);
        let fault = run.fault.as_ref().filter(|fault| fault.hits(&id));
        if fault.is_some_and(|fault| id.earlier - fault.call.earlier >= RETRY_LIMIT) {
            run.give_up(method);
        }
        let (mut policy, mut failed) = (FaultPolicy::MustBeNoticed, None);
        if run.fault.is_none() || fault.is_some() {
            policy = rules.fault_policy(arguments, &*self.state);
            if policy != FaultPolicy::NeverFails || run.kind == FaultKind::Cancellation {
                failed = quietly(|| faulted(run, method));
            }
        }
        let is_forbidden = failed.is_some() && rules.forbid(arguments, &*self.state);
        let mut call = Unrecorded::new(&self.state, arguments, false);
        call.forget_if_asked(&rules);
        let (handling, answer) = match failed {
            Some(Ok(answer)) if fault.is_some() && !is_forbidden => {
                (Handling::Faulted, Some(answer))
            }
            Some(Ok(_)) if fault.is_none() => (Handling::Candidate, None),
            Some(Err(reason)) => (Handling::NotTried(reason), None),
            _ => (Handling::Answered, None),
        };
        let text = quietly(|| call.show()) + &self.state.on();
        let (thread, may_go_unnoticed) =
            (ThreadToken::current(), policy == FaultPolicy::MayGoUnnoticed);
        run.record(Event { id, method, text, thread, handling, may_go_unnoticed });
        // The failed call uses up no rule, so a retry gets the answer that the test has prepared.
        if answer.is_some() {
            call.record_as_expected();
            return answer;
        }
        call.discard();
        let answer = self.answer_by_rules(arguments);
        if let (Some(Answer::Fresh(value)), Some(fallible)) = (&answer, &method.returns.fallible) {
            if value.key().is(method.returns.key) && (fallible.is_err)(value.peek()) {
                run.note_error();
            }
        }
        answer
    }
}

/// The answer with the run's kind of fault, or why there is none. `None` if the call is not of the kind.
fn faulted(run: &Arc<Run>, method: &Method) -> Option<Result<Answer<'static>, String>> {
    if run.kind == FaultKind::Error {
        return Some(failed_result(method)?.map(Answer::Fresh));
    }
    if method.timing == Timing::Now || lock(&run.log).polling != Some(ThreadToken::current()) {
        return None;
    }
    let run = Arc::clone(run);
    Some(Ok(Answer::Later(Later::anywhere(Box::pin(poll_fn(move |context| {
        lock(&run.log).is_pending = true;
        // It may be polled in another task than the one that is to drop it.
        context.waker().wake_by_ref();
        Poll::Pending
    }))))))
}

impl State {
    /// Whether a fault has fired in this fake's run, so that the test has left its expected path.
    pub(super) fn is_relaxed(&self) -> bool {
        self.subject.as_ref().is_some_and(|subject| subject.run.has_fired())
    }

    /// The rule that answers in spite of a broken count or order, once a fault has fired.
    pub(super) fn excuse<'r>(&self, broken: &Violation, rules: &'r Rules) -> Option<&'r Arc<Rule>> {
        let excused = match broken {
            _ if !self.is_relaxed() => None,
            Violation::NoRoom(full) => full.iter().rfind(|rule| !rule.forbids()),
            Violation::Early { rule, .. } | Violation::Late { rule, .. } => Some(rule),
        }?;
        rules.all().iter().find(|rule| Arc::ptr_eq(rule, excused))
    }
}
