//! The macros by which `mod.rs` tells the runtime about the package's settings and its executor.

/// Applies the setting `unused-rules = "deny"` to the fakes in this module and below it.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_deny_unused_rules {
    () => {
        $crate::__v2::link!($crate::__v2::Linked::DenyUnusedRules {
            module: ::core::module_path!()
        });
    };
}

/// Applies the setting `strict` to the fakes of these traits and structs, in this module and below.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_always_strict {
    ($($label:literal),* $(,)?) => {
        $crate::__v2::link!($crate::__v2::Linked::AlwaysStrict {
            module: ::core::module_path!(),
            labels: &[$($label),*],
        });
    };
}

/// Lets the runtime ask tokio, under the name that the package gives it, whether a task is running.
///
/// A single-threaded tokio runtime runs its tasks on the test's own thread and catches their panics.
/// Nothing in std tells such a task from the test's own code.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_detect_tokio_tasks {
    ($tokio:ident) => {
        const _: () = {
            mod tasks {
                extern crate $tokio as executor;

                /// Stands in where tokio is older than 1.41, or lacks the feature `rt`.
                fn try_id() -> ::core::option::Option<()> {
                    ::core::option::Option::None
                }

                pub(super) fn is_in_one() -> bool {
                    // If this imports a `try_id`, it shadows the one above.
                    use self::executor::task::*;
                    try_id().is_some()
                }
            }

            $crate::__v2::link!($crate::__v2::Linked::TaskProbe(tasks::is_in_one));
        };
    };
}
