//! Stores calls, so that repeating one costs no memory, and reading them needs no lock.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::{Kept, Moment, Moments, RecordedCall, chronology};
use crate::types::{Arguments, Method};

/// Calls of one method with the same arguments.
struct Entry {
    moments: Moments,
    method: &'static Method,
    /// Where its arguments start in the list of its run. Entries may share them.
    arguments: usize,
    /// An expectation counted the calls, or an assertion that passed matched them.
    is_verified: AtomicBool,
}

impl Entry {
    fn new(call: Arrival, arguments: usize) -> Self {
        let Arrival { moment, method, is_counted } = call;
        Self {
            moments: Moments::one(moment),
            method,
            arguments,
            is_verified: AtomicBool::new(is_counted),
        }
    }

    /// Whether it can stand for the call too, if their arguments are the same.
    #[inline(always)]
    fn is_like(&mut self, call: &Arrival) -> bool {
        self.method.is(call.method) && *self.is_verified.get_mut() == call.is_counted
    }
}

/// What is recorded of a call beside its arguments.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub(crate) moment: Moment,
    pub(crate) method: &'static Method,
    /// By an expectation.
    pub(crate) is_counted: bool,
}

/// Whether the numbers and strings of a call are those that are kept from `start` on.
#[inline(always)]
fn have_same_bytes(kept: &[Kept], start: usize, new: &Arguments<'_, '_>) -> bool {
    let (params, mut at) = (new.method().params, 0);
    while at < params.len() {
        let Kept::Value(old) = &kept[start + at] else { return false };
        if !old.bytes(params[at].table).equals(new.bytes(at)) {
            return false;
        }
        at += 1;
    }
    true
}

/// Some calls. Their arguments share one list, so that a call costs no allocation of its own.
#[derive(Default)]
pub(super) struct Run {
    entries: Vec<Entry>,
    arguments: Vec<Kept>,
}

impl Run {
    #[inline(always)]
    pub(super) fn group(&self, at: usize) -> Group<'_> {
        let Entry { moments, method, arguments, is_verified } = &self.entries[at];
        let arguments = &self.arguments[*arguments..*arguments + method.params.len()];
        Group { moments: *moments, method, arguments, is_verified }
    }
}

/// One call, or several that nothing but their moments tells apart.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub(crate) moments: Moments,
    pub(crate) method: &'static Method,
    pub(crate) arguments: &'a [Kept],
    is_verified: &'a AtomicBool,
}

impl Group<'_> {
    pub(super) fn argument_text(&self, at: usize) -> String {
        self.arguments[at].describe(self.method.params[at].table)
    }

    pub(crate) fn show(&self) -> String {
        self.method.show(&|at| self.argument_text(at))
    }

    #[inline]
    pub(crate) fn is_verified(&self) -> bool {
        self.is_verified.load(Ordering::Relaxed)
    }

    pub(crate) fn mark_as_verified(&self) {
        self.is_verified.store(true, Ordering::Relaxed);
    }
}

/// One call of the group at an index.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) moment: Moment,
    pub(crate) group: usize,
}

impl Record {
    /// Each call of the groups, in the order in which they began.
    pub(crate) fn each_of(groups: &[Group<'_>]) -> Vec<Self> {
        let mut records = Vec::new();
        for (group, Group { moments, .. }) in groups.iter().enumerate() {
            for index in 0..moments.len() {
                records.push(Self { moment: moments.at(index), group });
            }
        }
        let mut sorted = Vec::with_capacity(records.len());
        for at in chronology(records.len(), &|at| records[at].moment) {
            sorted.push(records[at]);
        }
        sorted
    }
}

/// A run that has been looked at is shared and no longer changes.
#[derive(Default)]
pub(crate) struct History {
    closed: Vec<Arc<Run>>,
    open: Run,
}

impl History {
    /// Adds a call. Its arguments are taken unless it repeats the last one.
    pub(crate) fn push(&mut self, call: Arrival, mut kept: &mut [Kept]) {
        let Run { entries, arguments } = &mut self.open;
        if let [.., last] = entries.as_mut_slice() {
            if last.is_like(&call)
                && Kept::are_same(call.method, &arguments[last.arguments..], kept)
            {
                if !last.moments.extend(call.moment) {
                    let start = last.arguments;
                    entries.push(Entry::new(call, start));
                }
                return;
            }
        }
        entries.push(Entry::new(call, arguments.len()));
        while let [next, rest @ ..] = kept {
            arguments.push(mem::replace(next, Kept::NOTHING));
            kept = rest;
        }
    }

    /// Adds a call whose arguments are all numbers and strings. Keeping those runs none of the user's
    /// code, so it can wait until the history is locked, and a repeat needs no copy at all.
    #[inline(always)]
    pub(crate) fn push_bytewise(
        &mut self,
        call: Arrival,
        new: &mut Arguments<'_, '_>,
        may_move: bool,
    ) {
        let Run { entries, arguments } = &mut self.open;
        if let [.., last] = entries.as_mut_slice() {
            if last.is_like(&call) && have_same_bytes(arguments, last.arguments, new) {
                if !last.moments.extend(call.moment) {
                    let start = last.arguments;
                    entries.push(Entry::new(call, start));
                }
                return;
            }
        }
        let (start, mut at) = (arguments.len(), 0);
        while at < new.len() {
            arguments.push(Kept::new(new, at, may_move));
            at += 1;
        }
        entries.push(Entry::new(call, start));
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        if !self.open.entries.is_empty() {
            match self.closed.last_mut().and_then(Arc::get_mut) {
                Some(unshared) => {
                    for entry in &mut self.open.entries {
                        entry.arguments += unshared.arguments.len();
                    }
                    unshared.entries.append(&mut self.open.entries);
                    unshared.arguments.append(&mut self.open.arguments);
                }
                None => self.closed.push(Arc::new(mem::take(&mut self.open))),
            }
        }
        Snapshot(self.closed.clone())
    }
}

/// The history at one moment.
pub(crate) struct Snapshot(Vec<Arc<Run>>);

/// How far a history has been read.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cursor {
    /// The first call, which is another once the history has been cleared.
    first: Option<Moment>,
    groups: usize,
}

impl Cursor {
    #[inline]
    pub(crate) fn is_at_start(self) -> bool {
        self.groups == 0
    }
}

impl Snapshot {
    /// The calls, in the order in which they were recorded.
    pub(crate) fn groups(&self) -> Vec<Group<'_>> {
        self.groups_after(&mut Cursor::default())
    }

    /// Puts the cursor back at the start if the history that it was in has been cleared.
    #[inline]
    pub(crate) fn adopt(&self, cursor: &mut Cursor) {
        let first = self.0.first().map(|run| run.entries[0].moments.at(0));
        if cursor.first != first {
            *cursor = Cursor { first, groups: 0 };
        }
    }

    /// The calls that were recorded after the cursor, which moves past them.
    pub(crate) fn groups_after(&self, cursor: &mut Cursor) -> Vec<Group<'_>> {
        let (mut groups, mut skipped) = (Vec::new(), cursor.groups);
        for run in &self.0 {
            for at in skipped..run.entries.len() {
                groups.push(run.group(at));
            }
            skipped = skipped.saturating_sub(run.entries.len());
        }
        cursor.groups += groups.len();
        groups
    }

    /// The calls in the order in which they began, as users see them.
    #[inline]
    pub(crate) fn recorded_calls(&self) -> Vec<RecordedCall> {
        let mut places = Vec::new();
        for run in &self.0 {
            for at in 0..run.entries.len() {
                places.push((run, at));
            }
        }
        let mut calls = Vec::new();
        for record in Record::each_of(&self.groups()) {
            let (run, at) = places[record.group];
            calls.push(RecordedCall { run: Arc::clone(run), at });
        }
        calls
    }
}
