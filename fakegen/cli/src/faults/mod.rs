//! `cargo fakegen faults`: runs each test again with each of its fallible calls failed in turn.
//!
//! | Step | Where |
//! | --- | --- |
//! | Build the tests, and learn how Cargo would start them | `programs` |
//! | Run one test in a process, and read what the runtime prints | `process`, `transcript` |
//! | Fail each call of one test, and judge each run | `sweep` |
//! | Find each result's place in the source | `places`, `functions` |
//! | Keep one finding for each place, and print them | `findings`, `report` |

mod findings;
mod functions;
mod places;
mod process;
mod programs;
mod report;
mod sweep;
mod transcript;

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use fakegen::command::Member;
use fakegen::{Error, command};
pub use programs::describe_if_run_by_cargo;

use self::places::Places;
use self::sweep::Swept;
use crate::Status;
use crate::cargo::Build;
use crate::source::Sources;
use crate::terminal::{Terminal, count};

#[derive(clap::Args)]
pub struct Options {
    /// Run only the tests whose names contain this
    #[arg(value_name = "TESTNAME")]
    filter: Option<String>,
    /// How many tests to run at once [default: the number of CPUs]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Stop a run that takes this much longer than three times its test's usual time
    #[arg(long, value_name = "SECONDS", default_value_t = 5)]
    timeout: u32,
    /// Output format
    #[arg(long, default_value = "text")]
    format: report::Format,
}

pub fn find_faults(build: &Build, members: &[Member], options: &Options) -> Result<Status, Error> {
    let (terminal, metadata) = (build.terminal, build.metadata()?);
    terminal.status("Building", "the tests");
    let programs = programs::build_programs(build, &metadata)?;
    let mut tests = Vec::new();
    for program in &programs {
        tests.extend(program.tests(options.filter.as_deref())?);
    }
    let cpus = || thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    let (jobs, patience) =
        (options.jobs.unwrap_or_else(cpus), Duration::from_secs(options.timeout.into()));
    let swept = in_parallel(&tests, jobs, ("Failing", "calls in", terminal), |test| {
        sweep::sweep(test, patience)
    })?;
    report::warn_of_gaps(&swept, terminal);
    let calls: usize = swept.iter().map(Swept::calls_failed).sum();
    if calls == 0 {
        return Err(command::error(
            format!(
                "no call could be failed in {}, so nothing was checked",
                count(tests.len(), "test")
            ),
            "it takes a test that passes, and that calls a fake's method which returns a `Result`",
        ));
    }

    let to_trace = findings::needing_places(&swept);
    let traces = in_parallel(&to_trace, jobs, ("Locating", "calls in", terminal), |swept| {
        swept.trace(patience)
    })?;
    let sources = Sources::read(&metadata);
    let places = Places { sources: &sources, metadata: &metadata };
    let mut found =
        findings::gather(&swept, &Vec::from_iter(to_trace.into_iter().zip(traces)), &places);
    let accepted = Vec::from_iter(members.iter().flat_map(Member::accepted_faults));
    for entry in accepted.iter().filter(|entry| {
        options.filter.is_none() && !found.iter().any(|finding| finding.is_accepted_by(entry))
    }) {
        terminal.warning(&format!("`{entry}` is in `accepted-faults`, and matches no finding"));
    }
    let all = found.len();
    found.retain(|finding| !accepted.iter().any(|entry| finding.is_accepted_by(entry)));
    terminal.print(&report::render(&found, options.format))?;
    let tested = count(swept.iter().filter(|swept| swept.calls_failed() > 0).count(), "test");
    let accepted = if all > found.len() {
        format!(", and {} accepted", all - found.len())
    } else {
        String::new()
    };
    terminal.status(
        "Finished",
        &format!(
            "failing {} in {tested}: {}{accepted}",
            count(calls, "call"),
            count(found.len(), "finding")
        ),
    );
    Ok(if found.is_empty() { Status::Success } else { Status::NeedsAttention })
}

/// Works on one test at a time in each job, since two runs of one test might share a file.
fn in_parallel<'t, T: Sync, R: Send>(
    tests: &'t [T],
    jobs: NonZeroUsize,
    (verb, words, terminal): (&str, &str, Terminal),
    work: impl Fn(&'t T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let (next, done) = (AtomicUsize::new(0), Mutex::new((Vec::new(), Instant::now())));
    let job = || {
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(result) = tests.get(index).map(&work) else { break };
            let (results, last_shown) = &mut *done.lock().expect("no job panics with the lock");
            results.push((index, result));
            if results.len() == tests.len() || last_shown.elapsed() > Duration::from_secs(2) {
                terminal.status(
                    verb,
                    &format!("{words} {} of {}", results.len(), count(tests.len(), "test")),
                );
                *last_shown = Instant::now();
            }
        }
    };
    thread::scope(|scope| (0..jobs.get().min(tests.len())).for_each(|_| _ = scope.spawn(job)));
    let (mut results, _) = done.into_inner().expect("no job panics with the lock");
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
