//! What generated code uses to have the compiler check the generator. None of it is ever run.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::future::Future;
use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::Deref;

/// Stands for a value of any type, such as a closure that a test could give.
pub fn unreached<T>() -> T {
    unreachable!("this code is only there to be type-checked")
}

/// Stands for a part of a result that is made from `_` in a way that needs no check.
pub fn unreached_from<From, To>(_: From) -> To {
    unreached()
}

/// Stands for any future with this output.
pub fn unreached_future<F: Future>(_: F::Output) -> F {
    unreached()
}

/// Has a method for each trait whose impl the runtime may run on a `T`.
///
/// The compiler picks a method without regard to lifetimes, and then checks them. So a call with a
/// `T` that borrows compiles if `T` has the trait for all lifetimes, or not at all. It is an error
/// where the impl is for `'static` alone, whichever `cfg` or macro that impl is under.
pub struct Impls<T: ?Sized>(PhantomData<*mut T>);

macro_rules! impls {
    ($($method:ident: $bound:path,)*) => {
        /// The methods of [`Impls`] for a type that lacks the trait.
        #[allow(missing_docs)]
        pub trait Lacks {
            $(fn $method(&self) {})*
        }

        $(
            #[allow(missing_docs)]
            impl<T: ?Sized + $bound> Impls<T> {
                pub fn $method(&self) {}
            }
        )*
    };
}

impls! {
    has_to_owned: ToOwned,
    has_debug: Debug,
    has_default: Default,
    has_deref: Deref,
    has_display: Display,
    has_error: Error,
    has_hash: Hash,
    has_eq: PartialEq,
    has_ord: PartialOrd,
}

impl<T: ?Sized> Lacks for Impls<T> {}

/// Compiles only if each impl that a type has holds for all these lifetimes:
/// `check_impls!('a 'b, Pair<'a, 'b>, has_debug, has_hash)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_check_impls {
    ($($any:lifetime)+, $ty:ty, $($method:ident),*) => {
        let _: for<$($any),+> fn($crate::__v2::Impls<$ty>) = |impls| {
            #[allow(unused_imports)]
            use $crate::__v2::Lacks as _;
            $(impls.$method();)*
        };
    };
}

/// Compiles only if a type is covariant: `check_covariant!(Span<'__long>, Span<'__short>)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_check_covariant {
    ($long:ty, $short:ty) => {
        let _: for<'__long, '__short> fn(&'__short $long) -> &'__short $short = |value| value;
    };
}

/// A pair whose halves are about one type.
#[diagnostic::on_unimplemented(
    message = "a type alias stands for another type than it did when this fake was generated",
    label = "run `cargo fakegen`"
)]
pub trait SameType {}

impl<T: ?Sized> SameType for (Impls<T>, Impls<T>) {}

/// Compiles only for such a pair.
pub fn same_type(_: impl SameType) {}

/// Compiles only if an alias stands for a type: `check_alias!(Key<'__any>, &'__any str)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v2_check_alias {
    ($alias:ty, $target:ty) => {
        let _: for<'__any> fn($crate::__v2::Impls<$alias>, $crate::__v2::Impls<$target>) =
            |alias, target| $crate::__v2::same_type((alias, target));
    };
}
