//! What the clones of a fake share.

use std::mem;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Weak};
use std::task::Waker;

use super::failures::Failure;
use super::properties::Properties;
use super::watch::Ticket;
use super::{Options, Wrapped};
use crate::dummies::TypedFake;
use crate::erased::TypeKey;
use crate::formatters::escape;
use crate::history::{History, Snapshot};
use crate::injection::Subject;
use crate::matching::{Rule, Rules};
use crate::process::{Owner, are_fakes_numbered, drop_flat, lock};

pub(crate) struct State {
    /// The path of the faked trait.
    pub(crate) label: &'static str,
    /// The fake's type, or none for the statics of one.
    pub(crate) own_type: Option<TypeKey>,
    /// No other fake has the same, and older fakes have lower ones.
    pub(crate) identity: u64,
    pub(super) options: Options,
    pub(super) wrapped: Option<Wrapped>,
    /// The test or the scope that made it.
    pub(crate) maker: Arc<Owner>,
    /// Present if it was made in a run of `fail_each_call` or of `cargo fakegen faults`.
    pub(super) subject: Option<Subject>,
    pub(super) itself: Weak<Self>,
    inner: Mutex<Inner>,
}

/// What changes. No user code runs, and no user value is dropped, while this is locked.
#[derive(Default)]
pub(super) struct Inner {
    pub(super) rules: Arc<Rules>,
    pub(super) history: History,
    pub(super) properties: Properties,
    /// Each is woken by the next call.
    pub(super) waiters: Vec<Waker>,
    /// Those that have not been reported.
    pub(super) failures: Vec<Failure>,
    /// Present once the fake has had an expectation or a failure.
    pub(super) ticket: Option<Ticket>,
    /// Who has called `strict()` on these statics, if anyone has.
    made_strict_by: Option<Arc<Owner>>,
}

pub(super) fn next_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl State {
    pub(crate) fn new(
        label: &'static str,
        own_type: Option<TypeKey>,
        options: Options,
        wrapped: Option<Wrapped>,
    ) -> Arc<Self> {
        Arc::new_cyclic(|itself| Self {
            label,
            own_type,
            identity: next_number(),
            options,
            wrapped,
            maker: Owner::current(),
            subject: Subject::new(),
            itself: itself.clone(),
            inner: Mutex::default(),
        })
    }

    #[inline(always)]
    pub(super) fn lock(&self) -> MutexGuard<'_, Inner> {
        lock(&self.inner)
    }

    /// Its name, or else `Faked` and its trait.
    pub(crate) fn title(&self) -> String {
        let title = self.options.name.clone().unwrap_or_else(|| format!("Faked {}", self.label));
        if are_fakes_numbered() { format!("{title} #{}", self.identity) } else { title }
    }

    /// ` on till`, for a fake with a name.
    pub(crate) fn on(&self) -> String {
        self.options.name.as_ref().map(|name| format!(" on {}", escape(name))).unwrap_or_default()
    }

    /// Whether a call to this could be taken for one to the other, by its text.
    #[inline]
    pub(crate) fn shares_a_method_with(&self, other: &Self) -> bool {
        let (own, others) = (self.snapshot(), other.snapshot());
        let mut owners: Vec<&str> = Vec::new();
        for group in own.groups() {
            if !group.method.is_object_member() && !owners.contains(&group.method.owner) {
                owners.push(group.method.owner);
            }
        }
        self.label == other.label
            || others.groups().iter().any(|it| owners.contains(&it.method.owner))
    }

    pub(crate) fn typed(self: &Arc<Self>) -> Option<TypedFake> {
        Some(TypedFake { key: self.own_type?, fake: Arc::<Self>::clone(self) })
    }

    pub(crate) fn rules(&self) -> Arc<Rules> {
        Arc::clone(&self.lock().rules)
    }

    /// Adds a rule, or puts it in the place of its old version.
    pub(crate) fn install(&self, rule: &Arc<Rule>, old: Option<&Arc<Rule>>) {
        if rule.expectation.is_some() || self.options.denies_unused_rules {
            self.watch(&rule.author);
        }
        // The caller holds `old`, so it is not dropped under the lock.
        Arc::make_mut(&mut self.lock().rules).install(Arc::clone(rule), old);
    }

    /// Whether a call that no rule answers is refused.
    #[inline(always)]
    pub(super) fn is_strict(&self) -> bool {
        self.options.is_strict || (self.own_type.is_none() && self.lock().made_strict_by.is_some())
    }

    #[inline]
    pub(crate) fn make_strict(&self) {
        let owner = Owner::current();
        self.lock().made_strict_by.get_or_insert(owner);
    }

    /// Takes out the rules that a scope has added to these statics, and its `strict()`.
    #[inline]
    pub(crate) fn undo_changes_by(&self, scope: &Arc<Owner>) {
        let mut inner = self.lock();
        inner.made_strict_by.take_if(|owner| Arc::ptr_eq(owner, scope));
        let mut rules = Rules::default();
        for rule in inner.rules.all().iter().filter(|rule| !Arc::ptr_eq(&rule.author, scope)) {
            rules.install(Arc::clone(rule), None);
        }
        let old = mem::replace(&mut inner.rules, Arc::new(rules));
        drop(inner);
        drop(old);
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        self.lock().history.snapshot()
    }

    /// The history so far. The next call after it wakes `waker`.
    #[inline]
    pub(crate) fn snapshot_and_wake(&self, waker: &Waker) -> Snapshot {
        let waker = waker.clone();
        let mut inner = self.lock();
        if !inner.waiters.iter().any(|it| it.will_wake(&waker)) {
            inner.waiters.push(waker);
        }
        inner.history.snapshot()
    }

    #[inline]
    pub(crate) fn clear_calls(&self) {
        let history = mem::take(&mut self.lock().history);
        drop(history);
    }

    #[inline]
    pub(crate) fn reset(&self) {
        let mut inner = self.lock();
        inner.failures.clear();
        let rules = mem::take(&mut inner.rules);
        let rest = (mem::take(&mut inner.history), mem::take(&mut inner.properties));
        drop(inner);
        for expectation in rules.all().iter().filter_map(|rule| rule.expectation.as_ref()) {
            expectation.forget();
        }
        drop((rules, rest));
    }
}

impl Drop for State {
    fn drop(&mut self) {
        let failure = self.settle();
        // What a fake holds may be the next fake of a chain.
        let inner = mem::take(&mut *self.lock());
        let _contents = DropsFlat(Some(Box::new((inner, self.wrapped.take()))));
        if let Some(message) = failure {
            panic!("{message}");
        }
    }
}

/// Drops its contents as one link of a chain.
pub(super) struct DropsFlat<T: 'static>(pub(super) Option<Box<T>>);

impl<T> Drop for DropsFlat<T> {
    fn drop(&mut self) {
        if let Some(contents) = self.0.take() {
            drop_flat(contents);
        }
    }
}
