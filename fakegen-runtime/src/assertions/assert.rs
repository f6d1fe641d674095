//! Counts the calls that match a specification.

use super::Happened;
use crate::history::Record;
use crate::matching::Times;
use crate::messages::Judged;
use crate::process::quietly;
use crate::rules::{Call, Specification};

impl<A, R> Call<A, R> {
    /// Asserts that there was at least one such call.
    #[track_caller]
    pub fn must_have_happened(&self) -> Happened {
        self.specification.assert(Times::AT_LEAST_ONCE)
    }

    /// Asserts that there was exactly one such call.
    #[track_caller]
    pub fn must_have_happened_once(&self) -> Happened {
        self.specification.assert(Times { least: 1, most: 1 })
    }

    /// Asserts that there were exactly two such calls.
    #[track_caller]
    pub fn must_have_happened_twice(&self) -> Happened {
        self.specification.assert(Times { least: 2, most: 2 })
    }

    /// Asserts how many such calls there were: `3`, `2..`, `..=4`.
    #[track_caller]
    pub fn must_have_happened_times(&self, times: impl Into<Times>) -> Happened {
        self.specification.assert(times.into())
    }

    /// Asserts that there was no such call.
    #[track_caller]
    pub fn must_not_have_happened(&self) {
        self.specification.assert(Times { least: 0, most: 0 });
    }
}

impl Specification {
    #[track_caller]
    pub(super) fn assert(&self, times: Times) -> Happened {
        self.refuse_unfit_assertion();
        match self.judge(times) {
            Ok(happened) => happened,
            Err(message) => panic!("{message}"),
        }
    }

    pub(super) fn judge(&self, times: Times) -> Result<Happened, String> {
        let history = self.state.snapshot();
        let judged = quietly(|| Judged::new(&self.matcher, history.groups()));
        // It passes only if it would whatever the lost arguments were.
        if !times.admits(judged.found) || !times.admits(judged.found + judged.unknown) {
            return Err(quietly(|| judged.failure(times, &self.state.on())));
        }
        let (matching, mut moments) = (judged.matching(), Vec::new());
        for group in &matching {
            group.mark_as_verified();
            moments.push(group.moments);
        }
        if self.matcher.captures() {
            for Record { moment, group } in Record::each_of(&matching) {
                let call = &matching[group];
                for (at, constraint) in self.matcher.constraints.iter().enumerate() {
                    if let Some(sink) = constraint.sink() {
                        sink.capture_kept(moment, at, &call.method.params[at], &call.arguments[at]);
                    }
                }
            }
        }
        Ok(Happened::new(self, times, moments))
    }
}
