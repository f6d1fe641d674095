//! One row of a distance table: something that a type can be formatted as, and how far off it is.

#![allow(unsafe_code)]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::marker::PhantomData;
use std::ops::Deref;

use super::Probe;
use crate::erased::{Peek, TypeKey};

type Show = fn(Peek<'_>, &mut dyn FnMut(Peek<'_>));

/// Shows a value as another type.
#[derive(Clone, Copy)]
pub struct Conversion {
    pub(crate) target: TypeKey,
    pub(crate) show: Show,
}

impl Conversion {
    /// A conversion to the type `T`.
    pub const fn of<T: ?Sized>(show: Show) -> Option<Self> {
        Some(Self { target: TypeKey::of::<T>(), show })
    }
}

/// A row of a distance table.
pub struct Row {
    pub(crate) distance: u8,
    /// Missing where the compiler does not bear the generator out, as under another `cfg`.
    pub(crate) conversion: Option<Conversion>,
    supertraits: &'static [TypeKey],
}

impl Row {
    /// A row at a distance.
    pub const fn new(distance: u8, conversion: Option<Conversion>) -> Self {
        Self { distance, conversion, supertraits: &[] }
    }

    /// Names the supertraits of this row's trait, which lose a full tie to it.
    pub const fn over(mut self, supertraits: &'static [TypeKey]) -> Self {
        self.supertraits = supertraits;
        self
    }

    pub(crate) fn supertraits(&self) -> &'static [TypeKey] {
        const OF_ERROR: &[TypeKey] = &[TypeKey::of::<dyn Debug>(), TypeKey::of::<dyn Display>()];
        let is_error = self.conversion.is_some_and(|it| it.target.is(TypeKey::of::<dyn Error>()));
        if is_error { OF_ERROR } else { self.supertraits }
    }
}

/// A way to see a `T` as `Self::As`.
pub trait View<T: ?Sized> {
    /// What formatters name in `For`.
    type As: ?Sized;

    /// Hands the value to `see` as a `Self::As`.
    fn show(value: &T, see: &mut dyn FnMut(Peek<'_>));
}

#[allow(missing_docs)]
impl<V: View<T>, T: ?Sized> Probe<(V, T)> {
    pub const ROW: Option<Conversion> = Conversion::of::<V::As>(|value, see| {
        // SAFETY: generated code has no row for an impl that holds for `'static` alone.
        V::show(unsafe { value.cast() }, see);
    });
}

macro_rules! std_views {
    ($($(#[$doc:meta])* $view:ident: $as:ident;)*) => {$(
        $(#[$doc])*
        pub struct $view;

        impl<T: ?Sized + $as> View<T> for $view {
            type As = dyn $as;

            fn show(value: &T, see: &mut dyn FnMut(Peek<'_>)) {
                see(Peek::of::<dyn $as + '_>(&value));
            }
        }
    )*};
}

std_views! {
    /// Sees a value as `dyn Display`.
    AsDisplay: Display;
    /// Sees a value as `dyn Debug`.
    AsDebug: Debug;
    /// Sees a value as `dyn Error`.
    AsError: Error;
}

/// The start of a chain of [`Target`]s.
pub struct Itself;

/// Sees a value as `To`, the `Deref` target of what `From` sees.
pub struct Target<To: ?Sized, From = Itself>(PhantomData<From>, PhantomData<To>);

/// A chain of `Deref`s from `T`.
pub trait Chain<T: ?Sized> {
    /// Where it ends.
    type End: ?Sized;

    /// Follows it.
    fn follow(value: &T) -> Peek<'_>;
}

impl<T: ?Sized> Chain<T> for Itself {
    type End = T;

    fn follow(value: &T) -> Peek<'_> {
        Peek::of(value)
    }
}

impl<T: ?Sized, To: ?Sized, From: Chain<T, End: Deref<Target = To>>> Chain<T> for Target<To, From> {
    type End = To;

    fn follow(value: &T) -> Peek<'_> {
        // SAFETY: the chain before this link ends at that very type.
        unsafe { From::follow(value).map::<From::End, To>(Deref::deref) }
    }
}

impl<T: ?Sized, To: ?Sized, From> View<T> for Target<To, From>
where
    Self: Chain<T>,
{
    type As = To;

    fn show(value: &T, see: &mut dyn FnMut(Peek<'_>)) {
        see(Self::follow(value));
    }
}

/// A row of the table of a type: `row!(1, Book, AsDisplay)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_row {
    ($distance:literal, $ty:ty, $view:ty) => {
        $crate::__v1::Row::new($distance, $crate::__v1::probe!(($view, $ty), ROW))
    };
}

/// Declares a view of sized types as a trait object, or of any type through a forwarding wrapper.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_view {
    ($view:ident, $as:path) => {
        $crate::__v1::view!($view, $as, [], |value| value);
    };
    ($view:ident, $as:path, $wrapper:path) => {
        $crate::__v1::view!($view, $as, [+ ?::core::marker::Sized], |value| &$wrapper(value));
    };
    ($view:ident, $as:path, [$($size:tt)*], |$value:ident| $object:expr) => {
        pub(crate) struct $view;

        impl<T: $as $($size)*> $crate::__v1::View<T> for $view {
            type As = dyn $as;

            fn show($value: &T, see: &mut dyn ::core::ops::FnMut($crate::__v1::Peek<'_>)) {
                see($crate::__v1::Peek::of::<dyn $as + '_>($object));
            }
        }
    };
}

/// A row for a trait object without its auto traits: `coerce!(0, dyn Titled + Send, dyn Titled)`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_coerce {
    ($distance:literal, $from:ty, $to:ty) => {
        $crate::__v1::Row::new(
            $distance,
            $crate::__v1::Sight::of::<$to>(|value, see| {
                see($crate::__v1::Peek::of::<$to>(value.get::<$from>()))
            }),
        )
    };
}

/// A row for a supertrait of a trait object. Rust 1.85 cannot make that cast.
#[doc(hidden)]
#[macro_export]
#[cfg(not(no_upcasting))]
macro_rules! __v1_upcast {
    ($distance:literal, $from:ty, $to:ty) => {
        $crate::__v1::coerce!($distance, $from, $to)
    };
}

/// A row for a supertrait of a trait object. Rust 1.85 cannot make that cast.
#[doc(hidden)]
#[macro_export]
#[cfg(no_upcasting)]
macro_rules! __v1_upcast {
    ($distance:literal, $from:ty, $to:ty) => {
        $crate::__v1::Row::new($distance, ::core::option::Option::None)
    };
}
