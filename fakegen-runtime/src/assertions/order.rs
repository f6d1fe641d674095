//! Asserts that calls came in an order, across fakes.

use std::fmt::{self, Write};
use std::sync::Arc;

use super::Timeline;
use crate::engine::State;
use crate::history::{Moment, Moments};
use crate::matching::{Matcher, Times};
use crate::messages::list;
use crate::process::quietly;
use crate::rules::Specification;

/// An assertion that has passed. [`then`](Self::then) asserts what came after it.
pub struct Happened(Vec<Stage>);

struct Stage {
    state: Arc<State>,
    matcher: Matcher,
    times: Times,
    /// When each matching call began.
    moments: Vec<Moments>,
}

impl Happened {
    #[inline]
    pub(super) fn new(specification: &Specification, times: Times, moments: Vec<Moments>) -> Self {
        let (state, matcher) = (&specification.state, &specification.matcher);
        Self(vec![Stage { state: Arc::clone(state), matcher: matcher.clone(), times, moments }])
    }

    /// Asserts that the calls of `next` began after these, on this fake or another.
    ///
    /// Each assertion in the chain claims the fewest calls that satisfy it, the earliest that come
    /// after those claimed before.
    #[inline]
    #[track_caller]
    pub fn then(mut self, mut next: Self) -> Self {
        self.0.append(&mut next.0);
        let mut reached = Moment::START;
        for stage in &self.0 {
            let moments = Moments::spell_out(&stage.moments);
            let later = &moments[moments.partition_point(|it| *it <= reached)..];
            let needed = stage.times.least.max(usize::from(!stage.moments.is_empty()));
            match later.get(..needed) {
                Some(claimed) => reached = claimed.last().copied().unwrap_or(reached),
                None => panic!("{}", quietly(|| self.out_of_order())),
            }
        }
        self
    }

    #[inline]
    fn out_of_order(&self) -> String {
        let mut text = String::from("Assertion failed for the following calls:");
        let timeline = Timeline::of(self.0.iter().map(|stage| &stage.state));
        for Stage { state, matcher, times, .. } in &self.0 {
            _ = write!(text, "\n  {}{} {times}", matcher.show(), timeline.on(state));
        }
        text += "\nThe calls were found, but not in that order, among the calls:";
        text + &timeline.read(|calls| {
            let mut places = Vec::new();
            for stage in &self.0 {
                if let [first, .., last] | [first @ last] = Moments::spell_out(&stage.moments)[..] {
                    places.extend([calls.place_of(first), calls.place_of(last)]);
                }
            }
            list(calls.len(), &places, &|place| calls.show(place))
        })
    }
}

impl fmt::Debug for Happened {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.0.iter().map(|stage| stage.matcher.show())).finish()
    }
}
