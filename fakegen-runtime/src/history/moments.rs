//! When calls began, in an order that holds across all fakes and threads.

use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicU64, Ordering};

/// When one call began. No other has the same.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Moment(u64);

impl Moment {
    /// Before every call.
    pub(crate) const START: Self = Self(0);

    #[inline(always)]
    pub(crate) fn next() -> Self {
        static CLOCK: AtomicU64 = AtomicU64::new(1);
        Self(CLOCK.fetch_add(1, Ordering::Relaxed))
    }
}

/// Some moments at even steps, as those of the calls in a loop are.
#[derive(Clone, Copy)]
pub(crate) struct Moments {
    first: u64,
    step: u32,
    count: u32,
}

impl Moments {
    #[inline(always)]
    pub(super) fn one(moment: Moment) -> Self {
        Self { first: moment.0, step: 0, count: 1 }
    }

    /// Adds a moment, if it is the next at the same step.
    pub(super) fn extend(&mut self, moment: Moment) -> bool {
        // Plain operators, as each helper of std is a call in a build without optimization.
        if self.count == 1 {
            if moment.0 < self.first || moment.0 - self.first > u32::MAX as u64 {
                return false;
            }
            self.step = (moment.0 - self.first) as u32;
        } else if self.count == u32::MAX
            || moment.0 != self.first + self.step as u64 * self.count as u64
        {
            return false;
        }
        self.count += 1;
        true
    }

    pub(crate) fn len(self) -> usize {
        self.count as usize
    }

    pub(crate) fn at(self, index: usize) -> Moment {
        Moment(self.first + u64::from(self.step) * index as u64)
    }

    /// Each moment of them all, in order.
    #[inline]
    pub(crate) fn spell_out(all: &[Self]) -> Vec<Moment> {
        let mut moments = Vec::new();
        for some in all {
            for index in 0..some.len() {
                moments.push(some.at(index));
            }
        }
        let mut sorted = Vec::with_capacity(moments.len());
        for at in chronology(moments.len(), &|at| moments[at]) {
            sorted.push(moments[at]);
        }
        sorted
    }
}

/// The indexes of `count` things, in the order of their moments.
pub(crate) fn chronology(count: usize, moment: &dyn Fn(usize) -> Moment) -> Vec<usize> {
    let (mut order, mut is_sorted) = (Vec::with_capacity(count), true);
    for at in 0..count {
        is_sorted &= at == 0 || moment(at - 1) < moment(at);
        order.push(at);
    }
    if is_sorted {
        return order;
    }
    // A heap is a tenth of the code of std's sorts, which every user would compile.
    let mut heap = BinaryHeap::new();
    for at in 0..count {
        heap.push((moment(at), at));
    }
    while let Some((_, at)) = heap.pop() {
        order[heap.len()] = at;
    }
    order
}
