//! Asks the compiler which traits a type has, in a way that compiles whatever the answer.
//!
//! `Probe::<T>::COPY` names the inherent constant where its bounds hold, and falls back to the one
//! of the trait `Otherwise` where they do not. It must be written where `T` is known, so in macros.

use std::borrow::Borrow;
use std::ffi::{CStr, OsStr};
use std::fmt::{self, Debug, Display};
use std::marker::PhantomData;
use std::path::Path;

use crate::Cancelled;
use crate::dummies::Parts;
use crate::erased::{Peek, Value, erase};

/// Answers questions about `T`.
pub struct Probe<T: ?Sized>(PhantomData<T>);

/// Makes an owned copy of a value.
#[derive(Clone, Copy)]
pub struct Copier {
    pub(crate) copy: fn(Peek<'_>) -> Value,
    /// From the copy to the original's type, where they differ, as `String` and `str` do.
    pub(crate) view: Option<View>,
}

pub(crate) type View = fn(Peek<'_>) -> Peek<'_>;
/// Writes a value with `Display` or `Debug`.
pub type Printer = fn(Peek<'_>, &mut fmt::Formatter<'_>) -> fmt::Result;
/// Compares two values of one type.
pub type Equality = fn(Peek<'_>, Peek<'_>) -> bool;

/// The answers for a type that lacks the trait asked about.
#[allow(missing_docs)]
pub trait Otherwise {
    const SEND: bool = false;
    const SYNC: bool = false;
    const COPY: Option<Copier> = None;
    const DISPLAY: Option<Printer> = None;
    const DEBUG: Option<Printer> = None;
    const EQUALITY: Option<Equality> = None;
    const DEFAULT: Option<fn() -> Value> = None;
    const CANCELLED: Option<fn() -> Value> = None;
    const COLLECT: Option<fn(&mut Parts) -> Value> = None;
    const ROW: Option<crate::formatters::Sight> = None;
}

impl<T: ?Sized> Otherwise for Probe<T> {}

pub(crate) fn clone<T: Clone>(value: Peek<'_>) -> Value {
    erase(value.get::<T>().clone())
}

pub(crate) fn borrow<O: Borrow<T>, T: ?Sized>(owned: Peek<'_>) -> Peek<'_> {
    owned.map::<O, T>(O::borrow)
}

pub(crate) fn equal<T: ?Sized + PartialEq>(left: Peek<'_>, right: Peek<'_>) -> bool {
    T::eq(left.get(), right.get())
}

macro_rules! answers {
    ($(impl[$($params:tt)*] $ty:ty { $name:ident: $kind:ty = $value:expr })*) => {$(
        #[allow(missing_docs)]
        impl<$($params)*> Probe<$ty> {
            pub const $name: $kind = $value;
        }
    )*};
}

const fn unsized_copier<T: ?Sized + ToOwned>() -> Option<Copier> {
    Some(Copier {
        copy: |value| erase(value.get::<T>().to_owned()),
        view: Some(borrow::<T::Owned, T>),
    })
}

answers! {
    impl[T: ?Sized + Send] T { SEND: bool = true }
    impl[T: ?Sized + Sync] T { SYNC: bool = true }
    impl[T: Clone] T { COPY: Option<Copier> = Some(Copier { copy: clone::<T>, view: None }) }
    impl[T: Clone] [T] { COPY: Option<Copier> = unsized_copier::<[T]>() }
    impl[] str { COPY: Option<Copier> = unsized_copier::<str>() }
    impl[] Path { COPY: Option<Copier> = unsized_copier::<Path>() }
    impl[] OsStr { COPY: Option<Copier> = unsized_copier::<OsStr>() }
    impl[] CStr { COPY: Option<Copier> = unsized_copier::<CStr>() }
    impl[T: ?Sized + Display] T { DISPLAY: Option<Printer> = Some(display::<T>) }
    impl[T: ?Sized + Debug] T { DEBUG: Option<Printer> = Some(debug::<T>) }
    impl[T: ?Sized + PartialEq] T { EQUALITY: Option<Equality> = Some(equal::<T>) }
    impl[T: Default] T { DEFAULT: Option<fn() -> Value> = Some(default::<T>) }
    impl[T, E: From<Cancelled>] Result<T, E> {
        CANCELLED: Option<fn() -> Value> = Some(|| erase(Err::<T, E>(Cancelled.into())))
    }
    impl[T, E: From<Cancelled>] std::task::Poll<Result<T, E>> {
        CANCELLED: Option<fn() -> Value> =
            Some(|| erase(std::task::Poll::Ready(Err::<T, E>(Cancelled.into()))))
    }
    impl[C: FromIterator<T>, T] (C, T) {
        COLLECT: Option<fn(&mut Parts) -> Value> =
            Some(|parts| erase(C::from_iter(parts.list::<T>())))
    }
}

// These are named, as a closure costs a second function to become a pointer.

fn display<T: ?Sized + Display>(value: Peek<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    T::fmt(value.get(), f)
}

fn debug<T: ?Sized + Debug>(value: Peek<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    T::fmt(value.get(), f)
}

fn default<T: Default>() -> Value {
    erase(T::default())
}

/// Asks one question about a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_probe {
    ($ty:ty, $question:ident) => {{
        #[allow(unused_imports)]
        use $crate::__v1::Otherwise as _;
        $crate::__v1::Probe::<$ty>::$question
    }};
}
