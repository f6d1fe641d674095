//! Counts the calls that match a specification.

use super::{Happened, Times, message};
use crate::Call;
use crate::calls::quietly;
use crate::rules::{Specification, Verdict};

impl<A, R> Call<A, R> {
    /// Asserts that there was at least one such call.
    #[track_caller]
    pub fn must_have_happened(&self) -> Happened {
        self.specification.assert(Times { least: 1, most: usize::MAX })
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
    fn assert(&self, times: Times) -> Happened {
        self.refuse_bare_limit();
        if self.matcher.has_closure() {
            self.refuse_borrowing_type_arguments();
        }
        let snapshot = self.state.lock().history.snapshot();
        let records = snapshot.records();
        let mut verdicts = Vec::with_capacity(records.len());
        let mut moments = Vec::new();
        let mut unknown = 0;
        quietly(|| {
            for record in &records {
                let verdict = self.matcher.judge(record);
                match verdict {
                    Verdict::Matches => moments.push(record.moment),
                    Verdict::Unknown(..) => unknown += 1,
                    Verdict::OtherMethod | Verdict::Differs(_) => {}
                }
                verdicts.push(verdict);
            }
        });
        // It passes only if it would whatever the lost arguments were.
        let found = moments.len();
        if times.admits(found) && times.admits(found + unknown) {
            return Happened::new(self, times, moments);
        }
        let is_decided = found > times.most || found + unknown < times.least;
        let failure = message::Failure { specification: self, times, records, verdicts, found };
        let text = quietly(|| if is_decided { failure.wrong_count() } else { failure.undecided() });
        panic!("{text}")
    }
}
