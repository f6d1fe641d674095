//! The test, or the `Scope` in a test, that a fake, a rule or a failure belongs to.

use std::cell::RefCell;
use std::panic;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::thread::{self, Thread};

use super::{ThreadRole, harness, thread_exit};
use crate::erased::ThreadToken;

/// A thread, or a `Scope` on one.
pub(crate) struct Owner {
    token: ThreadToken,
    thread: Thread,
    /// For a scope, the owner that was current when it was entered.
    outer: Option<Arc<Owner>>,
    has_ended: AtomicBool,
    /// The thread has panicked, and has not used a fake since. So that panic may have ended it.
    has_panicked: AtomicBool,
    role: OnceLock<ThreadRole>,
}

/// The thread's innermost scope, or else the thread itself.
struct Current(Arc<Owner>);

thread_local!(static CURRENT: RefCell<Option<Current>> = const { RefCell::new(None) });

impl Drop for Current {
    fn drop(&mut self) {
        self.0.root().end();
    }
}

impl Owner {
    fn new(outer: Option<Arc<Self>>) -> Arc<Self> {
        thread_exit::observe_running_thread();
        harness::note_thread_that_uses_fakes();
        Arc::new(Self {
            token: ThreadToken::current(),
            thread: thread::current(),
            outer,
            has_ended: AtomicBool::new(false),
            has_panicked: AtomicBool::new(false),
            role: OnceLock::new(),
        })
    }

    /// The owner of what this thread makes now.
    pub(crate) fn current() -> Arc<Self> {
        let current = CURRENT.try_with(|current| {
            let mut current = current.borrow_mut();
            let current = current.get_or_insert_with(|| Current(Self::new(None)));
            if current.0.has_ended.load(Relaxed) {
                current.0 = Arc::clone(current.0.innermost_open());
            }
            Arc::clone(&current.0)
        });
        let Ok(current) = current else {
            let exiting = Self::new(None);
            exiting.end();
            return exiting;
        };
        if current.has_panicked() && !thread::panicking() && !thread_exit::is_exiting() {
            current.root().has_panicked.store(false, Relaxed);
        }
        current
    }

    /// Starts a scope, which is the current owner until it ends.
    #[inline]
    pub(crate) fn enter_scope() -> Arc<Self> {
        let scope = Self::new(Some(Self::current()));
        _ = CURRENT.try_with(|current| {
            if let Some(current) = &mut *current.borrow_mut() {
                current.0 = Arc::clone(&scope);
            }
        });
        scope
    }

    pub(crate) fn end(&self) {
        self.has_ended.store(true, Relaxed);
    }

    /// Whether the scope, or the thread that it is on, has ended.
    pub(crate) fn has_ended(&self) -> bool {
        self.has_ended.load(Relaxed) || self.root().has_ended.load(Relaxed)
    }

    /// This owner or, once its scope has ended, the one around it, which inherits what is left.
    pub(crate) fn innermost_open(self: &Arc<Self>) -> &Arc<Self> {
        match &self.outer {
            Some(outer) if self.has_ended() => outer.innermost_open(),
            _ => self,
        }
    }

    /// Whether a `Scope` is still to report this owner's failures.
    pub(crate) fn is_in_open_scope(self: &Arc<Self>) -> bool {
        self.innermost_open().outer.is_some()
    }

    pub(crate) fn is_scope(&self) -> bool {
        self.outer.is_some()
    }

    fn root(&self) -> &Self {
        self.outer.as_deref().map_or(self, Self::root)
    }

    #[inline(always)]
    pub(crate) fn token(&self) -> ThreadToken {
        self.token
    }

    #[inline(always)]
    pub(crate) fn is_this_thread(&self) -> bool {
        self.token == ThreadToken::current()
    }

    pub(crate) fn thread_name(&self) -> Option<&str> {
        self.thread.name()
    }

    /// What the owner's thread is for. The first call in a process may ask the test harness.
    pub(crate) fn role(&self) -> ThreadRole {
        *self.root().role.get_or_init(|| harness::role_of(self.token, self.thread_name()))
    }

    /// Whether the standard harness has a test with the name of the owner's thread.
    pub(crate) fn is_test(&self) -> bool {
        matches!(self.role(), ThreadRole::Test | ThreadRole::ShouldPanicTest)
    }

    /// Whether this thread is the owner's, and runs a test or `main`.
    pub(crate) fn runs_its_test_here(&self) -> bool {
        self.is_this_thread()
            && (self.role() == ThreadRole::Main
                || self.is_test() && !harness::is_namesake_of_a_test())
    }

    /// Whether this thread is dropping its thread-locals, where a panic would abort the process.
    pub(crate) fn is_this_thread_exiting() -> bool {
        CURRENT.try_with(|_| ()).is_err() || thread_exit::is_exiting()
    }

    pub(crate) fn has_panicked(&self) -> bool {
        self.root().has_panicked.load(Relaxed)
    }

    pub(crate) fn note_panic_on_this_thread() {
        _ = CURRENT.try_with(|current| {
            if let Ok(Some(current)) = current.try_borrow().as_deref() {
                current.0.root().has_panicked.store(true, Relaxed);
            }
        });
    }

    /// Adds a panic hook that notes which threads have panicked. No verdict rests on it, since a test
    /// may replace it: it only spares a failed test a second report.
    pub(crate) fn watch_for_panics() {
        static IS_INSTALLED: AtomicBool = AtomicBool::new(false);
        // A hook cannot be set during a panic.
        if !thread::panicking() && !IS_INSTALLED.swap(true, Relaxed) {
            let before = panic::take_hook();
            panic::set_hook(Box::new(move |info| {
                before(info);
                Self::note_panic_on_this_thread();
            }));
        }
    }
}
