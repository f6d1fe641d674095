//! Asks the standard test harness which threads run tests, and which of those tests should panic.
//!
//! The harness runs each test on a new thread that has the test's name. It lists its tests when the
//! test binary is run with `--list`. That takes a few milliseconds, so it is asked at most once, and
//! only when something has failed or statics are shared.

use std::fs::{self, File};
use std::io::{BufRead, Read};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};
use std::{env, hint};

use super::lock;
use crate::erased::ThreadToken;
use crate::strings::{around, contains};

/// What a thread is for, and so whether a panic on it is seen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ThreadRole {
    /// It runs `main`, as in a doctest or a test with `harness = false`.
    Main,
    Test,
    ShouldPanicTest,
    /// It runs no test, so its panic is lost unless someone joins it and checks.
    Worker,
    /// It has a name, but there is no standard harness to say whether that is a test's.
    Unknown,
}

static MAIN_THREAD: Mutex<Option<ThreadToken>> = Mutex::new(None);
/// The standard harness runs no test on the main thread, so this shows that it is some other.
static MAIN_THREAD_USES_FAKES: AtomicBool = AtomicBool::new(false);

/// To be called before `main`. A thread's name cannot identify the main thread, as a test may be
/// named `main`.
pub(crate) fn note_main_thread() {
    lock(&MAIN_THREAD).get_or_insert(ThreadToken::current());
}

pub(super) fn note_thread_that_uses_fakes() {
    if *lock(&MAIN_THREAD) == Some(ThreadToken::current()) {
        MAIN_THREAD_USES_FAKES.store(true, Relaxed);
    }
}

pub(super) fn role_of(thread: ThreadToken, name: Option<&str>) -> ThreadRole {
    if *lock(&MAIN_THREAD) == Some(thread) {
        return ThreadRole::Main;
    }
    let Some(name) = name else { return ThreadRole::Worker };
    let Some(tests) = tests() else { return ThreadRole::Unknown };
    let line = format!("\n{name}: ");
    if contains(&tests.without_should_panic, &line) {
        ThreadRole::Test
    } else if contains(&tests.all, &line) {
        ThreadRole::ShouldPanicTest
    } else {
        ThreadRole::Worker
    }
}

/// Whether this thread, which has the name of a test, is a worker that the test named after itself.
///
/// Linux lists a process's threads from the oldest on, with the first 15 bytes of their names. If
/// those bytes fit one test alone, the oldest thread that has them is that test's own.
pub(super) fn is_namesake_of_a_test() -> bool {
    let check = || {
        let own = fs::read_to_string(Path::new("/proc/thread-self/comm")).ok()?;
        let name = own.strip_suffix('\n')?;
        let start = format!("\n{name}{}", if name.len() < 15 { ": " } else { "" });
        if contains(around(&tests()?.all, &start)?.1, &start) {
            return None;
        }
        let own_task = fs::read_link(Path::new("/proc/thread-self")).ok()?;
        for task in fs::read_dir(Path::new("/proc/self/task")).ok()? {
            let task = task.ok()?.path();
            if fs::read_to_string(task.join("comm").as_path()).is_ok_and(|name| name == own) {
                return Some(task.file_name() != own_task.file_name());
            }
        }
        None
    };
    cfg!(target_os = "linux") && check() == Some(true)
}

/// The output of `--list`, after a line break. It has a line such as `tests::adds: test` for each test.
struct Listing {
    all: String,
    without_should_panic: String,
}

fn tests() -> Option<&'static Listing> {
    static LISTING: OnceLock<Option<Listing>> = OnceLock::new();
    LISTING.get_or_init(ask_the_harness).as_ref()
}

fn ask_the_harness() -> Option<Listing> {
    // Merged doctests contain the harness, but with this variable they run one doctest instead.
    let is_doctest = || env::var_os("RUSTDOC_DOCTEST_RUN_NB_TEST").is_some();
    if cfg!(any(miri, not(any(unix, windows))))
        || MAIN_THREAD_USES_FAKES.load(Relaxed)
        || is_doctest()
    {
        return None;
    }
    let program = env::current_exe().ok()?;
    // Any other program might ignore `--list`, and do all its work a second time.
    if !contains_the_standard_harness(&program)? {
        return None;
    }
    let list = |flags: &[&str]| {
        let mut command = Command::new(&program);
        command.arg("--list").args(flags).env("RUSTC_BOOTSTRAP", "1").stdin(Stdio::null());
        let output = command.output().ok().filter(|output| output.status.success())?;
        Some(format!("\n{}", String::from_utf8_lossy(&output.stdout)))
    };
    let without_should_panic = list(&["-Zunstable-options", "--exclude-should-panic"])?;
    Some(Listing { all: list(&[])?, without_should_panic })
}

/// Looks in the program's file for the harness's help on `--exclude-should-panic`. That is data, so
/// stripping and optimization keep it.
fn contains_the_standard_harness(program: &Path) -> Option<bool> {
    // It is written backwards, or every program with this function in it would contain it.
    let mut help = hint::black_box(*b"cinap_dluohs sa dekram stset sedulcxE");
    help.reverse();
    let mut file = File::open(program).ok()?;
    let mut buffer = vec![0; 1 << 20];
    let mut kept = 0;
    loop {
        let read = file.read(&mut buffer[kept..]).ok()?;
        if read == 0 {
            return Some(false);
        }
        let end = kept + read;
        if has_bytes(&buffer[..end], &help) {
            return Some(true);
        }
        // The help may begin in one block and end in the next.
        kept = end.min(help.len());
        buffer.copy_within(end - kept..end, 0);
    }
}

/// `skip_until` runs in std's own optimized code, which is far quicker than a loop in a test build.
fn has_bytes(mut bytes: &[u8], wanted: &[u8]) -> bool {
    while bytes.skip_until(wanted[0]).is_ok_and(|skipped| skipped > 0) {
        if bytes.first() == Some(&wanted[1]) && bytes.starts_with(&wanted[1..]) {
            return true;
        }
    }
    false
}
