//! Finds formatters, factories and generated tables wherever in the test binary they stand.
//!
//! Each puts a function in the section that the loader runs before `main`. The `inventory` crate
//! does the same, but its macro raises a `cfg` warning in the user's crate that nothing can allow.

use std::sync::{LazyLock, Mutex, PoisonError};

use crate::dummies::{Factory, Recipe};
use crate::formatters::{Formatter, Table};

/// Something that was registered at link time.
pub enum Linked {
    /// From `register_formatter!`.
    Formatter(Formatter),
    /// From `register_dummy_factory!`.
    Factory(Factory),
    /// From generated code or `register_type!`.
    Types(&'static [&'static Table], &'static [&'static Recipe]),
}

static SUBMITTED: Mutex<Vec<&'static Linked>> = Mutex::new(Vec::new());

impl Linked {
    /// Runs before `main`, so it must not panic or touch the standard streams.
    pub fn submit(&'static self) {
        SUBMITTED.lock().unwrap_or_else(PoisonError::into_inner).push(self);
    }

    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        static ALL: LazyLock<Vec<&Linked>> =
            LazyLock::new(|| SUBMITTED.lock().unwrap_or_else(PoisonError::into_inner).clone());
        ALL.iter().copied()
    }
}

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
