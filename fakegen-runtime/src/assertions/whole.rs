//! Checks of a fake as a whole: that no call and no rule has been overlooked.

use std::fmt::Write;

use crate::engine::State;
use crate::history::Record;
use crate::matching::Rule;
use crate::messages::list;

/// The failure, if a call was neither counted by an expectation nor matched by an assertion.
#[inline]
pub(crate) fn other_calls(state: &State) -> Option<String> {
    let history = state.snapshot();
    let mut groups = history.groups();
    groups.retain(|group| !group.is_verified() && !group.method.is_object_member());
    let records = Record::each_of(&groups);
    let listing = list(records.len(), &[], &|at| groups[records[at].group].show() + &state.on());
    (!records.is_empty()).then(|| {
        format!("No expectation counted these calls, and no assertion matched them:{listing}")
    })
}

/// The failure, if a rule has not done all that it was written to do.
#[inline]
pub(crate) fn unused_rules(state: &State) -> Option<String> {
    let mut text = String::new();
    for rule in state.rules().all() {
        if let Some(fault) = fault(rule) {
            let (call, on, written) = (rule.matcher.show(), state.on(), rule.written);
            _ = write!(text, "\n  {call}{on}\n    written at {written}, {fault}");
        }
    }
    (!text.is_empty()).then(|| format!("These rules were not used as they were written:{text}"))
}

#[inline]
fn fault(rule: &Rule) -> Option<String> {
    if rule.has_replaced_action {
        return Some("has an action that a later one replaced; put `then()` between them".into());
    }
    // An expectation's own count says how often it must be used.
    if rule.steps.is_empty() || rule.expectation.is_some() {
        return None;
    }
    match rule.uses_left() {
        _ if !rule.has_answered() => Some("has answered no call".into()),
        0 => None,
        1 => Some("has 1 use left".into()),
        uses => Some(format!("has {uses} uses left")),
    }
}
