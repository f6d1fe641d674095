//! The impls of one type, such as its `Clone` or its `Debug`, as functions that take any value.
//!
//! Making one is `unsafe`, and using it is safe: it panics on a value of another type. Whoever
//! makes one for `T` promises that it **fits every value that it will meet**: either those have
//! the lifetimes that `T` has, or the impl holds for all lifetimes, and cannot move a borrow from
//! one value to another.

#![allow(unsafe_code)]

use std::borrow::Borrow;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};

use super::{KeyOf, Peek, Value};

/// Makes a value that borrows no more than the one it is given.
#[derive(Clone, Copy)]
pub struct Cloner(unsafe fn(Peek<'_>) -> Value<'_>);

/// Goes from an owned value to the type that it is borrowed as, such as `String` to `str`.
#[derive(Clone, Copy)]
pub(crate) struct View(unsafe fn(Peek<'_>) -> Peek<'_>);

/// Makes an owned copy of a value, of a type that threads can share just as they can the original.
#[derive(Clone, Copy)]
pub struct Copier {
    pub(crate) clone: Cloner,
    /// From the copy to the original's type, where they differ.
    pub(crate) view: Option<View>,
}

/// Writes a value with `Display` or `Debug`.
#[derive(Clone, Copy)]
pub struct Printer(unsafe fn(Peek<'_>, &mut fmt::Formatter<'_>) -> fmt::Result);

/// Compares two values of one type.
#[derive(Clone, Copy)]
pub struct Equality(unsafe fn(Peek<'_>, Peek<'_>) -> bool);

/// Feeds a value to a hasher.
#[derive(Clone, Copy)]
pub struct Hashing(unsafe fn(Peek<'_>, &mut dyn Hasher));

/// Writes a constructor for each `type::name<bounds> = function`, and that function. It is named,
/// as a closure would cost the compiler a second function to become a pointer.
macro_rules! constructors {
    ($($ty:ident::$name:ident<$($T:ident: [$($bounds:tt)*]),*> =
        fn $function:ident($($argument:tt)*) $(-> $result:ty)? $body:block)*) => {$(
        impl $ty {
            /// # Safety
            /// It fits every value that it will meet, as this module's documentation says.
            pub(crate) const unsafe fn $name<$($T: $($bounds)*),*>() -> Self {
                Self($function::<$($T),*>)
            }
        }

        unsafe fn $function<$($T: $($bounds)*),*>($($argument)*) $(-> $result)? {
            // SAFETY: the caller of the constructor has promised what `cast` asks. A clone or a
            // copy borrows only what its original does.
            unsafe { $body }
        }
    )*};
}

constructors! {
    Cloner::of<T: [Clone]> = fn clone(value: Peek<'_>) -> Value<'_> {
        Value::erase(T::clone(&*(value.address(KeyOf::<T>::KEY) as *const T)))
    }
    Cloner::to_owned<T: [?Sized + ToOwned]> = fn to_owned(value: Peek<'_>) -> Value<'_> {
        Value::erase(T::to_owned(value.cast()))
    }
    View::of<O: [Borrow<T>], T: [?Sized]> = fn borrow(owned: Peek<'_>) -> Peek<'_> {
        owned.map::<O, T>(O::borrow)
    }
    Printer::display<T: [?Sized + Display]> =
        fn display(value: Peek<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            T::fmt(value.cast(), f)
        }
    Printer::debug<T: [?Sized + Debug]> =
        fn debug(value: Peek<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            T::fmt(value.cast(), f)
        }
    Equality::of<T: [?Sized + PartialEq]> = fn equal(left: Peek<'_>, right: Peek<'_>) -> bool {
        T::eq(left.cast(), right.cast())
    }
    Hashing::of<T: [?Sized + Hash]> = fn hash(value: Peek<'_>, hasher: &mut dyn Hasher) {
        T::hash(value.cast(), &mut { hasher })
    }
}

impl Cloner {
    /// # Safety
    /// `make` can be given every value that this will meet, and its result borrows only what that
    /// value does.
    pub(crate) const unsafe fn new(make: unsafe fn(Peek<'_>) -> Value<'_>) -> Self {
        Self(make)
    }

    #[inline(always)]
    pub(crate) fn run(self, value: Peek<'_>) -> Value<'_> {
        // SAFETY: promised when this was made.
        unsafe { self.0(value) }
    }
}

impl View {
    #[inline(always)]
    pub(crate) fn apply(view: Option<Self>, value: Peek<'_>) -> Peek<'_> {
        match view {
            // SAFETY: promised when it was made.
            Some(view) => unsafe { view.0(value) },
            None => value,
        }
    }
}

impl Printer {
    pub(crate) fn run(self, value: Peek<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // SAFETY: promised when this was made.
        unsafe { self.0(value, f) }
    }
}

impl Equality {
    #[inline(always)]
    pub(crate) fn run(self, left: Peek<'_>, right: Peek<'_>) -> bool {
        // SAFETY: promised when this was made.
        unsafe { self.0(left, right) }
    }
}

impl Hashing {
    pub(crate) fn run(self, value: Peek<'_>, hasher: &mut dyn Hasher) {
        // SAFETY: promised when this was made.
        unsafe { self.0(value, hasher) }
    }
}
