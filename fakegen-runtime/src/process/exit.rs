//! Runs a check as the process ends, and lets that check fail the run.

/// How the process was going to end before the check.
#[derive(Clone, Copy, PartialEq, Eq)]
#[allow(dead_code, reason = "no platform can tell all three")]
pub(crate) enum RunStatus {
    Passed,
    Failed,
    /// Only glibc passes the exit code to an exit handler.
    Unknown,
}

/// Gives the report of a run that must fail, or an empty string.
type Check = fn(RunStatus) -> String;

/// Has `check` run once `main` has returned or `exit` has been called. Only the first call counts.
///
/// WebAssembly and Miri have no exit handlers, so it does nothing there.
pub(crate) fn check_at_exit(_check: Check) {
    #[cfg(all(any(unix, windows), not(miri)))]
    handler::register(_check);
}

#[cfg(all(any(unix, windows), not(miri)))]
#[allow(unsafe_code)]
mod handler {
    use std::ffi::c_int;
    use std::io::{self, Write};
    use std::panic;
    use std::sync::Mutex;

    use super::{Check, RunStatus};
    use crate::process::lock;

    static CHECK: Mutex<Option<Check>> = Mutex::new(None);

    pub(super) fn register(check: Check) {
        if lock(&CHECK).replace(check).is_none() {
            assert!(
                install() == 0,
                "Fakes cannot be checked when the process ends: `atexit` failed."
            );
        }
    }

    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    fn install() -> c_int {
        use std::ffi::c_void;

        unsafe extern "C" {
            fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
        }
        extern "C" fn handler(code: c_int, _: *mut c_void) {
            run_check(if code == 0 { RunStatus::Passed } else { RunStatus::Failed });
        }
        // SAFETY: `on_exit` takes any function of this type, and only hands the pointer back to it.
        unsafe { on_exit(handler, std::ptr::null_mut()) }
    }

    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    fn install() -> c_int {
        unsafe extern "C" {
            safe fn atexit(handler: extern "C" fn()) -> c_int;
        }
        extern "C" fn handler() {
            run_check(RunStatus::Unknown);
        }
        atexit(handler)
    }

    fn run_check(status: RunStatus) {
        unsafe extern "C" {
            // An exit handler must not call `exit` again.
            safe fn _exit(code: c_int) -> !;
        }
        let Some(check) = *lock(&CHECK) else { return };
        let report = match panic::catch_unwind(|| check(status)) {
            Ok(report) if report.is_empty() => return,
            Ok(report) => report,
            Err(_) => "\nerror: checking the fakes that were left has panicked\n".to_owned(),
        };
        _ = io::stdout().flush();
        // `eprintln!` could write to a test's captured output, which nobody would print any more.
        _ = io::stderr().write_all(report.as_bytes());
        _exit(101)
    }
}
