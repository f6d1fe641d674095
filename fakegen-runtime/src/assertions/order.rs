//! Asserts that calls came in an order, across fakes.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::Times;
use super::listing::list;
use super::message::on;
use crate::calls::{chronology, quietly};
use crate::fakes::State;
use crate::rules::{Matcher, Specification};

/// An assertion that has passed. [`then`](Self::then) asserts what came after it.
pub struct Happened(Vec<Stage>);

struct Stage {
    state: Arc<State>,
    matcher: Matcher,
    times: Times,
    /// When each matching call began, in order.
    moments: Vec<u64>,
}

impl Happened {
    pub(super) fn new(specification: &Specification, times: Times, moments: Vec<u64>) -> Self {
        let Specification { state, matcher, .. } = specification;
        Self(vec![Stage { state: Arc::clone(state), matcher: matcher.clone(), times, moments }])
    }

    /// Asserts that the calls of `next` began after these, on this fake or another.
    ///
    /// Each assertion in the chain claims the fewest calls that satisfy it, the earliest that come
    /// after those claimed before.
    #[track_caller]
    pub fn then(mut self, next: Self) -> Self {
        self.0.extend(next.0);
        let mut reached = 0;
        for stage in &self.0 {
            let later = &stage.moments[stage.moments.partition_point(|it| *it <= reached)..];
            let needed = stage.times.least.max(usize::from(!stage.moments.is_empty()));
            match later.get(..needed) {
                Some(claimed) => reached = claimed.last().copied().unwrap_or(reached),
                None => panic!("{}", quietly(|| self.out_of_order())),
            }
        }
        self
    }

    fn out_of_order(&self) -> String {
        let mut text = String::from("Assertion failed for the following calls:");
        let mut fakes: Vec<&Arc<State>> = Vec::new();
        for Stage { state, matcher, times, .. } in &self.0 {
            _ = write!(text, "\n  {}{} {times}", matcher.show(), on(state));
            if !fakes.iter().any(|known| Arc::ptr_eq(known, state)) {
                fakes.push(state);
            }
        }
        let snapshots: Vec<_> = fakes.iter().map(|fake| fake.lock().history.snapshot()).collect();
        let mut calls = Vec::new();
        for (fake, snapshot) in fakes.iter().zip(&snapshots) {
            calls.extend(snapshot.records().into_iter().map(|record| (record, *fake)));
        }
        let order = chronology(&Vec::from_iter(calls.iter().map(|call| call.0)));
        let calls: Vec<_> = order.into_iter().map(|at| calls[at]).collect();
        let ends =
            self.0.iter().flat_map(|it| it.moments.first().into_iter().chain(it.moments.last()));
        let places =
            ends.filter_map(|it| calls.binary_search_by_key(it, |call| call.0.moment).ok());
        let show = |index: usize| calls[index].0.show() + &on(calls[index].1);
        text += "\nThe calls were found, but not in that order, among the calls:";
        text + &list(calls.len(), &places.collect::<Vec<_>>(), &show)
    }
}

impl fmt::Debug for Happened {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|stage| stage.matcher.show())).finish()
    }
}
