//! Finds what users register, and generated tables, wherever in the test binary they stand.
//!
//! Each puts a function in the section that the loader runs before `main`. The `inventory` crate
//! does the same, but its macro raises a `cfg` warning in the user's crate that nothing can allow.

#![allow(unsafe_code, reason = "a start-up section is named by an unsafe attribute")]

use std::cell::RefCell;
use std::cmp::Reverse;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, OnceLock};

use super::{Recipe, Table};
use crate::erased::{AnyFunction, TypeKey};
use crate::process::{lock, note_main_thread};

/// Something that was registered at link time.
pub enum Linked {
    /// From `register_formatter!`.
    Formatter(Registered),
    /// From `register_dummy_factory!`.
    Factory(Registered),
    /// From `register_equality_comparer!`.
    Comparer(Registered),
    /// From `register_options_builder!`.
    OptionsBuilder(Registered),
    /// From generated code or `register_type!`.
    Types(&'static [&'static Table], &'static [&'static Recipe]),
    /// From generated code, in a package that depends on an executor. It tells whether the current
    /// thread is running one of the executor's spawned tasks.
    TaskProbe(fn() -> bool),
    /// From the setting `unused-rules = "deny"`.
    DenyUnusedRules {
        /// The path of the module that holds the fakes.
        module: &'static str,
    },
    /// From the setting `strict`.
    AlwaysStrict {
        /// The path of the module that holds the fakes.
        module: &'static str,
        /// The paths of the traits and structs whose fakes are strict.
        labels: &'static [&'static str],
    },
}

/// A user's impl of one of the runtime's traits, for one type.
#[derive(Clone, Copy)]
pub struct Registered {
    pub(crate) target: TypeKey,
    pub(crate) priority: i32,
    pub(crate) own_type: TypeKey,
    /// Its signature is for the layer that has the trait to know.
    pub(crate) function: AnyFunction,
}

// It has no drop of its own, so it can be used while the thread ends.
thread_local!(static RUNNING: ManuallyDrop<RefCell<Vec<&'static Registered>>> =
    const { ManuallyDrop::new(RefCell::new(Vec::new())) });

impl Registered {
    /// Of those that `pick` gives for a type, the one of the highest priority, and then the first
    /// by name. One that is running on this thread is passed over, so it can ask what would have
    /// happened without it.
    pub(crate) fn best(pick: fn(&Linked) -> Option<&Self>, key: TypeKey) -> Option<&'static Self> {
        let rank = |it: &Self| (Reverse(it.priority), it.own_type.full_name());
        let mut best: Option<&Self> = None;
        for linked in Linked::all() {
            let Some(next) = pick(linked) else { continue };
            if next.target.is(key)
                && best.is_none_or(|best| rank(next) < rank(best))
                && !RUNNING.with(|all| all.borrow().iter().any(|it| std::ptr::eq(*it, next)))
            {
                best = Some(next);
            }
        }
        best
    }

    /// Marks it as running on this thread, until the result is dropped.
    pub(crate) fn run(&'static self) -> impl Sized {
        struct Running;

        impl Drop for Running {
            fn drop(&mut self) {
                RUNNING.with(|all| {
                    let mut all = all.borrow_mut();
                    all.pop();
                    all.shrink_to_fit();
                });
            }
        }

        RUNNING.with(|all| all.borrow_mut().push(self));
        Running
    }
}

static SUBMITTED: Mutex<Vec<&'static Linked>> = Mutex::new(Vec::new());
/// What had been submitted when a fake first asked.
static ALL: OnceLock<Vec<&'static Linked>> = OnceLock::new();
static WAS_READ_EARLY: AtomicBool = AtomicBool::new(false);

impl Linked {
    /// Runs before `main`, so it must not panic or touch the standard streams.
    pub fn submit(&'static self) {
        note_main_thread();
        lock(&SUBMITTED).push(self);
        if ALL.get().is_some() {
            WAS_READ_EARLY.store(true, Ordering::Relaxed);
        }
    }

    /// Panics if any is missing, since fakes would then give other dummies and messages in silence.
    pub(crate) fn all() -> &'static [&'static Self] {
        let all = ALL.get_or_init(|| lock(&SUBMITTED).clone());
        assert!(
            !WAS_READ_EARLY.load(Ordering::Relaxed),
            "Fakes cannot find all their formatters, factories and recipes: a fake, a dummy or a \
             fixture was used before every start-up function had run.\nDo not use one before \
             `main`, as in a `#[ctor]`, or before loading a library that has fakes."
        );
        assert!(
            !all.is_empty(),
            "Fakes cannot find their formatters, factories and recipes: this program's loader did \
             not run the functions in its start-up section.\nRun the tests on a target that has \
             one, such as Linux, macOS or Windows, and do not let the linker strip it."
        );
        all
    }
}

// If this is missing, nothing was submitted.
crate::__v1_link!(Linked::Types(&[], &[]));

/// Submits a [`Linked`] before `main`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_link {
    ($linked:expr) => {
        const _: () = {
            static __LINKED: $crate::__v1::Linked = $linked;

            extern "C" fn __submit() {
                __LINKED.submit();
            }

            // SAFETY: each of these sections is an array of `extern "C" fn()`.
            #[used]
            #[cfg_attr(windows, unsafe(link_section = ".CRT$XCU"))]
            #[cfg_attr(
                target_vendor = "apple",
                unsafe(link_section = "__DATA,__mod_init_func,mod_init_funcs")
            )]
            #[cfg_attr(
                not(any(windows, target_vendor = "apple")),
                unsafe(link_section = ".init_array")
            )]
            static __SUBMIT: extern "C" fn() = __submit;
        };
    };
}
