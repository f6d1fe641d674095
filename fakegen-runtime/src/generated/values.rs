//! Turns generated code's values into the runtime's, and back.

#![allow(unsafe_code)]

use std::borrow::Cow;
use std::fmt;
use std::path::{Path, PathBuf};

use crate::constraints::{Arg, Constraint};
use crate::erased::{Peek, TypeKey, Unchecked, Value};
use crate::types::Parts;

/// Forgets the type of an argument, or of what a recipe has built.
pub fn value<T>(value: T) -> Unchecked {
    // SAFETY: by promise 1 it is an argument of a call, or is made of parts that borrow nothing.
    Unchecked::new(unsafe { Value::erase(value) })
}

impl Peek<'_> {
    /// Gives the reference back. Panics if it is not to a `T`.
    pub fn get<T: ?Sized>(&self) -> &T {
        // SAFETY: by promises 2 and 4, what gets it works for all lifetimes. The one exception is
        // a formatter whose `For` names `'static`, which docs/limits.md lists.
        unsafe { self.cast() }
    }
}

impl Parts<'_> {
    /// The next part.
    pub fn take<T>(&mut self) -> T {
        // SAFETY: promise 6.
        unsafe { self.next_value().take() }
    }

    /// The next part, for a reference that nothing owns.
    pub fn leak<'a, T>(&mut self) -> &'a mut T {
        Box::leak(Box::new(self.take()))
    }

    /// All the parts that are left.
    pub fn list<T>(&mut self) -> Vec<T> {
        // SAFETY: promise 6.
        unsafe { self.rest_as() }
    }
}

/// The wrapper of a view, for a trait that references implement.
pub fn itself<T>(value: T) -> T {
    value
}

/// Stands for an argument of a type that tests can neither name nor use through its bounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Opaque(String);

impl Opaque {
    /// Describes a value by its type's name.
    pub fn of<T: ?Sized>(_: &T) -> Self {
        Self(TypeKey::of::<T>().name())
    }

    /// Describes a string or a path as it is written, and any other value by its type's name.
    pub fn text_or_type<T: ?Sized>(value: &T) -> Self {
        Self::of_peek(Peek::of(value))
    }

    #[inline]
    fn of_peek(value: Peek<'_>) -> Self {
        macro_rules! for_string_types {
            ($($ty:ty),*) => {$(
                if value.key().is(TypeKey::of::<$ty>()) {
                    return Self::debug(value.get::<$ty>());
                }
            )*};
        }
        for_string_types!(&str, &&str, &mut str, String, &String, &&String, Box<str>, Cow<'_, str>);
        for_string_types!(&Path, PathBuf, &PathBuf);
        Self(value.key().name())
    }

    /// Describes a value by its `Debug`.
    pub fn debug(value: &impl fmt::Debug) -> Self {
        Self(format!("{value:?}"))
    }
}

/// A string matches an argument that was one.
#[diagnostic::do_not_recommend]
impl Arg<Opaque> for &str {
    #[inline]
    fn into_arg(self) -> Constraint {
        Arg::<Opaque>::into_arg(Opaque::debug(&self))
    }
}

impl fmt::Display for Opaque {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
