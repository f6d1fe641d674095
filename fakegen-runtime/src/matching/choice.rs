//! Finds the rules and the expectation that a call is for.

use std::sync::Arc;

use super::expectation::count_for_one_of;
use super::{Expectation, Rule, Step, Violation, Witness};
use crate::types::Arguments;

/// A fake's rules and expectations, newest last. A call works on them as it found them, with no
/// lock.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    all: Vec<Arc<Rule>>,
    has_expectation: bool,
    forgets_arguments: bool,
}

impl Rules {
    pub(crate) fn all(&self) -> &[Arc<Rule>] {
        &self.all
    }

    /// Adds a rule, or puts it in the place of its old version if that is still there.
    pub(crate) fn install(&mut self, rule: Arc<Rule>, old: Option<&Arc<Rule>>) {
        self.has_expectation |= rule.expectation.is_some();
        self.forgets_arguments |= rule.forgets_arguments;
        let Some(old) = old else { return self.all.push(rule) };
        match self.all.iter_mut().rfind(|it| Arc::ptr_eq(it, old)) {
            Some(place) => *place = rule,
            // A `reset` took the rule, but what is expected after it must still be checked.
            None if rule.expectation.is_some() => self.all.push(rule),
            None => {}
        }
    }

    #[inline(always)]
    pub(crate) fn has_expectation(&self) -> bool {
        self.has_expectation
    }

    /// Whether the call is to be recorded without its arguments.
    #[inline(always)]
    pub(crate) fn forget(&self, arguments: &Arguments<'_, '_>, witness: &dyn Witness) -> bool {
        self.forgets_arguments
            && self.all.iter().any(|it| {
                it.forgets_arguments && it.applies_to(arguments) && it.matches(arguments, witness)
            })
    }

    /// Counts the call for one of the expectations that match it, if any does.
    pub(crate) fn count(
        &self,
        arguments: &Arguments<'_, '_>,
        witness: &dyn Witness,
    ) -> Option<Result<&Arc<Rule>, Violation>> {
        let mut rules = self.all.as_slice();
        let first = next_expecting(&mut rules, arguments, witness)?;
        // Most calls match one, and need no list.
        let Some(second) = next_expecting(&mut rules, arguments, witness) else {
            return Some(count_for_one_of(&[first]));
        };
        let mut matching = vec![first, second];
        while let Some(next) = next_expecting(&mut rules, arguments, witness) {
            matching.push(next);
        }
        Some(count_for_one_of(&matching))
    }

    /// The newest matching rule with a use left, and the use that the call has claimed.
    #[inline(always)]
    pub(crate) fn choose(
        &self,
        arguments: &Arguments<'_, '_>,
        witness: &dyn Witness,
        for_free: bool,
    ) -> Option<(&Arc<Rule>, &Step)> {
        let mut rules = self.all.as_slice();
        while let [older @ .., shared] = rules {
            let rule: &Rule = shared;
            if rule.applies_to(arguments)
                && matches!((&rule.expectation, &*rule.steps), (None, [_, ..]))
                && !rule.is_used_up()
                && rule.matches(arguments, witness)
            {
                if let Some(step) = rule.claim(for_free) {
                    return Some((shared, step));
                }
            }
            rules = older;
        }
        None
    }
}

/// The first of `rules` whose expectation matches the call. It leaves those after that one.
fn next_expecting<'r>(
    rules: &mut &'r [Arc<Rule>],
    arguments: &Arguments<'_, '_>,
    witness: &dyn Witness,
) -> Option<(&'r Arc<Rule>, &'r Expectation)> {
    while let [shared, newer @ ..] = *rules {
        *rules = newer;
        let rule: &Rule = shared;
        let Some(expectation) = &rule.expectation else { continue };
        if rule.applies_to(arguments) && rule.matches(arguments, witness) {
            return Some((shared, expectation));
        }
    }
    None
}
