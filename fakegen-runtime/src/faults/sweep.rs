//! Plans a sweep's runs from the calls of its first, and gathers what each has shown.

use std::sync::Arc;
use std::{env, mem, panic};

use super::findings::{Problem, REPEAT_VARIABLE, describe, problem_in, require_same_calls};
use super::running::Ending;
use crate::injection::{Event, Fault, FaultKind, Handling, Run};
use crate::process::lock;

/// What a sweep has tried, if it has found nothing.
#[derive(Clone, Debug)]
pub struct Report {
    calls_failed: usize,
    not_tried: Vec<String>,
}

impl Report {
    /// How many calls were failed, or cancelled, in turn.
    #[inline]
    pub fn calls_failed(&self) -> usize {
        self.calls_failed
    }

    /// Each call that returns a `Result` whose error could not be made, with the reason.
    #[inline]
    pub fn not_tried(&self) -> &[String] {
        &self.not_tried
    }
}

pub(super) struct Sweep {
    kind: FaultKind,
    /// The calls of the run with no fault, once it has ended.
    first: Option<Vec<Event>>,
    /// The runs to come, the next one last.
    faults: Vec<Fault>,
    report: Report,
    findings: Vec<String>,
    /// What was wrong in the run before this one, which had the same call fail alone.
    previous: Option<Problem>,
}

impl Sweep {
    #[inline]
    #[track_caller]
    pub(super) fn new(kind: FaultKind) -> Self {
        assert!(
            Run::current().is_none_or(|run| run.is_whole_process),
            "A sweep was started while another was running on this thread.\nRun one after the other."
        );
        let report = Report { calls_failed: 0, not_tried: Vec::new() };
        Self { kind, first: None, faults: Vec::new(), report, findings: Vec::new(), previous: None }
    }

    #[inline]
    pub(super) fn next_run(&mut self) -> Option<Arc<Run>> {
        let fault = if self.first.is_some() { Some(self.faults.pop()?) } else { None };
        Some(Run::new(self.kind, fault, false))
    }

    #[inline]
    #[track_caller]
    pub(super) fn judge(&mut self, run: &Run, ending: Ending) {
        let log = mem::take(&mut *lock(&run.log));
        let (Some(fault), Some(first)) = (&run.fault, &self.first) else {
            return match ending {
                Ending::Panicked { payload, .. } => panic::resume_unwind(payload),
                Ending::Returned(Some(false)) => panic!(
                    "The closure returned `Err` though no call was failed.\nA sweep starts from a \
                     run that passes. To see the error, unwrap it in the closure."
                ),
                Ending::Returned(_) => self.plan(log.events),
            };
        };
        let at = require_same_calls(first, &log.events, fault);
        let problem = problem_in(self.kind, &log, at, ending);
        // A call that is not made again has two runs that are alike.
        let previous = mem::replace(&mut self.previous, problem.clone()).filter(|_| fault.lasts);
        if let Some(problem) = problem.filter(|problem| previous.as_ref() != Some(problem)) {
            self.findings.push(describe(self.kind, &problem, fault, &log.events, at));
        }
    }

    #[inline]
    fn plan(&mut self, events: Vec<Event>) {
        for event in &events {
            match &event.handling {
                Handling::Candidate => {
                    self.report.calls_failed += 1;
                    self.faults.push(Fault { call: event.id.clone(), lasts: false });
                    if self.kind == FaultKind::Error {
                        self.faults.push(Fault { call: event.id.clone(), lasts: true });
                    }
                }
                Handling::NotTried(reason) => {
                    self.report.not_tried.push(format!("{}: {reason}", event.text))
                }
                Handling::Answered | Handling::Faulted => {}
            }
        }
        // A fault that this sweep does not have is meant for another.
        let repeated = env::var(REPEAT_VARIABLE).ok().and_then(|text| Fault::parse(&text));
        if let Some(repeated) = repeated.filter(|repeated| self.faults.contains(repeated)) {
            self.faults = vec![repeated];
        }
        self.faults.reverse();
        self.first = Some(events);
    }

    #[inline]
    #[track_caller]
    pub(super) fn finish(self) -> Report {
        let Self { kind, report, findings, .. } = self;
        let not_tried =
            String::from_iter(report.not_tried.iter().map(|line| format!("\n  not tried: {line}")));
        match (kind, report.calls_failed, findings.len()) {
            (FaultKind::Error, 0, _) => panic!(
                "The sweep could fail no call, so it has checked nothing.{not_tried}\nIt fails the \
                 calls that return a `Result`, on the fakes that the closure's own thread makes."
            ),
            (FaultKind::Cancellation, 0, _) => panic!(
                "The sweep could cancel no call, so it has checked nothing.\nMake the fakes in the \
                 closure, and the async calls inside `cancel.run(async {{ .. }})`."
            ),
            (_, _, 0) => report,
            (_, calls, count) => {
                let verb = if kind == FaultKind::Error { "Failing" } else { "Cancelling at" };
                let problems =
                    if count == 1 { "1 problem".into() } else { format!("{count} problems") };
                let calls = if calls == 1 {
                    "the one call".into()
                } else {
                    format!("each of {calls} calls")
                };
                panic!("{verb} {calls} found {problems}.{not_tried}\n\n{}", findings.join("\n\n"))
            }
        }
    }
}
