//! How a test's process works for `cargo fakegen faults`.
//!
//! The command sets `FAKEGEN_FAULT` to `none`, or to a fault such as `0:load:2+`. Every fake in the
//! process is then a part of one run, and each call is printed to standard error, among the panics.
//! With `trace`, each call that could be failed is followed by its backtrace.

use std::backtrace::Backtrace;
use std::env;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use super::{Event, Fault, FaultKind, Handling, Run};

struct Request {
    run: Arc<Run>,
    traces: bool,
}

fn request() -> Option<&'static Request> {
    static REQUEST: OnceLock<Option<Request>> = OnceLock::new();
    let read = || {
        let value = env::var_os("FAKEGEN_FAULT")?;
        let value = value.to_str().unwrap_or_default();
        let (fault, traces) = (Fault::parse(value), value == "trace");
        assert!(
            fault.is_some() || traces || value == "none",
            "`FAKEGEN_FAULT={value}` names no call.\nCopy it from a finding of `cargo fakegen \
             faults`, or unset it."
        );
        Some(Request { run: Run::new(FaultKind::Error, fault, true), traces })
    };
    REQUEST.get_or_init(read).as_ref()
}

pub(super) fn run() -> Option<Arc<Run>> {
    Some(Arc::clone(&request()?.run))
}

/// Writes past the harness's capture, in one piece.
pub(super) fn print(message: &str) {
    _ = io::stderr().write_all(format!("\nfakegen-fault: {message}\n").as_bytes());
}

/// The fields are separated by tabs, and none has a line break or a tab in it.
pub(super) fn print_call(event: &Event) {
    let (handling, reason) = match &event.handling {
        Handling::Answered => ("answered", ""),
        Handling::Candidate if event.may_go_unnoticed => ("may-go-unnoticed", ""),
        Handling::Candidate => ("candidate", ""),
        Handling::NotTried(reason) => ("not-tried", reason.as_str()),
        Handling::Faulted => ("faulted", ""),
    };
    let is_traced = event.handling == Handling::Candidate && request().is_some_and(|it| it.traces);
    let trace = if is_traced { format!("\n{}", Backtrace::force_capture()) } else { String::new() };
    let mut text = String::new();
    for letter in event.text.chars() {
        text.push(if letter.is_control() { ' ' } else { letter });
    }
    print(&format!("{handling}\t{}\t{}\t{text}\t{reason}{trace}", event.id, event.method.path()));
}
