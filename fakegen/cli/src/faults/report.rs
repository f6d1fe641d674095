//! Prints the findings, and warns of the calls that could not be tried.

use std::collections::BTreeMap;

use clap::ValueEnum;

use super::findings::{Finding, Kind};
use super::process::Exit;
use super::sweep::{MOST_CALLS_OF_A_METHOD, Swept, TrialResult};
use super::transcript::Handling;
use crate::terminal::{Terminal, count};

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// For people
    Text,
    /// For programs
    Json,
}

pub fn render(findings: &[Finding], format: Format) -> String {
    match format {
        Format::Text => findings.iter().map(text_of).collect(),
        Format::Json => {
            serde_json::to_string_pretty(findings).expect("its keys are strings") + "\n"
        }
    }
}

fn text_of(finding: &Finding) -> String {
    let Finding { id, call, message, repeat, tests, .. } = finding;
    let effect = match finding.kind {
        Kind::Panic => "the code panics",
        Kind::NeverEnds if finding.is_timeout => "the test times out",
        Kind::NeverEnds => "the test never ends",
        Kind::Unnoticed => "the test still passes",
    };
    let place = match (&finding.file, finding.line, &finding.function) {
        (Some(file), Some(line), Some(function)) => format!("\n  --> {file}:{line}, in {function}"),
        (.., Some(function)) => format!("\n  --> {function}"),
        _ => String::new(),
    };
    let others =
        if tests.len() > 1 { format!(", and {} more", tests.len() - 1) } else { String::new() };
    format!(
        "{effect} when {call} fails{place}\n  {message}\n  test:   {}{others}\n  repeat: {repeat}\n  accept: {id:?}\n\n",
        tests[0]
    )
}

pub fn warn_of_gaps(all: &[Swept], terminal: Terminal) {
    let mut not_tried = BTreeMap::new();
    for swept in all {
        let (name, calls) = (&swept.test.name, &swept.first.transcript.calls);
        for call in calls {
            if let Handling::NotTried(reason) = &call.handling {
                not_tried.insert(&call.method, reason);
            }
        }
        if swept.first.exit != Exit::Passed && !calls.is_empty() {
            terminal.warning(&format!(
                "`{name}` was left out, as it fails when it runs alone with no call failed"
            ));
        }
        let missed = swept
            .trials
            .iter()
            .filter(|trial| matches!(trial.result, TrialResult::NotReached))
            .count();
        if missed > 0 {
            terminal.warning(&format!(
                "`{name}` makes other calls each time it runs, so {} could not be failed",
                count(missed, "call")
            ));
        }
        if swept.passed_over > 0 {
            let rule = format!(
                "only the first {MOST_CALLS_OF_A_METHOD} calls of a method and its last are failed"
            );
            terminal.note(&format!(
                "{rule}, which leaves out {} of `{name}`",
                count(swept.passed_over, "call")
            ));
        }
    }
    for (method, reason) in not_tried {
        terminal.warning(&format!("`{method}` was not failed: {reason}"));
    }
}
