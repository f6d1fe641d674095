//! Asks the compiler which traits a type has, in a way that compiles whatever the answer.
//!
//! `Probe::<T>::COPY` names the inherent constant where its bounds hold, and falls back to the one
//! of the trait `Otherwise` where they do not. It must be written where `T` is known, so in macros.

#![allow(unsafe_code)]

use std::ffi::{CStr, OsStr};
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::marker::PhantomData;
use std::path::Path;

use super::plain::{Plain, Sameness};
use super::{Conversion, Parts};
use crate::erased::{
    Bytewise, Cloner, Copier, Equality, Hashing, KeyOf, Printer, TypeKey, Unchecked, Value, View,
};

/// Answers questions about `T`.
pub struct Probe<T: ?Sized>(PhantomData<T>);

/// How values of a type are told apart.
#[derive(Clone, Copy)]
pub struct Comparison {
    pub(crate) equality: Option<Equality>,
    pub(crate) hashing: Option<Hashing>,
}

impl Comparison {
    /// Takes the compiler's answers.
    pub const fn new(equality: Option<Equality>, hashing: Option<Hashing>) -> Self {
        Self { equality, hashing }
    }
}

/// The answers for a type that lacks the trait asked about.
#[allow(missing_docs)]
pub trait Otherwise {
    const SEND: bool = false;
    const SYNC: bool = false;
    const COPY: Option<Copier> = None;
    const DISPLAY: Option<Printer> = None;
    const DEBUG: Option<Printer> = None;
    const EQUALITY: Option<Equality> = None;
    const HASHING: Option<Hashing> = None;
    const SAMENESS: Sameness = Sameness { equality: None, bytewise: Bytewise::No };
    const DERIVED_SAMENESS: Sameness = Self::SAMENESS;
    const SHARED_OWNER: Option<TypeKey> = None;
    const DEFAULT: Option<fn() -> Unchecked> = None;
    const CANCELLED: Option<fn() -> Unchecked> = None;
    const INJECTED: Option<fn() -> Unchecked> = None;
    const COLLECT: Option<fn(&mut Parts<'_>) -> Unchecked> = None;
    const ROW: Option<Conversion> = None;
}

impl<T: ?Sized> Otherwise for Probe<T> {}

macro_rules! answers {
    ($(impl[$($params:tt)*] $ty:ty { $name:ident: $kind:ty = $value:expr })*) => {$(
        #[allow(missing_docs, unused_unsafe)]
        impl<$($params)*> Probe<$ty> {
            // SAFETY: generated code leaves out of a table or a recipe each impl that holds for
            // `'static` alone, and makes a value only where a `T` is wanted.
            pub const $name: $kind = unsafe { $value };
        }
    )*};
}

/// # Safety
/// As for `Cloner::to_owned`. Threads can share `T::Owned` just as they can `T`.
const unsafe fn unsized_copier<T: ?Sized + ToOwned>() -> Option<Copier> {
    // SAFETY: the caller's promise.
    unsafe {
        Some(Copier { clone: Cloner::to_owned::<T>(), view: Some(View::of::<T::Owned, T>()) })
    }
}

answers! {
    impl[T: ?Sized + Send] T { SEND: bool = true }
    impl[T: ?Sized + Sync] T { SYNC: bool = true }
    impl[T: Clone] T { COPY: Option<Copier> = Some(Copier { clone: Cloner::of::<T>(), view: None }) }
    impl[T: Clone] [T] { COPY: Option<Copier> = unsized_copier::<[T]>() }
    impl[] str { COPY: Option<Copier> = unsized_copier::<str>() }
    impl[] Path { COPY: Option<Copier> = unsized_copier::<Path>() }
    impl[] OsStr { COPY: Option<Copier> = unsized_copier::<OsStr>() }
    impl[] CStr { COPY: Option<Copier> = unsized_copier::<CStr>() }
    impl[T: ?Sized + Display] T { DISPLAY: Option<Printer> = Some(Printer::display::<T>()) }
    impl[T: ?Sized + Debug] T { DEBUG: Option<Printer> = Some(Printer::debug::<T>()) }
    impl[T: ?Sized + PartialEq] T { EQUALITY: Option<Equality> = Some(Equality::of::<T>()) }
    impl[T: ?Sized + PartialEq + Hash] T { HASHING: Option<Hashing> = Some(Hashing::of::<T>()) }
    impl[T: ?Sized + Plain] T {
        SAMENESS: Sameness = Sameness { equality: Some(Equality::of::<T>()), bytewise: T::BYTEWISE }
    }
    impl[T: ?Sized + PartialEq] T {
        DERIVED_SAMENESS: Sameness =
            Sameness { equality: Some(Equality::of::<T>()), bytewise: Bytewise::No }
    }
    impl[T: ?Sized + ToOwned<Owned: Send + Sync>] T {
        SHARED_OWNER: Option<TypeKey> = Some(KeyOf::<T::Owned>::KEY)
    }
    impl[T: Default] T { DEFAULT: Option<fn() -> Unchecked> = Some(default::<T>) }
    impl[C: FromIterator<T>, T] (C, T) {
        COLLECT: Option<fn(&mut Parts<'_>) -> Unchecked> =
            Some(|parts| Unchecked::new(Value::erase(C::from_iter(parts.rest_as::<T>()))))
    }
}

/// Named, as a closure costs a second function to become a pointer.
fn default<T: Default>() -> Unchecked {
    // SAFETY: what is made from nothing borrows nothing.
    Unchecked::new(unsafe { Value::erase(T::default()) })
}

/// Asks one question about a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_probe {
    ($ty:ty, EQUALITY) => {{
        #[allow(unused_imports)]
        use $crate::__v1::Otherwise as _;
        $crate::__v1::Comparison::new(
            $crate::__v1::Probe::<$ty>::EQUALITY,
            $crate::__v1::Probe::<$ty>::HASHING,
        )
    }};
    ($ty:ty, $question:ident) => {{
        #[allow(unused_imports)]
        use $crate::__v1::Otherwise as _;
        $crate::__v1::Probe::<$ty>::$question
    }};
}
