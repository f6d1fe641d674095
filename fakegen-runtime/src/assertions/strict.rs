//! What a strict fake says of a call that no rule answers.

use std::fmt::Write;
use std::sync::Arc;

use super::listing::list;
use super::message::on;
use crate::calls::Method;
use crate::fakes::State;

pub(crate) fn unconfigured_call(state: &State, method: &Method, call: &str) -> String {
    const SHOWN: usize = 5;
    let mut text = format!("A strict fake got a call that no rule answers:\n  {call}{}", on(state));
    let rules = Arc::clone(&state.lock().rules);
    // Those for other type arguments too, as an inferred one is easily wrong.
    let (mut count, mut older) = (0, &rules[..]);
    while let [rest @ .., rule] = older {
        older = rest;
        if rule.matcher.method.is_some_and(|it| !it.is_named_like(method)) {
            continue;
        }
        count += 1;
        if count == 1 {
            text += "\nThe rules for this method are:";
        }
        if count <= SHOWN {
            let note = if rule.is_used_up() { ", which is used up" } else { "" };
            _ = write!(text, "\n  {}{note}", rule.matcher.show());
        }
    }
    if count > SHOWN {
        _ = write!(text, "\n  ... {} more", count - SHOWN);
    }
    _ = write!(text, "\nTo allow it:\n  {}.does_nothing();", method.specification());
    text
}

pub(crate) fn swallowed_calls(state: &State, calls: &[String]) -> String {
    let listing = list(calls.len(), &[], &|index| calls[index].clone() + &on(state));
    format!(
        "A strict fake got calls that no rule answers, and their panics were swallowed:{listing}"
    )
}
