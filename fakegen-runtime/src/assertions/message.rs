//! Says why a count of calls is wrong, or cannot be known.

use std::fmt::Write;

use super::listing::list;
use super::times::{Times, count};
use crate::calls::{Kept, Loss, Param, Record};
use crate::constraints::Constraint;
use crate::fakes::State;
use crate::formatters::{debug, escape};
use crate::rules::{Matcher, Specification, Verdict};
use crate::strings::join;

pub(super) struct Failure<'a> {
    pub(super) specification: &'a Specification,
    pub(super) times: Times,
    pub(super) records: Vec<Record<'a>>,
    pub(super) verdicts: Vec<Verdict>,
    pub(super) found: usize,
}

/// ` on till`, for a fake with a name.
pub(super) fn on(state: &State) -> String {
    state.options.name.as_ref().map(|name| format!(" on {}", escape(name))).unwrap_or_default()
}

impl Failure<'_> {
    fn heading(&self) -> String {
        let Specification { state, matcher, .. } = self.specification;
        format!("Assertion failed for the following call:\n  {}{}\n", matcher.show(), on(state))
    }

    fn indexes(&self, test: fn(&Verdict) -> bool) -> Vec<usize> {
        let mut indexes = Vec::new();
        for (index, verdict) in self.verdicts.iter().enumerate() {
            if test(verdict) {
                indexes.push(index);
            }
        }
        indexes
    }

    fn list(&self, mattering: &[usize]) -> String {
        list(self.records.len(), mattering, &|index| self.records[index].show())
    }

    pub(super) fn wrong_count(&self) -> String {
        let mut text = format!("{}Expected to find it {} but ", self.heading(), self.times);
        if self.records.is_empty() {
            return text + "no calls were made to the fake.";
        }
        if self.found > 0 {
            let matches = self.indexes(|verdict| matches!(verdict, Verdict::Matches));
            _ = write!(text, "found it {} among the calls:", count(self.found));
            return text + &self.list(&matches);
        }
        let nearest = self.nearest();
        text += "didn't find it among the calls:";
        text += &self.list(nearest.as_slice());
        if let Some(index) = nearest {
            let why = differences(&self.specification.matcher, &self.records[index]);
            _ = write!(text, "\nThe nearest is call {}, {why}", index + 1);
        }
        text
    }

    /// The first call of the method with the fewest differing arguments.
    fn nearest(&self) -> Option<usize> {
        let mut nearest = None;
        for (index, verdict) in self.verdicts.iter().enumerate() {
            if let Verdict::Differs(differing) = *verdict {
                if nearest.is_none_or(|(fewest, _)| differing < fewest) {
                    nearest = Some((differing, index));
                }
            }
        }
        let method = self.specification.matcher.method?;
        let is_namesake = |record: &Record<'_>| record.method.is_named_like(method);
        nearest.map(|(_, index)| index).or_else(|| self.records.iter().position(is_namesake))
    }

    pub(super) fn undecided(&self) -> String {
        let unknown = self.indexes(|verdict| matches!(verdict, Verdict::Unknown(..)));
        let mut text = self.heading();
        _ = write!(text, "Expected to find it {} but cannot tell among the calls:", self.times);
        text += &self.list(&unknown);
        if let Some(&index) = unknown.first() {
            if let Verdict::Unknown(argument, loss) = self.verdicts[index] {
                let param = &self.records[index].method.params[argument];
                let (cause, mend) = explain(loss, param);
                let (name, call) = (param.name, index + 1);
                _ = write!(text, "\nThe argument `{name}` of call {call} {cause}.\n{mend}");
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

fn differences(matcher: &Matcher, record: &Record<'_>) -> String {
    if !matcher.covers(record.method) {
        return "which has other type arguments.".into();
    }
    let mut names = Vec::new();
    let mut details = String::new();
    for (index, constraint) in matcher.constraints.iter().enumerate() {
        let (param, argument) = (&record.method.params[index], &record.arguments[index]);
        if matches!(constraint.admits_kept(argument), Ok(false)) {
            names.push(format!("`{}`", param.name));
            let (expected, found) = contrast(param, constraint, argument);
            _ = write!(
                details,
                "\n  {}:\n    expected {expected}\n    found    {found}",
                param.name
            );
        }
    }
    match names.len() {
        0 => "for which the `when` does not hold.".into(),
        1 => format!("where {} differs:{details}", names[0]),
        _ => format!(
            "where {} differ:{details}",
            join(names.len(), " and ", &|at| names[at].clone())
        ),
    }
}

/// The texts of both sides or, if those are alike, their `Debug` from where they part.
fn contrast(param: &Param, constraint: &Constraint, argument: &Kept) -> (String, String) {
    const SEARCHED: usize = 1 << 20;
    let table = param.table;
    let (expected, found) = (constraint.show(table), argument.describe(table));
    if expected != found {
        return (expected, found);
    }
    let mut found_debug = None;
    _ = argument.read(&mut |value| found_debug = debug(table, value, SEARCHED));
    let expected_debug = constraint.expected(|value| debug(table, value, SEARCHED)).flatten();
    match (expected_debug, found_debug) {
        (Some(expected), Some(found)) if expected != found => {
            let alike = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b).count();
            (excerpt(&expected, alike), excerpt(&found, alike))
        }
        _ => (expected, found + ", which prints alike but is not equal"),
    }
}

/// The part of a text around the character at `at`.
fn excerpt(text: &str, at: usize) -> String {
    const AROUND: usize = 100;
    let start = at.saturating_sub(AROUND);
    let (mut shown, mut count) = (String::new(), 0);
    for c in text.chars() {
        count += 1;
        if count > start + 2 * AROUND {
            break;
        } else if count > start {
            shown.push(c);
        }
    }
    let dots = |is_cut: bool| if is_cut { "..." } else { "" };
    format!("{}{}{}", dots(start > 0), escape(&shown), dots(count > start + 2 * AROUND))
}
