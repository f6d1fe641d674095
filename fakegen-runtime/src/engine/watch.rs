//! Knows every fake that could still fail a test, and every failure that has outlived its fake.
//!
//! A fake enters the list with its first expectation or failure, so other fakes cost nothing here.

use std::mem;
use std::sync::{Arc, Mutex, Weak};
use std::thread;
use std::time::Duration;

use super::State;
use super::failures::{Failure, FailureKind, IsDue};
use super::reporting::report_at_exit;
use crate::erased::ThreadToken;
use crate::process::{Owner, check_at_exit, lock};

/// How long a check waits for a fake that another thread is dropping.
const PATIENCE_IN_MILLISECONDS: usize = 5000;

static WATCHED: Mutex<List> =
    Mutex::new(List { entries: Vec::new(), free: Vec::new(), kept: Vec::new() });

/// No fake is locked, and none is dropped, while this is.
struct List {
    entries: Vec<Option<Entry>>,
    /// The places in `entries` that are empty.
    free: Vec<usize>,
    kept: Vec<Failure>,
}

struct Entry {
    fake: Weak<State>,
    maker: Arc<Owner>,
    /// The other threads that have written an expectation for the fake, or own one of its failures.
    users: Vec<ThreadToken>,
}

/// A fake's place in the list.
pub(super) struct Ticket(usize);

impl Ticket {
    pub(super) fn hand_in(self) {
        let mut list = lock(&WATCHED);
        list.entries[self.0] = None;
        list.free.push(self.0);
    }
}

impl State {
    /// Puts the fake in the list if it is not there, and lets the thread of `user` find it.
    pub(super) fn watch(&self, user: &Owner) {
        let mut inner = self.lock();
        let mut list = lock(&WATCHED);
        let is_first = list.entries.is_empty();
        let ticket = inner.ticket.get_or_insert_with(|| {
            let place = list.free.pop().unwrap_or_else(|| {
                list.entries.push(None);
                list.entries.len() - 1
            });
            let (fake, maker) = (self.itself.clone(), Arc::clone(&self.maker));
            list.entries[place] = Some(Entry { fake, maker, users: Vec::new() });
            Ticket(place)
        });
        if let Some(entry) = &mut list.entries[ticket.0] {
            if !entry.is_used_by(user.token()) {
                entry.users.push(user.token());
            }
        }
        drop((list, inner));
        if is_first {
            check_at_exit(report_at_exit);
        }
        Owner::watch_for_panics();
    }
}

impl Entry {
    fn is_used_by(&self, thread: ThreadToken) -> bool {
        self.maker.token() == thread || self.users.contains(&thread)
    }
}

/// Keeps failures for a `Scope`, for `verify_all` or for the end of the process.
pub(super) fn keep(mut failures: Vec<Failure>) {
    if !failures.is_empty() {
        lock(&WATCHED).kept.append(&mut failures);
    }
}

/// Takes the due failures of the fakes that this thread has made or given an expectation.
#[inline]
pub(super) fn take_of_this_thread(is_due: IsDue<'_>) -> Vec<Failure> {
    take(Some(ThreadToken::current()), is_due)
}

pub(super) fn take_all(is_due: IsDue<'_>) -> Vec<Failure> {
    take(None, is_due)
}

/// With a `thread`, no other thread's fake is touched. Holding one for a moment could make this the
/// last clone, and so take the drop away from the test that is waiting to fail there.
fn take(thread: Option<ThreadToken>, is_due: IsDue<'_>) -> Vec<Failure> {
    let mut due = Vec::new();
    for waited in 0.. {
        let (mut alive, mut dying) = (Vec::new(), None);
        for entry in lock(&WATCHED).entries.iter().flatten() {
            if thread.is_none_or(|thread| entry.is_used_by(thread)) {
                match entry.fake.upgrade() {
                    Some(fake) => alive.push(fake),
                    None => dying = Some(Arc::clone(&entry.maker)),
                }
            }
        }
        for fake in alive {
            due.append(&mut fake.take_failures(is_due));
        }
        let Some(owner) = dying else { break };
        if waited == PATIENCE_IN_MILLISECONDS {
            let text = "A fake could not be checked: another thread is still dropping it.".into();
            keep(vec![Failure { kind: FailureKind::Unmet, text, owner, was_seen: false }]);
            break;
        }
        thread::sleep(Duration::from_millis(1));
    }
    let mut list = lock(&WATCHED);
    for failure in mem::take(&mut list.kept) {
        if thread.is_none_or(|thread| failure.owner.token() == thread) && is_due(&failure) {
            due.push(failure);
        } else {
            list.kept.push(failure);
        }
    }
    due
}
