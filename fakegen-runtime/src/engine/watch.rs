//! Knows every fake that could still fail a test, so that none does so in silence.
//!
//! A fake enters the list with its first expectation or failure. What has not been reported by the
//! end of the process is reported then.

use std::panic;
use std::sync::{Arc, Mutex, Once, Weak};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::{Occasion, State};
use crate::erased::ThreadToken;
use crate::messages;
use crate::process::{Fate, at_exit, exit_as_failed, fate_of_a_panic, lock};

/// How long the end of the process waits for a fake that another thread is dropping.
const PATIENCE: Duration = Duration::from_secs(5);

static WATCHED: Mutex<List> = Mutex::new(List { entries: Vec::new(), free: Vec::new() });

/// No fake is locked, and none is dropped, while this is.
struct List {
    entries: Vec<Option<Entry>>,
    free: Vec<usize>,
}

struct Entry {
    maker: ThreadToken,
    /// The thread that wrote its newest expectation, or else the one that made it.
    test: (ThreadToken, Thread),
    /// Its test has ended in a panic, so it need not be failed again.
    is_excused: bool,
    stage: Stage,
}

enum Stage {
    Alive(Weak<State>),
    Dropped(Verdicts),
}

/// The failures that a fake has left behind.
#[derive(Default)]
pub(super) struct Verdicts {
    pub(super) for_exit: Vec<String>,
    /// Only `verify_all` reports these.
    pub(super) on_request: Vec<String>,
}

/// A fake's place in the list.
pub(super) struct Ticket(usize);

impl Ticket {
    pub(super) fn hand_in(self, verdicts: Verdicts) {
        let mut list = lock(&WATCHED);
        if verdicts.for_exit.is_empty() && verdicts.on_request.is_empty() {
            list.entries[self.0] = None;
            list.free.push(self.0);
        } else if let Some(entry) = &mut list.entries[self.0] {
            entry.stage = Stage::Dropped(verdicts);
        }
    }
}

impl Entry {
    #[inline]
    fn belongs_to_this_thread(&self) -> bool {
        self.maker == ThreadToken::current() || self.test.0 == ThreadToken::current()
    }
}

impl State {
    /// Puts the fake in the list, if it is not there, and gives its place.
    pub(super) fn watch(&self) -> usize {
        static AT_EXIT: Once = Once::new();
        AT_EXIT.call_once(|| at_exit(report_at_exit));
        let mut inner = self.lock();
        let ticket = inner.ticket.get_or_insert_with(|| {
            let stage = Stage::Alive(self.itself.clone());
            let entry =
                Entry { maker: self.maker.0, test: self.maker.clone(), is_excused: false, stage };
            let mut list = lock(&WATCHED);
            let place = list.free.pop().unwrap_or_else(|| {
                list.entries.push(None);
                list.entries.len() - 1
            });
            list.entries[place] = Some(entry);
            Ticket(place)
        });
        ticket.0
    }

    pub(super) fn watch_for_expectations(&self) {
        static HOOK: Once = Once::new();
        // A hook cannot be set during a panic.
        if !thread::panicking() {
            HOOK.call_once(|| {
                let before = panic::take_hook();
                panic::set_hook(Box::new(move |info| {
                    before(info);
                    excuse_a_test_that_ends();
                }));
            });
        }
        let (place, test) = (self.watch(), (ThreadToken::current(), thread::current()));
        if let Some(entry) = &mut lock(&WATCHED).entries[place] {
            (entry.test, entry.is_excused) = (test, false);
        }
    }
}

/// A test that panics has failed, or is one that should. Its fakes have nothing to add.
fn excuse_a_test_that_ends() {
    let is_mine = |entry: &Entry| entry.test.0 == ThreadToken::current();
    let has_any = lock(&WATCHED).entries.iter().flatten().any(is_mine);
    if has_any && fate_of_a_panic() == Some(Fate::EndsTheTest) {
        for entry in lock(&WATCHED).entries.iter_mut().flatten() {
            entry.is_excused |= is_mine(entry);
        }
    }
}

/// Takes the failures of the fakes that `is_wanted` picks, each lot with the thread of its test.
fn collect(occasion: Occasion, is_wanted: fn(&Entry) -> bool) -> Vec<(Thread, Vec<String>)> {
    let start = Instant::now();
    let mut all = Vec::new();
    loop {
        let (mut alive, mut dying) = (Vec::<(Thread, Arc<State>)>::new(), Vec::new());
        for entry in lock(&WATCHED).entries.iter_mut().flatten().filter(|it| is_wanted(it)) {
            let test = entry.test.1.clone();
            match &mut entry.stage {
                Stage::Alive(state) => match state.upgrade() {
                    Some(state) => alive.push((test, state)),
                    None => dying.push(test),
                },
                Stage::Dropped(verdicts) => {
                    let mut failures = std::mem::take(&mut verdicts.for_exit);
                    if occasion == Occasion::VerifyAll {
                        failures.append(&mut verdicts.on_request);
                    }
                    all.push((test, failures));
                }
            }
        }
        for (test, state) in alive {
            all.push((test, state.take_failures(occasion)));
        }
        if dying.is_empty() {
            break;
        } else if start.elapsed() > PATIENCE {
            let text = "A fake could not be checked: another thread is still dropping it.";
            all.extend(dying.into_iter().map(|test| (test, vec![text.to_owned()])));
            break;
        }
        thread::sleep(Duration::from_millis(1));
    }
    all.retain(|(_, failures)| !failures.is_empty());
    all
}

/// Takes the failures of every fake that this thread made, or gave an expectation.
#[inline]
pub(crate) fn failures_of_this_thread() -> Vec<String> {
    let all = collect(Occasion::VerifyAll, Entry::belongs_to_this_thread);
    all.into_iter().flat_map(|(_, failures)| failures).collect()
}

extern "C" fn report_at_exit() {
    let report = panic::catch_unwind(|| {
        let mut report = String::new();
        for (test, failures) in collect(Occasion::Exit, |entry| !entry.is_excused) {
            report += &messages::late_failures(test.name(), &failures);
        }
        report
    });
    match report {
        Ok(report) if report.is_empty() => {}
        Ok(report) => exit_as_failed(&report),
        Err(_) => exit_as_failed("\nerror: checking the fakes that were left has panicked\n"),
    }
}
