//! Asserts that calls came in an order, across fakes.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::Times;
use super::listing::list;
use super::message::on;
use crate::calls::{Snapshot, chronology, quietly};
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
    pub fn then(mut self, mut next: Self) -> Self {
        self.0.append(&mut next.0);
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
        let mut fakes: Vec<(&Arc<State>, Snapshot)> = Vec::new();
        for Stage { state, matcher, times, .. } in &self.0 {
            _ = write!(text, "\n  {}{} {times}", matcher.show(), on(state));
            if !fakes.iter().any(|(known, _)| Arc::ptr_eq(known, state)) {
                fakes.push((state, state.lock().history.snapshot()));
            }
        }
        let (mut records, mut owners) = (Vec::new(), Vec::new());
        for (fake, (_, snapshot)) in fakes.iter().enumerate() {
            for record in snapshot.records() {
                records.push(record);
                owners.push(fake);
            }
        }
        let order = chronology(&records);
        let mut places = Vec::new();
        for Stage { moments, .. } in &self.0 {
            let (Some(&first), Some(&last)) = (moments.first(), moments.last()) else { continue };
            let place = |moment| order.partition_point(|&at| records[at].moment < moment);
            places.push(place(first));
            places.push(place(last));
        }
        let show = |place: usize| records[order[place]].show() + &on(fakes[owners[order[place]]].0);
        text += "\nThe calls were found, but not in that order, among the calls:";
        text + &list(order.len(), &places, &show)
    }
}

impl fmt::Debug for Happened {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|stage| stage.matcher.show())).finish()
    }
}
