//! Runs code as the process ends, and lets that code fail the run.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io::{self, Write};

unsafe extern "C" {
    fn atexit(function: extern "C" fn()) -> c_int;
    fn _exit(code: c_int) -> !;
}

/// Has the C library call `function` once `main` has returned, or `exit` has been called.
pub(crate) fn at_exit(function: extern "C" fn()) {
    // SAFETY: it takes any function of this type.
    let status = unsafe { atexit(function) };
    assert!(status == 0, "Fakes cannot be checked when the process ends: `atexit` failed.");
}

/// Prints `report` and ends the process as a failed test run does. For a function that `at_exit`
/// runs, which must not call `exit` again.
pub(crate) fn exit_as_failed(report: &str) -> ! {
    _ = io::stdout().flush();
    // `eprintln!` could go to the buffer of a test, which nobody would print any more.
    _ = io::stderr().write_all(report.as_bytes());
    // SAFETY: it may be called at any time.
    unsafe { _exit(101) }
}
