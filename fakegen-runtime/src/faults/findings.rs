//! Decides what a run with a fault has shown, and puts that in words.

use super::running::Ending;
use crate::erased::ThreadToken;
use crate::injection::{Event, Fault, FaultKind, Handling, Log, RETRY_LIMIT};

/// Set to a fault such as `0:load:2+`, it limits a sweep to that run.
pub(super) const REPEAT_VARIABLE: &str = "FAKEGEN_SWEEP";

/// How many calls are shown before the failed one, and how many after it.
const CONTEXT: usize = 3;

#[derive(Clone, PartialEq)]
pub(super) enum Problem {
    /// With the place, if it is known, and the message.
    Panic(String),
    Swallowed,
    Endless,
}

/// The index of the failed call. Panics unless the run has reached it as the first run did.
///
/// Only the sweep's own thread is compared, as others may take turns differently. Arguments are
/// not, as a time or a random id differs from run to run.
#[inline]
#[track_caller]
pub(super) fn require_same_calls(first: &[Event], events: &[Event], fault: &Fault) -> usize {
    let at = |events: &[Event]| events.iter().position(|event| event.id == fault.call);
    let (expected, found) = (at(first).unwrap_or(0), at(events));
    let is_own = |event: &&Event| event.thread == ThreadToken::current();
    let before = first[..=expected].iter().filter(is_own);
    let mut pairs =
        before.zip(events[..found.map_or(events.len(), |at| at + 1)].iter().filter(is_own));
    let difference = match (pairs.find(|(old, new)| old.id != new.id), found) {
        (Some((old, new)), _) => {
            format!("The first called {}, where another called {}", old.text, new.text)
        }
        (None, Some(at)) if events[at].handling == Handling::Faulted => return at,
        (None, _) => format!("The first called {}, and another never did", first[expected].text),
    };
    panic!(
        "The runs of a sweep differ before any call is failed. {difference}.\nMake all of the \
         test's state inside the closure, and do not let the order of a `HashMap` decide the calls."
    )
}

#[inline]
pub(super) fn problem_in(kind: FaultKind, log: &Log, at: usize, ending: Ending) -> Option<Problem> {
    let failed = &log.events[at];
    let is_retry = |event: &Event| {
        event.id.is_of_the_same_method(&failed.id)
            && event.text == failed.text
            && event.handling != Handling::Faulted
    };
    let is_excused = failed.may_go_unnoticed || log.events[at..].iter().any(is_retry);
    match ending {
        _ if log.is_endless => Some(Problem::Endless),
        Ending::Panicked { payload, location } => {
            let literal = payload.downcast_ref::<&str>().copied();
            let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
            let place = location.map(|location| format!(" at {location}")).unwrap_or_default();
            Some(Problem::Panic(format!(
                "{place}:\n  {}",
                message.unwrap_or("..").replace('\n', "\n  ")
            )))
        }
        Ending::Returned(Some(true)) if kind == FaultKind::Error && !is_excused => {
            Some(Problem::Swallowed)
        }
        Ending::Returned(_) => None,
    }
}

#[inline]
pub(super) fn describe(
    kind: FaultKind,
    problem: &Problem,
    fault: &Fault,
    events: &[Event],
    at: usize,
) -> String {
    let (action, mark) = match (kind, fault.lasts) {
        (FaultKind::Cancellation, _) => ("was pending and its future was dropped", "pending"),
        (FaultKind::Error, false) => ("failed", "failed"),
        (FaultKind::Error, true) => ("failed, as did every later call of that method", "failed"),
    };
    let (outcome, help) = match problem {
        Problem::Panic(panic) => (format!("the run panicked{panic}"), ""),
        Problem::Swallowed => (
            "the closure still returned `Ok`, so the error was swallowed.".into(),
            "\nIf that is intended, give the call a rule with `.may_fail_unnoticed()`.",
        ),
        Problem::Endless => {
            (format!("it was called {RETRY_LIMIT} more times, so the retry never ends."), "")
        }
    };
    let mut text = format!("When {} {action}, {outcome}\nThe calls around it:", events[at].text);
    for event in &events[at.saturating_sub(CONTEXT)..events.len().min(at + CONTEXT + 1)] {
        let note = if event.handling == Handling::Faulted {
            format!("  <- {mark}")
        } else {
            String::new()
        };
        text += &format!("\n  {}{note}", event.text);
    }
    let test =
        std::thread::current().name().filter(|name| *name != "main").map(|name| format!(" {name}"));
    format!(
        "{text}{help}\nTo repeat this run alone: {REPEAT_VARIABLE}={fault} cargo test{}",
        test.unwrap_or_default()
    )
}
