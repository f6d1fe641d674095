//! What is said of an expectation that was broken or not met, and of a closure that panicked.

use std::any::Any;
use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Judged;
use crate::history::Snapshot;
use crate::matching::{OrderMember, Rule, Tally, Violation, count};
use crate::process::{Owner, RunStatus, ThreadRole, quietly};
use crate::strings::join;

/// The two lines that name an expectation.
fn named(call: &str, tally: &Tally) -> String {
    let so_far = match tally.count() {
        0 => "no call has counted for it".into(),
        calls => format!("it has happened {}", count(calls)),
    };
    format!("\n  {call}\n    expected {} at {}, and {so_far}", tally.times, tally.written)
}

fn rule_named(rule: &Rule) -> String {
    let tally = rule.expectation.as_ref().map(|it| &it.tally);
    tally.map(|tally| named(&rule.matcher.show(), tally)).unwrap_or_default()
}

fn member_named(member: &OrderMember) -> String {
    let call = member.rule.upgrade().map(|rule| rule.matcher.show());
    named(call.as_deref().unwrap_or("A call to a fake that is gone"), &member.tally)
}

pub(crate) fn violation(violation: &Violation, call: &str, on: &str) -> String {
    const SHOWN: usize = 5;
    let out_of_order = |rule: &Rule| {
        format!("A call came out of order:\n  {call}{on}\nIt is for this:{}\n", rule_named(rule))
    };
    match violation {
        Violation::NoRoom(rules) => {
            let mut text = format!("A call was not expected:\n  {call}{on}\n");
            text += "No expectation that matches it has room for it:";
            for rule in &rules[rules.len().saturating_sub(SHOWN)..] {
                text += &rule_named(rule);
            }
            if rules.len() > SHOWN {
                _ = write!(text, "\n  ... {} more", rules.len() - SHOWN);
            }
            text
        }
        Violation::Early { rule, unmet } => {
            out_of_order(rule) + "This must be met first:" + &member_named(unmet)
        }
        Violation::Late { rule, passed_by } => {
            out_of_order(rule) + "This comes after it, and has begun:" + &member_named(passed_by)
        }
    }
}

pub(crate) fn swallowed_violation(message: &str) -> String {
    format!("A call failed, and its panic was swallowed. {message}")
}

/// It never panics, as it is also asked in a drop and at the end of the process.
pub(crate) fn unmet(rule: &Rule, tally: &Tally, history: &Snapshot, on: &str) -> String {
    let mut text = format!("An expectation was not met:\n  {}{on}\n", rule.matcher.show());
    _ = writeln!(text, "It was written at {}.", tally.written);
    let judge =
        || Judged::new(&rule.matcher, history.groups()).shortfall(tally.times, tally.count());
    // A constraint may panic, or hold a value of another thread.
    let details = catch_unwind(AssertUnwindSafe(|| quietly(judge)));
    text + &details.unwrap_or_else(|_| {
        format!("Expected to find it {} but counted it {}.", tally.times, count(tally.count()))
    })
}

pub(crate) fn closure_panic(rule: &Rule, payload: &(dyn Any + Send), on: &str) -> String {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    let text =
        text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("(its panic has no text)");
    format!(
        "A closure of the test's panicked on another thread or in a task, or its panic was caught, in \
         this rule:\n  \
         {}{on}\nIt was written at {}, and the panic was:\n{text}",
        rule.matcher.show(),
        rule.written
    )
}

/// One message for some failures, if there are any.
pub(crate) fn all_of(failures: &[String]) -> Option<String> {
    const SHOWN: usize = 10;
    let mut text = join(failures.len().min(SHOWN), "\n\n", &|at| failures[at].clone());
    if failures.len() > SHOWN {
        _ = write!(text, "\n\n... and {} more failures", failures.len() - SHOWN);
    }
    (!failures.is_empty()).then_some(text)
}

/// What the end of the process says of the failures of one test.
pub(crate) fn late_failures(owner: &Owner, status: RunStatus, failures: &str) -> String {
    let test = match (owner.role(), owner.thread_name()) {
        (ThreadRole::Main, _) => "the program".into(),
        (ThreadRole::Worker, Some(name)) => format!("the thread `{name}`"),
        (_, Some(name)) => format!("the test `{name}`"),
        (_, None) => "a thread with no name".into(),
    };
    let cause = match (owner.role(), owner.has_panicked(), status) {
        (ThreadRole::Worker, ..) => {
            "the fake was made on a thread that runs no test, so a panic there could be lost. Make \
             the fake in the test itself."
        }
        (ThreadRole::Unknown, ..) => {
            "the standard test harness could not be asked whether this thread runs a test, or \
             whether that test should panic."
        }
        (_, true, RunStatus::Passed) => {
            "the test caught a panic, or the code under test did, and this failure was left behind. \
             If the test catches it on purpose, enter a `Scope` inside `catch_unwind`."
        }
        (_, true, _) => "this may only follow from a panic that has already failed the test.",
        (_, false, _) => {
            "the fake was leaked, or ended on another thread, in a task or in a thread-local."
        }
    };
    format!(
        "\nerror: {test} has FAILED, which only the end of the process could tell.\n{failures}\n\
         note: {cause}\nhelp: to have the test fail in its own place, start it with \
         `let _scope = fakegen_runtime::Scope::enter();`, or end it with `verify_all()`.\n"
    )
}
