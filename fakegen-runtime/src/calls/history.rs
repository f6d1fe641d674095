//! The calls that a fake has had.

use std::collections::BinaryHeap;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Kept, Method};

/// One call.
pub(crate) struct Record {
    /// Orders the calls of all fakes by when they began.
    pub(crate) moment: u64,
    pub(crate) method: &'static Method,
    pub(crate) arguments: Box<[Kept]>,
}

impl Record {
    #[inline(always)]
    pub(super) fn next_moment() -> u64 {
        static CLOCK: AtomicU64 = AtomicU64::new(1);
        CLOCK.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn argument_texts(&self) -> impl Iterator<Item = String> {
        let pairs = self.arguments.iter().zip(self.method.params);
        pairs.map(|(argument, param)| argument.describe(param.table))
    }

    pub(crate) fn show(&self) -> String {
        self.method.show(self.argument_texts())
    }
}

/// Records in runs. A run that has been looked at is shared and no longer changes, so an
/// assertion reads it with no lock, and a call costs no allocation of its own.
#[derive(Default)]
pub(crate) struct History {
    closed: Vec<Arc<Vec<Record>>>,
    open: Vec<Record>,
}

impl History {
    #[inline(always)]
    pub(super) fn push(&mut self, record: Record) {
        self.open.push(record);
    }

    pub(crate) fn snapshot(&mut self) -> Snapshot {
        if !self.open.is_empty() {
            match self.closed.last_mut().and_then(Arc::get_mut) {
                Some(unshared) => unshared.append(&mut self.open),
                None => self.closed.push(Arc::new(mem::take(&mut self.open))),
            }
        }
        Snapshot(self.closed.clone())
    }
}

/// The history at one moment.
pub(crate) struct Snapshot(Vec<Arc<Vec<Record>>>);

impl Snapshot {
    /// The calls in the order in which they began.
    pub(crate) fn records(&self) -> Vec<&Record> {
        let mut records = Vec::new();
        for run in &self.0 {
            records.extend(run.iter());
        }
        let order = chronology(&records);
        order.into_iter().map(|at| records[at]).collect()
    }

    /// The calls in the order in which they began, each as its run and its place in it.
    pub(super) fn places(&self) -> Vec<(Arc<Vec<Record>>, usize)> {
        let (mut records, mut places) = (Vec::new(), Vec::new());
        for run in &self.0 {
            for (at, record) in run.iter().enumerate() {
                records.push(record);
                places.push((run, at));
            }
        }
        let order = chronology(&records);
        order.into_iter().map(|at| (Arc::clone(places[at].0), places[at].1)).collect()
    }
}

/// The indexes of some calls, in the order in which they began.
pub(crate) fn chronology(records: &[&Record]) -> Vec<usize> {
    if records.is_sorted_by_key(|record| record.moment) {
        return (0..records.len()).collect();
    }
    // A heap is a tenth of the code of std's sorts, which every user would compile.
    let mut heap = BinaryHeap::new();
    for (at, record) in records.iter().enumerate() {
        heap.push((record.moment, at));
    }
    heap.into_sorted_vec().into_iter().map(|(_, at)| at).collect()
}
