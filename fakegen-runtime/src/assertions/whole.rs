//! Checks of a fake as a whole: that no call and no rule has been overlooked.

use crate::engine::State;
use crate::history::Record;
use crate::messages::{list, unused_rule};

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
        if let Some(lines) = unused_rule(rule, &state.on()) {
            text += &lines;
            // The setting `unused-rules` need not report it again. An expectation may yet be unmet.
            _ = rule.expectation.is_none() && rule.claim_report();
        }
    }
    (!text.is_empty()).then(|| format!("These rules were not used as they were written:{text}"))
}
