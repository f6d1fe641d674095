//! Says why a count of calls is wrong, or cannot be known.

use std::fmt::Write;

use super::difference::nearest_call;
use super::list;
use crate::history::{Group, Record};
use crate::matching::{Matcher, Times, Verdict, count};
use crate::types::{Loss, Param};

/// Some calls, each compared with a specification.
pub(crate) struct Judged<'a> {
    matcher: &'a Matcher,
    groups: Vec<Group<'a>>,
    verdicts: Vec<Verdict>,
    /// How many calls match.
    pub(crate) found: usize,
    /// How many more might, for all that was kept of their arguments.
    pub(crate) unknown: usize,
}

impl<'a> Judged<'a> {
    pub(crate) fn new(matcher: &'a Matcher, groups: Vec<Group<'a>>) -> Self {
        let (mut verdicts, mut found, mut unknown) = (Vec::with_capacity(groups.len()), 0, 0);
        for group in &groups {
            let verdict = matcher.judge(group);
            match verdict {
                Verdict::Matches => found += group.moments.len(),
                Verdict::Unknown(..) => unknown += group.moments.len(),
                Verdict::OtherMethod | Verdict::Differs(_) => {}
            }
            verdicts.push(verdict);
        }
        Self { matcher, groups, verdicts, found, unknown }
    }

    pub(crate) fn matching(&self) -> Vec<Group<'a>> {
        let mut matching = Vec::new();
        for (at, verdict) in self.verdicts.iter().enumerate() {
            if let Verdict::Matches = verdict {
                matching.push(self.groups[at]);
            }
        }
        matching
    }

    /// Why an assertion for this many calls has failed.
    pub(crate) fn failure(&self, times: Times, on: &str) -> String {
        let is_decided = self.found > times.most || self.found + self.unknown < times.least;
        let calls = Calls::of(self);
        let why = if is_decided { calls.wrong_count() } else { calls.undecided() };
        let call = self.matcher.show();
        format!(
            "Assertion failed for the following call:\n  {call}{on}\nExpected to find it {times} but {why}"
        )
    }

    /// Why an expectation for this many calls has `counted` only.
    pub(super) fn shortfall(&self, times: Times, counted: usize) -> String {
        let calls = Calls::of(self);
        let why = if self.found == counted && self.unknown == 0 {
            calls.wrong_count()
        } else {
            let near = |it: Verdict| matches!(it, Verdict::Matches | Verdict::Unknown(..));
            let listing = calls.list(&calls.places(near));
            let others = match self.found > counted {
                true => {
                    "\nThe other calls that match came before it was written, or out of order, \
                         or counted for another expectation."
                }
                false => "",
            };
            format!("counted it {} among the calls:{listing}{others}", count(counted))
        };
        format!("Expected to find it {times} but {why}")
    }
}

/// The judged calls one by one, in the order in which they began.
struct Calls<'a> {
    judged: &'a Judged<'a>,
    records: Vec<Record>,
}

impl<'a> Calls<'a> {
    fn of(judged: &'a Judged<'a>) -> Self {
        Self { judged, records: Record::each_of(&judged.groups) }
    }

    fn call(&self, place: usize) -> &Group<'a> {
        &self.judged.groups[self.records[place].group]
    }

    fn verdict(&self, place: usize) -> Verdict {
        self.judged.verdicts[self.records[place].group]
    }

    fn places(&self, test: fn(Verdict) -> bool) -> Vec<usize> {
        (0..self.records.len()).filter(|&place| test(self.verdict(place))).collect()
    }

    fn list(&self, mattering: &[usize]) -> String {
        list(self.records.len(), mattering, &|place| self.call(place).show())
    }

    fn wrong_count(&self) -> String {
        if self.records.is_empty() {
            return "no calls were made to the fake.".into();
        }
        if self.judged.found > 0 {
            let listing = self.list(&self.places(|it| matches!(it, Verdict::Matches)));
            return format!("found it {} among the calls:{listing}", count(self.judged.found));
        }
        let nearest = self.nearest();
        let why =
            nearest.map(|place| nearest_call(self.judged.matcher, self.call(place), place + 1));
        let listing = self.list(nearest.as_slice());
        format!("didn't find it among the calls:{listing}{}", why.unwrap_or_default())
    }

    /// The first call of the method with the fewest differing arguments.
    fn nearest(&self) -> Option<usize> {
        let mut nearest = None;
        for place in 0..self.records.len() {
            if let Verdict::Differs(differing) = self.verdict(place) {
                if nearest.is_none_or(|(fewest, _)| differing < fewest) {
                    nearest = Some((differing, place));
                }
            }
        }
        let method = self.judged.matcher.method?;
        let is_namesake = |&place: &usize| self.call(place).method.is_named_like(method);
        nearest.map(|(_, place)| place).or_else(|| (0..self.records.len()).find(is_namesake))
    }

    fn undecided(&self) -> String {
        let unknown = self.places(|it| matches!(it, Verdict::Unknown(..)));
        let mut text = format!("cannot tell among the calls:{}", self.list(&unknown));
        if let Some(&place) = unknown.first() {
            if let Verdict::Unknown(argument, loss) = self.verdict(place) {
                let param = &self.call(place).method.params[argument];
                let (cause, fix) = explain(loss, param);
                let (name, call) = (param.name, place + 1);
                _ = write!(text, "\nThe argument `{name}` of call {call} {cause}.\n{fix}");
            }
        }
        text
    }
}

fn explain(loss: Loss, param: &Param) -> (String, String) {
    let name = param.table.key.name();
    let look_live = "Use `any()` here. To check the value, do so during the call, in `invokes` or \
                     with `that(..)` in a rule.";
    let derive = if param.table.generic.is_some() {
        format!("If `{name}` is `Clone`, name it in the setting `types` or in `register_type!`.")
    } else {
        format!("Or derive `Clone` for `{name}`.")
    };
    match loss {
        Loss::Borrows => (format!("was not kept, because `{name}` borrows"), look_live.into()),
        Loss::NotClone => (
            format!(
                "was not kept, because it was borrowed and `{name}` is not known to be `Clone`"
            ),
            format!("{look_live} {derive}"),
        ),
        Loss::Taken => (
            format!(
                "was not kept, because the answer took it and `{name}` is not known to be `Clone`"
            ),
            format!("{look_live} {derive}"),
        ),
        Loss::DropHasEffect => (
            format!("was not kept, because dropping a `{name}` has an effect"),
            "Use `any()` here. To keep the value, put a `Captured` in a rule.".into(),
        ),
        Loss::TurnedOff => (
            "was not kept, because the fake was made `without_arguments()`".into(),
            "Use `any()` here, or leave that option out.".into(),
        ),
        Loss::Forgotten => (
            "was not kept, because of `forgets_arguments()`".into(),
            "Use `any()` here, or check the value with an expectation.".into(),
        ),
        Loss::OtherThread => (
            format!("belongs to another thread, because `{name}` is not known to be `Send`"),
            "Use `any()` here, or assert on the thread that made the call.".to_owned()
                + if param.table.generic.is_some() {
                    " If it is `Send`, name it in the setting `types` or in `register_type!`."
                } else {
                    ""
                },
        ),
    }
}
