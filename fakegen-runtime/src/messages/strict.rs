//! What a strict fake says of a call that no rule answers.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::difference::{Found, differences};
use super::{list, point_at};
use crate::matching::{Rule, Rules};
use crate::types::{Arguments, Method};

/// `arguments` is none if a rule has asked for them not to be printed.
pub(crate) fn unconfigured_call(
    rules: &Rules,
    method: &Method,
    call: &str,
    arguments: Option<&Arguments<'_, '_>>,
) -> String {
    const SHOWN: usize = 5;
    let mut text = format!("A strict fake got a call that no rule answers:\n  {call}");
    // Those for other type arguments too, as an inferred one is easily wrong.
    let (mut count, mut older) = (0, rules.all());
    while let [rest @ .., rule] = older {
        older = rest;
        let answers = !rule.steps.is_empty() || rule.expectation.is_some();
        if !answers || rule.matcher.method.is_some_and(|it| !it.is_named_like(method)) {
            continue;
        }
        count += 1;
        if count == 1 {
            text += "\nThe rules for this method are:";
        }
        if count <= SHOWN {
            let note = if rule.is_used_up() { ", which is used up" } else { "" };
            _ = write!(text, "\n  {}{note}", rule.matcher.show());
            point_at(rule);
        }
    }
    if count > SHOWN {
        _ = write!(text, "\n  ... {} more", count - SHOWN);
    }
    if let Some(arguments) = arguments {
        // This asks constraints that matching did not reach, and one of those may panic.
        let nearest = catch_unwind(AssertUnwindSafe(|| nearest_rule(rules, arguments)));
        text += &nearest.ok().flatten().unwrap_or_default();
    }
    _ = write!(text, "\nTo allow it:\n  {}.does_nothing();", method.specification());
    text
}

/// The lines about the newest of the rules with the fewest differing arguments. None if the call has
/// the arguments of a rule that is used up, since the list of rules says that already.
fn nearest_rule(rules: &Rules, arguments: &Arguments<'_, '_>) -> Option<String> {
    let mut nearest: Option<(&Rule, Vec<usize>)> = None;
    for rule in rules.all() {
        let answers = !rule.steps.is_empty() || rule.expectation.is_some();
        if !answers || !rule.matcher.covers(arguments.method()) {
            continue;
        }
        let mut differing = Vec::new();
        for (at, constraint) in rule.matcher.constraints.iter().enumerate() {
            if !constraint.admits_argument(arguments, at) {
                differing.push(at);
            }
        }
        if nearest.as_ref().is_none_or(|(_, fewest)| differing.len() <= fewest.len()) {
            nearest = Some((rule, differing));
        }
    }
    let (rule, differing) = nearest?;
    if differing.is_empty() && (rule.is_used_up() || rule.matcher.predicates.is_empty()) {
        return None;
    }
    let start = format!("\nThe nearest is the rule at {}, ", rule.written);
    let found = |at: usize| Found::Live(arguments.peek(at));
    Some(differences(&start, &rule.matcher, arguments.method(), &differing, &found))
}

pub(crate) fn swallowed_calls(calls: &[String]) -> String {
    let listing = list(calls.len(), &[], &|index| calls[index].clone());
    format!(
        "A strict fake got calls that no rule answers, and their panics were swallowed:{listing}"
    )
}
