//! Tells whether a panic on this thread, here, would be seen by a test.
//!
//! A thread's name cannot tell: a task of a single-threaded executor and a thread-local's drop
//! both run on the test's own thread. The names of the functions on the stack can. Reading them
//! takes a while, so this is asked only once something has gone wrong.

use std::backtrace::Backtrace;

use crate::strings::{around, contains};

/// What would become of a panic.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It would end the test.
    EndsTheTest,
    /// Code on the test's thread would catch it, as a test of a failure does.
    Caught,
    /// It would end only a thread or a task.
    Lost,
    /// It would abort the process, as one in a thread-local's drop does.
    Aborts,
}

impl Fate {
    pub(crate) fn reaches_the_test(self) -> bool {
        matches!(self, Self::EndsTheTest | Self::Caught)
    }
}

/// The functions that call a test, or the `main` of a doctest.
const STARTS: [&str; 2] = ["test::__rust_begin_short_backtrace", "std::rt::lang_start"];
/// The modules in which executors run a spawned task, and catch its panic.
const TASKS: [&str; 3] = ["::runtime::task::", "async_task::", "::remote_handle::"];
/// The modules of std that drop thread-locals.
const ENDINGS: [&str; 2] = ["std::sys::thread_local::", "std::sys::pal::common::thread_local::"];
const CATCHES: [&str; 3] = ["::catch_unwind", "panicking::try", "__rust_try"];

/// None where the program has no symbols.
pub(crate) fn fate_of_a_panic() -> Option<Fate> {
    fate_in(&Backtrace::force_capture().to_string())
}

fn fate_in(mut backtrace: &str) -> Option<Fate> {
    let (mut has_symbols, mut is_in_catch, mut is_caught) = (false, false, false);
    while let Some((line, rest)) = around(backtrace, "\n") {
        backtrace = rest;
        // The other lines give a frame's file.
        let Some((_, function)) = around(line, ": ") else { continue };
        let has = |pieces: &[&str]| pieces.iter().any(|piece| contains(function, piece));
        let is_in = |name: &str| function.trim_start_matches('<').starts_with(name);
        has_symbols |= contains(function, "fakegen_runtime::") || is_in("std::");
        if STARTS.iter().any(|start| is_in(start)) {
            return Some(if is_caught { Fate::Caught } else { Fate::EndsTheTest });
        } else if has(&TASKS) {
            return Some(Fate::Lost);
        } else if ENDINGS.iter().any(|it| is_in(it)) && has(&["destroy", "destructors", "dtors"]) {
            return Some(if is_caught { Fate::Lost } else { Fate::Aborts });
        } else if has(&CATCHES) {
            is_in_catch = true;
        } else if is_in_catch && !is_in("std::") && !is_in("core::") {
            // The runtime passes on what it catches.
            is_caught |= !is_in("fakegen_runtime::");
            is_in_catch = false;
        }
    }
    has_symbols.then_some(Fate::Lost)
}
