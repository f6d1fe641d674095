//! A rule as the fake holds it: a matcher, and steps to play in order.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::Matcher;
use crate::calls::Answer;
use crate::erased::{Peek, Value, this_thread};

/// A fake's rules, newest last. A call works on the list as it found it, with no lock.
pub(crate) type Rules = Arc<Vec<Arc<Rule>>>;

pub(super) type Closure<R = ()> = Arc<dyn Fn(&mut [Value]) -> R + Send + Sync>;

pub(crate) struct Rule {
    pub(crate) matcher: Matcher,
    pub(super) steps: Vec<Step>,
    pub(super) captures: bool,
    /// Whether its first step has a limit. With none, its uses need no counting.
    pub(super) is_limited: bool,
    /// Shared by all versions of the rule. Each step of its builder makes a new version.
    pub(super) uses: Arc<AtomicUsize>,
    /// The thread that is still adding to the rule, or 0. Until `.once()` has been said, the rule
    /// has no limit, so other threads may see only its last version, though they may hold another.
    pub(super) author: AtomicUsize,
}

#[derive(Clone, Default)]
pub(super) struct Step {
    pub(super) limit: Option<usize>,
    pub(super) invokes: Vec<Closure>,
    pub(super) action: Action,
}

#[derive(Clone, Default)]
pub(super) enum Action {
    #[default]
    Nothing,
    /// The value, and how to clone it if it can be.
    Return(Arc<Value>, Option<fn(Peek<'_>) -> Value>),
    /// What a function makes of the value.
    Derive(Arc<Value>, fn(Peek<'_>) -> Value),
    /// Each value once, the last first.
    Hand(Arc<Mutex<Vec<Value>>>),
    Run(Closure<Answer>),
    Never,
    Panic(Arc<str>),
    Base,
    Wrapped,
}

impl Rule {
    pub(super) fn publish(&self) {
        self.author.store(0, Ordering::Release);
    }

    #[inline(always)]
    pub(super) fn is_visible(&self) -> bool {
        let author = self.author.load(Ordering::Acquire);
        author == 0 || author == this_thread()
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
        self.is_limited && self.step_after(self.uses.load(Ordering::Relaxed)).is_none()
    }

    /// Takes one use, if any is left. With `for_free`, takes only one that costs nothing.
    #[inline(always)]
    pub(super) fn claim(&self, for_free: bool) -> Option<&Step> {
        if !self.is_limited {
            return Some(&self.steps[0]);
        }
        let uses = &self.uses;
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
