//! Says how a call differs from the one that a test asked about.

use std::fmt::Write;

use crate::constraints::Constraint;
use crate::erased::Peek;
use crate::formatters::{debug, describe, escape};
use crate::history::{Group, Kept};
use crate::matching::Matcher;
use crate::process::numbering_fakes;
use crate::strings::join;
use crate::types::{Method, Param, Table};

/// An argument of the call that is being compared.
#[derive(Clone, Copy)]
pub(super) enum Found<'a> {
    Recorded(&'a Kept),
    /// The call is still under way.
    Live(Peek<'a>),
}

impl Found<'_> {
    fn describe(self, table: &'static Table) -> String {
        match self {
            Self::Recorded(kept) => kept.describe(table),
            Self::Live(value) => describe(table, value),
        }
    }

    fn read(self, look: &mut dyn FnMut(Peek<'_>)) {
        match self {
            Self::Recorded(kept) => _ = kept.read(look),
            Self::Live(value) => look(value),
        }
    }
}

/// The lines about the nearest call, which is the `number`th.
pub(super) fn nearest_call(matcher: &Matcher, call: &Group<'_>, number: usize) -> String {
    let start = format!("\nThe nearest is call {number}, ");
    if !matcher.covers(call.method) {
        return start + "which has other type arguments.";
    }
    let mut differing = Vec::new();
    for (at, constraint) in matcher.constraints.iter().enumerate() {
        if matches!(constraint.admits_kept(&call.arguments[at]), Ok(false)) {
            differing.push(at);
        }
    }
    differences(&start, matcher, call.method, &differing, &|at| {
        Found::Recorded(&call.arguments[at])
    })
}

/// Ends the sentence that `start` begins with the expected and found value of each differing argument.
pub(super) fn differences<'a>(
    start: &str,
    matcher: &Matcher,
    method: &Method,
    differing: &[usize],
    found: &dyn Fn(usize) -> Found<'a>,
) -> String {
    let (mut details, mut notes) = (String::new(), String::new());
    for &at in differing {
        let (param, constraint, argument) =
            (&method.params[at], &matcher.constraints[at], found(at));
        let name = param.name;
        let mut texts = (constraint.show_expected(param.table), argument.describe(param.table));
        if texts.0 == texts.1 {
            let (apart, by) = tell_apart(param, constraint, argument);
            _ = write!(notes, "\nThe expected and found `{name}` print alike{by}.");
            texts = apart.unwrap_or((texts.0, texts.1 + ", which prints alike but is not equal"));
        }
        _ = write!(details, "\n  {name}:\n    expected {}\n    found    {}", texts.0, texts.1);
    }
    let all =
        join(differing.len(), " and ", &|at| format!("`{}`", method.params[differing[at]].name));
    notes
        + start
        + &match differing.len() {
            0 => "for which the `when` does not hold.".into(),
            1 => format!("where {all} differs:{details}"),
            _ => format!("where {all} differ:{details}"),
        }
}

/// Strings that differ for two values that print alike, and the words that say what they are.
fn tell_apart(
    param: &Param,
    constraint: &Constraint,
    argument: Found<'_>,
) -> (Option<(String, String)>, &'static str) {
    const SEARCHED: usize = 1 << 20;
    let table = param.table;
    let expected = numbering_fakes(&|| constraint.show_expected(table));
    let found = numbering_fakes(&|| argument.describe(table));
    if expected != found {
        return (Some((expected, found)), ", so each fake is shown with its number");
    }
    let mut found = None;
    argument.read(&mut |value| found = debug(table, value, SEARCHED));
    match (constraint.expected(|value| debug(table, value, SEARCHED)).flatten(), found) {
        (Some(expected), Some(found)) if expected != found => {
            let alike = expected.chars().zip(found.chars()).take_while(|(a, b)| a == b).count();
            (
                Some((excerpt(&expected, alike), excerpt(&found, alike))),
                ", so their `Debug` is shown",
            )
        }
        (Some(_), Some(_)) => (None, ", and so does their `Debug`"),
        _ => (None, ""),
    }
}

/// The part of a string around the character at `at`.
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
