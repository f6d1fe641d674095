//! A rule as the fake holds it: a matcher, and steps to play in order.

use std::any::Any;
use std::panic::{self, AssertUnwindSafe, Location};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::{Answer, Expectation, Matcher};
use crate::dummies::TypedFake;
use crate::erased::{Cloner, Stored, Value};
use crate::process::Owner;
use crate::types::Arguments;

/// What `invokes` was given.
pub(crate) type Effect = Arc<dyn Fn(&mut [Value<'_>]) + Send + Sync>;
type Stub = Arc<dyn for<'a> Fn(&mut [Value<'a>]) -> Answer<'a> + Send + Sync>;

pub(crate) struct Rule {
    pub(crate) matcher: Matcher,
    /// Empty if it has no action, and so answers nothing.
    pub(crate) steps: Vec<Step>,
    pub(crate) expectation: Option<Expectation>,
    pub(crate) forgets_arguments: bool,
    pub(crate) captures: bool,
    pub(crate) has_predicate: bool,
    /// Whether its first step has a limit. With none, its uses need no counting.
    pub(crate) is_limited: bool,
    /// One action took the place of another, which therefore never ran.
    pub(crate) has_replaced_action: bool,
    pub(crate) may_go_unused: bool,
    pub(crate) fault_policy: FaultPolicy,
    pub(crate) usage: Arc<Usage>,
    pub(crate) written: &'static Location<'static>,
    /// The test or the scope that wrote it.
    pub(crate) author: Arc<Owner>,
    /// Until `.once()` has been said, the rule has no limit. So other threads may see only its last
    /// version, though they may hold another.
    pub(crate) is_finished: AtomicBool,
}

/// What a sweep may do to the calls that a rule matches.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum FaultPolicy {
    MustBeNoticed,
    MayGoUnnoticed,
    NeverFails,
}

/// What all versions of a rule share. Each step of its builder makes a new version.
#[derive(Default)]
pub(crate) struct Usage {
    /// Counts the uses of steps with a limit only.
    uses: AtomicUsize,
    has_answered: AtomicBool,
    /// It has been reported as unmet or unused.
    is_reported: AtomicBool,
}

#[derive(Clone, Default)]
pub(crate) struct Step {
    pub(crate) limit: Option<usize>,
    pub(crate) invokes: Vec<Effect>,
    pub(crate) action: Action,
}

#[derive(Clone, Default)]
pub(crate) enum Action {
    #[default]
    Nothing,
    /// The value, and how to clone it if it can be.
    Return(Arc<Stored>, Option<Cloner>),
    /// What a function makes of the value.
    Derive(Arc<Stored>, Cloner),
    /// Each value once, the last first.
    Hand(Arc<Mutex<Vec<Stored>>>),
    /// What a closure makes of the arguments.
    Run(Stub),
    /// What a closure makes of nothing.
    Make(Arc<dyn Fn() -> Value<'static> + Send + Sync>),
    /// A result with another fake in it or, with none, the one that was called.
    Fake(Option<Arc<TypedFake>>),
    Never,
    Panic(Arc<str>),
    Base,
    Wrapped,
}

/// Is told when a closure of the test's panics.
pub(crate) trait Witness {
    fn saw_panic(&self, rule: &Rule, payload: &(dyn Any + Send));
}

impl Rule {
    pub(crate) fn finish(&self) {
        self.is_finished.store(true, Ordering::Release);
    }

    /// Whether a call is one of those that it is about.
    #[inline(always)]
    pub(super) fn matches(&self, arguments: &Arguments<'_, '_>, witness: &dyn Witness) -> bool {
        if !self.has_predicate {
            return self.matcher.matches(arguments);
        }
        let mut matches = false;
        self.run(witness, &mut || matches = self.matcher.matches(arguments));
        matches
    }

    /// Whether this thread can see it, and it is about this call's method.
    #[inline(always)]
    pub(super) fn applies_to(&self, arguments: &Arguments<'_, '_>) -> bool {
        self.matcher.covers(arguments.method())
            && (self.is_finished.load(Ordering::Acquire) || self.author.is_this_thread())
    }

    /// Runs one of its closures.
    pub(crate) fn run(&self, witness: &dyn Witness, closure: &mut dyn FnMut()) {
        if let Err(payload) = panic::catch_unwind(AssertUnwindSafe(closure)) {
            witness.saw_panic(self, &*payload);
            panic::resume_unwind(payload);
        }
    }

    /// The step for the use after `used` others.
    #[inline(always)]
    fn step_after(&self, mut used: usize) -> Option<&Step> {
        let mut steps = &*self.steps;
        while let [step, rest @ ..] = steps {
            match step.limit {
                Some(limit) if used >= limit => used -= limit,
                _ => return Some(step),
            }
            steps = rest;
        }
        None
    }

    #[inline(always)]
    pub(crate) fn is_used_up(&self) -> bool {
        self.is_limited && self.step_after(self.usage.uses.load(Ordering::Relaxed)).is_none()
    }

    /// Whether it is a `must_not_happen`.
    pub(crate) fn forbids(&self) -> bool {
        self.expectation.as_ref().is_some_and(|expectation| expectation.tally.times.most == 0)
    }

    pub(crate) fn has_answered(&self) -> bool {
        self.usage.has_answered.load(Ordering::Relaxed)
    }

    /// Whether this is the first to ask to report the rule as unmet or unused.
    pub(crate) fn claim_report(&self) -> bool {
        !self.usage.is_reported.swap(true, Ordering::Relaxed)
    }

    /// How many uses its steps with a limit have left.
    pub(crate) fn uses_left(&self) -> usize {
        let limits = self.steps.iter().map_while(|step| step.limit);
        limits.fold(0, usize::saturating_add) - self.usage.uses.load(Ordering::Relaxed)
    }

    /// Takes one use, if any is left. With `for_free`, takes only one that leaves no trace.
    #[inline(always)]
    pub(crate) fn claim(&self, for_free: bool) -> Option<&Step> {
        let step = match &*self.steps {
            [first, ..] if !self.is_limited => first,
            _ => self.claim_limited(for_free)?,
        };
        if !for_free {
            self.usage.has_answered.store(true, Ordering::Relaxed);
        }
        Some(step)
    }

    fn claim_limited(&self, for_free: bool) -> Option<&Step> {
        let uses = &self.usage.uses;
        loop {
            let used = uses.load(Ordering::Relaxed);
            let step = self.step_after(used)?;
            if step.limit.is_none() {
                return Some(step);
            }
            if for_free {
                return None;
            }
            if uses.compare_exchange(used, used + 1, Ordering::Relaxed, Ordering::Relaxed).is_ok() {
                return Some(step);
            }
        }
    }
}
