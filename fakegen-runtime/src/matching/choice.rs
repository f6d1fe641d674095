//! Finds the rules and the expectation that a call is for.

use std::sync::Arc;

use super::expectation::{Need, count_for_one_of};
use super::{FaultPolicy, Rule, Step, Violation, Witness};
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

    /// What the newest matching rule with a policy says of failing the call.
    pub(crate) fn fault_policy(
        &self,
        arguments: &Arguments<'_, '_>,
        witness: &dyn Witness,
    ) -> FaultPolicy {
        let mut policy = FaultPolicy::MustBeNoticed;
        for rule in &self.all {
            let has_policy = rule.fault_policy != FaultPolicy::MustBeNoticed;
            if has_policy && rule.applies_to(arguments) && rule.matches(arguments, witness) {
                policy = rule.fault_policy;
            }
        }
        policy
    }

    /// Whether a `must_not_happen` matches the call, and no other expectation does.
    pub(crate) fn forbid(&self, arguments: &Arguments<'_, '_>, witness: &dyn Witness) -> bool {
        let any_matches = |forbids: bool| {
            self.all.iter().any(|rule| {
                rule.expectation.is_some()
                    && rule.forbids() == forbids
                    && rule.applies_to(arguments)
                    && rule.matches(arguments, witness)
            })
        };
        any_matches(true) && !any_matches(false)
    }

    /// Counts the call for one of the expectations that match it, if any does.
    pub(crate) fn count(
        &self,
        arguments: &Arguments<'_, '_>,
        witness: &dyn Witness,
    ) -> Option<Result<&Arc<Rule>, Violation>> {
        loop {
            let (mut first, mut all, mut assumed) = (None, Vec::new(), Need::Full);
            let mut rules = self.all.as_slice();
            while let ([rule, newer @ ..], false) = (rules, assumed == Need::Short) {
                rules = newer;
                let Some(expectation) = &rule.expectation else { continue };
                // A matcher may assert, so it runs only if its expectation could get the call.
                let need = expectation.need();
                let could_get_it = assumed == Need::Full || need == Need::Short;
                if could_get_it && rule.applies_to(arguments) && rule.matches(arguments, witness) {
                    assumed = need;
                    // Most calls match one, and need no list.
                    match first {
                        None => first = Some((rule, expectation)),
                        Some(first) if all.is_empty() => all = vec![first, (rule, expectation)],
                        Some(_) => all.push((rule, expectation)),
                    }
                }
            }
            let only = [first?];
            // Otherwise another thread has counted a call meanwhile.
            if let Some(counted) =
                count_for_one_of(if all.is_empty() { &only } else { &all }, assumed)
            {
                return Some(counted);
            }
        }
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
