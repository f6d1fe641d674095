//! A `Call` without its types, so that its code is compiled once.

use std::mem;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::constraints::Constraint;
use crate::engine::State;
use crate::erased::veil;
use crate::matching::{
    Action, Effect, Expectation, FaultPolicy, Matcher, Predicate, Rule, Step, Times, Usage,
};
use crate::messages::no_base;
use crate::process::{Owner, lock};
use crate::types::{Base, Method, StoredResults};

veil! {
    /// Some calls of a fake, and the rule that a test is making for them.
    pub(crate) struct Specification(Draft)
}

/// What a [`Specification`] has in it.
pub(crate) struct Draft {
    pub(crate) state: Arc<State>,
    pub(crate) matcher: Matcher,
    /// Why no call could be judged by its constraints. It is reported at the test's next step,
    /// which knows the test's line.
    flaw: Option<String>,
    is_flaw_reported: AtomicBool,
    /// Empty until it has an action or a limit.
    steps: Vec<Step>,
    /// The newest version of the rule.
    installed: Option<Arc<Rule>>,
    /// Whether any step has been told what to do.
    has_action: bool,
    last_step: LastStep,
    has_replaced_action: bool,
    forgets_arguments: bool,
    may_go_unused: bool,
    fault_policy: FaultPolicy,
}

/// What the test has said of the step that it is building.
#[derive(Default)]
struct LastStep {
    has_action: bool,
    limit: Option<usize>,
}

impl Specification {
    /// Picks out the calls of a method whose arguments meet these constraints, or else all calls.
    pub(crate) fn new(
        state: &Arc<State>,
        method: Option<&'static Method>,
        constraints: &mut [Constraint],
    ) -> Self {
        let (mut bound, mut flaw) = (Vec::with_capacity(constraints.len()), None);
        for (constraint, param) in
            constraints.iter_mut().zip(method.map_or(&[][..], |it| it.params))
        {
            flaw = flaw.or(constraint.bind(param).err());
            bound.push(mem::take(constraint));
        }
        Self(Box::new(Draft {
            state: Arc::clone(state),
            matcher: Matcher { method, constraints: bound.into(), predicates: Vec::new() },
            flaw,
            is_flaw_reported: false.into(),
            steps: Vec::new(),
            installed: None,
            has_action: false,
            last_step: LastStep::default(),
            has_replaced_action: false,
            forgets_arguments: false,
            may_go_unused: false,
            fault_policy: FaultPolicy::MustBeNoticed,
        }))
    }

    pub(crate) fn method(&self) -> &'static Method {
        self.matcher.method.expect("only a single method has a result type")
    }

    #[inline]
    #[track_caller]
    pub(super) fn require(&mut self, predicate: Predicate) {
        self.matcher.predicates.push(predicate);
        if self.installed.is_some() {
            self.install(None);
        }
    }

    fn step(&mut self) -> &mut Step {
        if self.steps.is_empty() {
            self.steps.push(Step::default());
        }
        self.steps.last_mut().expect("there is a step")
    }

    #[track_caller]
    pub(crate) fn act(&mut self, action: Action) {
        match (&action, self.matcher.method) {
            (Action::Base, Some(method)) => {
                assert!(matches!(method.base, Base::Callable), "{}", no_base(method));
            }
            (Action::Run(_), _) => self.refuse_hidden_lifetime(),
            _ => {}
        }
        self.has_action = true;
        let had_action = mem::replace(&mut self.last_step.has_action, true);
        self.has_replaced_action |= had_action;
        self.step().action = action;
        self.limit_to_values();
        self.install(None);
    }

    #[inline]
    #[track_caller]
    pub(super) fn invoke(&mut self, effect: Effect) {
        self.refuse_hidden_lifetime();
        self.has_action = true;
        self.step().invokes.push(effect);
        self.install(None);
    }

    #[inline]
    #[track_caller]
    pub(super) fn limit(&mut self, uses: usize) {
        self.last_step.limit = Some(uses);
        self.step().limit = Some(uses);
        self.limit_to_values();
        self.install(None);
    }

    /// A step that hands out values has no more uses than values.
    #[track_caller]
    fn limit_to_values(&mut self) {
        let asked = self.last_step.limit;
        let step = self.step();
        let Action::Hand(values) = &step.action else { return };
        let count = lock(values).len();
        let uses = asked.unwrap_or(count);
        step.limit = Some(uses.min(count));
        assert!(
            uses <= count,
            "A rule is to answer {uses} times, and has only {count} to give.\n\
             For an answer that repeats, use `returns_lazily`, or `returns` if it is `Clone`."
        );
    }

    #[inline]
    #[track_caller]
    pub(super) fn next_step(&mut self) {
        self.step().limit.get_or_insert(1);
        self.install(None);
        // It is installed with its first action, limit or `invokes`.
        self.steps.push(Step::default());
        self.last_step = LastStep::default();
    }

    #[inline]
    #[track_caller]
    pub(super) fn forget_arguments(&mut self) {
        self.forgets_arguments = true;
        self.install(None);
    }

    #[inline]
    #[track_caller]
    pub(super) fn allow_unused(&mut self) {
        self.may_go_unused = true;
        self.install(None);
    }

    #[inline]
    #[track_caller]
    pub(super) fn set_fault_policy(&mut self, policy: FaultPolicy) {
        self.fault_policy = policy;
        self.install(None);
    }

    /// Makes the rule an expectation. That is its last version, which all threads see at once.
    #[track_caller]
    pub(super) fn expect(&mut self, times: Times) -> Arc<Rule> {
        self.refuse_bare_limit();
        assert!(times.least <= times.most, "An expectation for {times} can never be met.");
        let rule = self.install(Some(Expectation::new(times, Location::caller())));
        rule.finish();
        Arc::clone(rule)
    }

    /// Fails if an assertion could not be trusted.
    #[track_caller]
    pub(crate) fn refuse_unfit_assertion(&self) {
        self.refuse_flaw();
        self.refuse_bare_limit();
        if self.matcher.has_closure() {
            self.refuse_borrowing_type_arguments();
            self.refuse_unfit_predicate();
        }
    }

    #[track_caller]
    fn refuse_flaw(&self) {
        if let Some(flaw) = &self.flaw {
            self.is_flaw_reported.store(true, Ordering::Relaxed);
            panic!("{flaw}");
        }
    }

    /// The test has named such a type as `'static`, so its closures could keep what is borrowed,
    /// and its values could be returned for a lifetime that they do not have.
    #[track_caller]
    fn refuse_borrowing_type_arguments(&self) {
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

    #[track_caller]
    fn refuse_hidden_lifetime(&self) {
        if let Some(method) = self.matcher.method.filter(|method| method.misleads_closures()) {
            panic!(
                "A closure cannot be given the arguments of {}: one has a lifetime that the \
                 closure would take for a longer one, so it could keep what is borrowed.\nMatch \
                 with `any()` or a plain value, and answer with `returns`. To act on a call, use \
                 `any_call_to(..).invokes(..)`.",
                method.path()
            );
        }
    }

    #[track_caller]
    fn refuse_unfit_predicate(&self) {
        self.refuse_hidden_lifetime();
        if let Some(method) = self.matcher.method.filter(|it| it.predicate_could_mix_lifetimes) {
            panic!(
                "A predicate cannot be given the arguments of {}: one has two lifetimes and a cell, \
                 so the predicate could move a borrow from one to the other.\nMatch with `any()`, and \
                 check the argument in `invokes`.",
                method.path()
            );
        }
    }

    /// Fails if a value that the test made as `'static` cannot be the result, or its `Err`.
    #[track_caller]
    pub(super) fn refuse_stored(&self, is_error: bool) {
        let method = self.method();
        let stored = method.results_that_can_be_stored();
        assert!(
            stored == StoredResults::Any || (is_error && stored == StoredResults::Errors),
            "A rule cannot hold the result of {}: the caller can put a borrow in a `{}`, which \
             would outlive the call.\nMake the value in `returns_lazily(..)`.",
            method.path(),
            method.returns.key.name()
        );
    }

    /// A count with no action reads as an expectation, which nothing would check.
    #[track_caller]
    fn refuse_bare_limit(&self) {
        assert!(
            self.has_action || self.steps.is_empty(),
            "`once`, `twice` and `times` limit a rule's action, and this rule has none.\n\
             To check a count, call `must_have_happened_times(..)` or `must_not_have_happened()` \
             after the calls."
        );
    }

    /// Puts the rule in the fake, or replaces the version of it that is there.
    #[track_caller]
    fn install(&mut self, expectation: Option<Expectation>) -> &Arc<Rule> {
        self.refuse_flaw();
        self.refuse_borrowing_type_arguments();
        let has_predicate = self.matcher.has_closure();
        if has_predicate {
            self.refuse_unfit_predicate();
        }
        let old = self.installed.take();
        let (usage, written) = match &old {
            Some(old) => (Arc::clone(&old.usage), old.written),
            None => (Arc::new(Usage::default()), Location::caller()),
        };
        let rule = Arc::new(Rule {
            matcher: self.matcher.clone(),
            steps: self.steps.clone(),
            expectation,
            forgets_arguments: self.forgets_arguments,
            captures: self.matcher.captures(),
            has_predicate,
            is_limited: self.steps.first().is_some_and(|step| step.limit.is_some()),
            has_replaced_action: self.has_replaced_action,
            may_go_unused: self.may_go_unused,
            fault_policy: self.fault_policy,
            usage,
            written,
            author: Owner::current(),
            is_finished: false.into(),
        });
        self.state.install(&rule, old.as_ref());
        self.installed.insert(rule)
    }
}

impl Drop for Specification {
    fn drop(&mut self) {
        if let Some(rule) = &self.installed {
            rule.finish();
        }
        if !std::thread::panicking() && !*self.is_flaw_reported.get_mut() {
            self.refuse_flaw();
            self.refuse_bare_limit();
        }
    }
}
