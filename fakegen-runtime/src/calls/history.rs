//! The calls that a fake has had.

use std::collections::BinaryHeap;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Kept, Method, RecordedCall};

/// One call.
#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    /// Orders the calls of all fakes by when they began.
    pub(crate) moment: u64,
    pub(crate) method: &'static Method,
    pub(crate) arguments: &'a [Kept],
}

impl Record<'_> {
    #[inline(always)]
    pub(super) fn next_moment() -> u64 {
        static CLOCK: AtomicU64 = AtomicU64::new(1);
        CLOCK.fetch_add(1, Ordering::Relaxed)
    }

    pub(super) fn argument_text(&self, at: usize) -> String {
        self.arguments[at].describe(self.method.params[at].table)
    }

    pub(crate) fn show(&self) -> String {
        self.method.show(&|at| self.argument_text(at))
    }
}

/// Some calls. Their arguments share one list, so that a call costs no allocation of its own.
#[derive(Default)]
pub(super) struct Run {
    calls: Vec<(u64, &'static Method)>,
    arguments: Vec<Kept>,
}

/// Where a call and its first argument are in a run.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    call: usize,
    argument: usize,
}

impl Run {
    #[inline(always)]
    pub(super) fn record(&self, place: Place) -> Record<'_> {
        let (moment, method) = self.calls[place.call];
        let arguments = &self.arguments[place.argument..place.argument + method.params.len()];
        Record { moment, method, arguments }
    }

    fn visit<'a>(&'a self, visit: &mut dyn FnMut(Place, Record<'a>)) {
        let mut place = Place::default();
        while place.call < self.calls.len() {
            let record = self.record(place);
            visit(place, record);
            place.call += 1;
            place.argument += record.arguments.len();
        }
    }
}

/// A run that has been looked at is shared and no longer changes, so an assertion reads it with
/// no lock.
#[derive(Default)]
pub(crate) struct History {
    closed: Vec<Arc<Run>>,
    open: Run,
}

impl History {
    /// Adds a call, and gives the list to which the caller must add each of its arguments.
    #[inline(always)]
    pub(super) fn push(&mut self, moment: u64, method: &'static Method) -> &mut Vec<Kept> {
        self.open.calls.push((moment, method));
        &mut self.open.arguments
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        if !self.open.calls.is_empty() {
            match self.closed.last_mut().and_then(Arc::get_mut) {
                Some(unshared) => {
                    unshared.calls.append(&mut self.open.calls);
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

impl Snapshot {
    /// The calls in the order in which they began.
    pub(crate) fn records(&self) -> Vec<Record<'_>> {
        let mut records = Vec::new();
        for run in &self.0 {
            run.visit(&mut |_, record| records.push(record));
        }
        let mut sorted = Vec::with_capacity(records.len());
        for at in chronology(&records) {
            sorted.push(records[at]);
        }
        sorted
    }

    /// The calls in the order in which they began, as users see them.
    pub(crate) fn recorded_calls(&self) -> Vec<RecordedCall> {
        let (mut records, mut places) = (Vec::new(), Vec::new());
        for run in &self.0 {
            run.visit(&mut |place, record| {
                records.push(record);
                places.push((run, place));
            });
        }
        let mut calls = Vec::with_capacity(places.len());
        for at in chronology(&records) {
            calls.push(RecordedCall { run: Arc::clone(places[at].0), place: places[at].1 });
        }
        calls
    }
}

/// The indexes of some calls, in the order in which they began.
pub(crate) fn chronology(records: &[Record<'_>]) -> Vec<usize> {
    let (mut order, mut is_sorted) = (Vec::with_capacity(records.len()), true);
    for at in 0..records.len() {
        is_sorted &= at == 0 || records[at - 1].moment < records[at].moment;
        order.push(at);
    }
    if is_sorted {
        return order;
    }
    // A heap is a tenth of the code of std's sorts, which every user would compile.
    let mut heap = BinaryHeap::new();
    for (at, record) in records.iter().enumerate() {
        heap.push((record.moment, at));
    }
    while let Some((_, at)) = heap.pop() {
        order[heap.len()] = at;
    }
    order
}
