//! The builder that a test gets from `call_to`, and the part of it that has no types.

use std::marker::PhantomData;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use super::matcher::Predicate;
use super::play::no_base;
use super::rule::{Action, Closure, Rule, Step};
use super::{AnyArguments, Matcher};
use crate::calls::{Base, Method};
use crate::constraints::Constraint;
use crate::dummies::Recipe;
use crate::erased::this_thread;
use crate::fakes::{Handle, State};

/// Some of a fake's calls, picked out by [`call_to`](crate::call_to).
///
/// Give it an action to make it a rule, or assert on it. `A` and `R` stand for the method's
/// arguments and result; they are inferred, and never need writing.
///
/// Of the rules that match a call and have uses left, the newest answers.
pub struct Call<A, R> {
    pub(crate) specification: Specification,
    forms: PhantomData<fn() -> (A, R)>,
}

/// Every call to a fake, picked out by [`any_call_to`](crate::any_call_to).
pub type AnyCall = Call<AnyArguments, AnyArguments>;

/// A [`Call`] without its types, so that its code is compiled once.
pub struct Specification {
    pub(crate) state: Arc<State>,
    pub(crate) matcher: Matcher,
    /// Empty until it is a rule.
    steps: Vec<Step>,
    /// The newest version of the rule.
    installed: Option<Arc<Rule>>,
    /// Whether any step has been told what to do.
    has_action: bool,
}

impl Handle {
    /// Picks out the calls of a method whose arguments meet these constraints.
    pub(crate) fn specify(
        &self,
        method: &'static Method,
        constraints: &mut [Constraint],
    ) -> Specification {
        let mut bound = Vec::with_capacity(constraints.len());
        for (at, constraint) in constraints.iter_mut().enumerate() {
            constraint.bind(method.params[at].table);
            bound.push(mem::take(constraint));
        }
        self.specification(Some(method), bound.into())
    }

    pub(crate) fn specify_any(&self) -> AnyCall {
        self.specification(None, Arc::new([])).typed()
    }

    fn specification(
        &self,
        method: Option<&'static Method>,
        constraints: Arc<[Constraint]>,
    ) -> Specification {
        let matcher = Matcher { method, constraints, predicates: Vec::new() };
        Specification {
            state: Arc::clone(&self.state),
            matcher,
            steps: Vec::new(),
            installed: None,
            has_action: false,
        }
    }
}

impl Specification {
    /// Gives it the forms of its method.
    pub(crate) fn typed<A, R>(self) -> Call<A, R> {
        Call { specification: self, forms: PhantomData }
    }

    pub(super) fn result(&self) -> &'static Recipe {
        self.matcher.method.expect("only a single method has a result type").returns
    }

    pub(super) fn require(&mut self, predicate: Predicate) {
        self.matcher.predicates.push(predicate);
        if !self.steps.is_empty() {
            self.install();
        }
    }

    fn step(&mut self) -> &mut Step {
        if self.steps.is_empty() {
            self.steps.push(Step::default());
        }
        self.steps.last_mut().expect("there is a step")
    }

    #[track_caller]
    pub(super) fn act(&mut self, action: Action) {
        if let (Action::Base, Some(method)) = (&action, self.matcher.method) {
            assert!(matches!(method.base, Base::Callable), "{}", no_base(method));
        }
        self.has_action = true;
        self.step().action = action;
        self.limit_to_values(false);
        self.install();
    }

    #[track_caller]
    pub(super) fn invoke(&mut self, closure: Closure) {
        self.has_action = true;
        self.step().invokes.push(closure);
        self.install();
    }

    #[track_caller]
    pub(super) fn limit(&mut self, uses: usize) {
        self.step().limit = Some(uses);
        self.limit_to_values(true);
        self.install();
    }

    /// A step that hands out values has no more uses than values.
    #[track_caller]
    fn limit_to_values(&mut self, was_asked: bool) {
        let step = self.step();
        let Action::Hand(values) = &step.action else { return };
        let count = values.lock().map_or(0, |values| values.len());
        let uses = *step.limit.get_or_insert(count);
        step.limit = Some(uses.min(count));
        assert!(
            uses <= count || !was_asked,
            "A rule is to answer {uses} times, and has only {count} to give.\n\
             For an answer that repeats, use `returns_lazily`, or `returns` if it is `Clone`."
        );
    }

    pub(super) fn next_step(&mut self) {
        self.step().limit.get_or_insert(1);
        self.install();
        // It is installed with its first action, limit or `invokes`.
        self.steps.push(Step::default());
    }

    /// The test has named such a type as `'static`, so its closures could keep what is borrowed,
    /// and its values could be returned for a lifetime that they do not have.
    #[track_caller]
    pub(crate) fn refuse_borrowing_type_arguments(&self) {
        let arguments = self.matcher.method.map_or(&[][..], |method| method.type_arguments);
        if let Some(argument) = arguments.iter().find(|argument| argument.may_borrow()) {
            panic!(
                "A rule or a predicate cannot be made for the type argument `{}`: it may borrow, \
                 and the method does not ask it to be `'static`.\nUse an owned type (before Rust \
                 1.91, one named in `register_type!`), or `any_call_to`.",
                argument.key.name()
            );
        }
    }

    /// A count with no action reads as an expectation, which nothing would check.
    #[track_caller]
    pub(crate) fn refuse_bare_limit(&self) {
        assert!(
            self.has_action || self.steps.is_empty(),
            "`once`, `twice` and `times` limit a rule's action, and this rule has none.\n\
             To check a count, call `must_have_happened_times(..)` or `must_not_have_happened()` \
             after the calls."
        );
    }

    /// Puts the rule in the fake, or replaces the version of it that is there.
    #[track_caller]
    fn install(&mut self) {
        self.refuse_borrowing_type_arguments();
        let old = self.installed.take();
        let rule = Arc::new(Rule {
            captures: self.matcher.constraints.iter().any(Constraint::captures),
            is_limited: self.steps[0].limit.is_some(),
            matcher: self.matcher.clone(),
            steps: self.steps.clone(),
            uses: old.as_ref().map(|old| Arc::clone(&old.uses)).unwrap_or_default(),
            author: AtomicUsize::new(this_thread()),
        });
        self.installed = Some(Arc::clone(&rule));
        // `old` is dropped only after the lock is released.
        let mut inner = self.state.lock();
        let rules = Arc::make_mut(&mut inner.rules);
        let Some(old) = &old else { return rules.push(rule) };
        if let Some(place) = rules.iter_mut().rfind(|it| Arc::ptr_eq(it, old)) {
            *place = rule;
        }
    }
}

impl Drop for Specification {
    fn drop(&mut self) {
        if let Some(rule) = &self.installed {
            rule.publish();
        }
        if !std::thread::panicking() {
            self.refuse_bare_limit();
        }
    }
}
