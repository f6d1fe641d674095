//! The macros that ask the compiler about a type, for where `Otherwise` is in scope already.
//!
//! Those of format 1 import that trait each time, and every import is an item that the compiler
//! resolves, hashes and lints again at each build.

/// Starts the recipe of a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_recipe {
    ($ty:ty) => {
        $crate::__v2::RecipeOf::<$ty>::new(
            $crate::__v2::Probe::<$ty>::SEND,
            $crate::__v2::Probe::<$ty>::SYNC,
            $crate::__v2::Probe::<$ty>::COPY,
            $crate::__v2::Probe::<$ty>::DEFAULT,
        )
    };
}

/// Starts the table of a type. It is `plain` if its `PartialEq` is derived, down to fields whose
/// equal values cannot be told apart.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_table {
    ($ty:ty, plain) => {
        $crate::__v2_table!(@ask $ty, DERIVED_SAMENESS)
    };
    ($ty:ty) => {
        $crate::__v2_table!(@ask $ty, SAMENESS)
    };
    (@ask $ty:ty, $sameness:ident) => {
        $crate::__v2::TableOf::<$ty>::new(
            $crate::__v2::Probe::<$ty>::SEND,
            $crate::__v2::Probe::<$ty>::SYNC,
            $crate::__v2::Probe::<$ty>::COPY,
            $crate::__v2::Probe::<$ty>::DISPLAY,
            $crate::__v2::Probe::<$ty>::DEBUG,
            $crate::__v2::Probe::<$ty>::$sameness,
            $crate::__v2::Probe::<$ty>::SHARED_OWNER,
        )
    };
}

/// A row of the table of a type: `row!(1, Book, AsDisplay)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_row {
    ($distance:literal, $ty:ty, $view:ty) => {
        $crate::__v2::Row::new($distance, $crate::__v2::Probe::<($view, $ty)>::ROW)
    };
}
