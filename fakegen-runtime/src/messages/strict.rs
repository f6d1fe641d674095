//! What a strict fake says of a call that no rule answers.

use std::fmt::Write;

use super::{list, point_at};
use crate::matching::Rules;
use crate::types::Method;

pub(crate) fn unconfigured_call(rules: &Rules, method: &Method, call: &str, on: &str) -> String {
    const SHOWN: usize = 5;
    let mut text = format!("A strict fake got a call that no rule answers:\n  {call}{on}");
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
    _ = write!(text, "\nTo allow it:\n  {}.does_nothing();", method.specification());
    text
}

pub(crate) fn swallowed_calls(calls: &[String], on: &str) -> String {
    let listing = list(calls.len(), &[], &|index| calls[index].clone() + on);
    format!(
        "A strict fake got calls that no rule answers, and their panics were swallowed:{listing}"
    )
}
