//! What the recipe of a `Result` knows of its `Err`, so that a call can be made to fail.

#![allow(unsafe_code)]

use std::task::Poll;
use std::{error, fmt};

use super::{Count, Kind, Parts, Probe, Recipe, RecipeOf};
use crate::erased::{KeyOf, Peek, TypeKey, Unchecked, Value};

/// The error side of a `Result`.
#[derive(Clone, Copy)]
pub(crate) struct Fallible {
    pub(crate) error: TypeKey,
    /// False for an error such as `Infallible`.
    pub(crate) has_values: bool,
    /// Builds the `Err` from the error.
    pub(crate) wrap: fn(&mut Parts<'_>) -> Unchecked,
    /// Converts an [`InjectedError`], for an error with no dummy, such as `anyhow::Error`.
    pub(crate) injected: Option<fn() -> Unchecked>,
    pub(crate) is_err: fn(Peek<'_>) -> bool,
}

/// The source of an error that a call was made to fail with.
#[derive(Debug)]
pub struct InjectedError;

impl fmt::Display for InjectedError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("this call was made to fail")
    }
}

impl error::Error for InjectedError {}

#[allow(missing_docs)]
impl<T, E: From<InjectedError>> Probe<Result<T, E>> {
    pub const INJECTED: Option<fn() -> Unchecked> = Some(injected::<E>);
}

fn injected<E: From<InjectedError>>() -> Unchecked {
    // SAFETY: what is made from nothing borrows nothing.
    Unchecked::new(unsafe { Value::erase(E::from(InjectedError)) })
}

fn wrap<T, E>(parts: &mut Parts<'_>) -> Unchecked {
    // SAFETY: the part is a dummy, which borrows nothing, and taking it checks its type.
    Unchecked::new(unsafe { Value::erase(Err::<T, E>(parts.next_value().take())) })
}

fn is_err<T, E>(result: Peek<'_>) -> bool {
    // SAFETY: the cast checks the type, and nothing with a lifetime is read.
    unsafe { result.cast::<Result<T, E>>() }.is_err()
}

impl<T, E> RecipeOf<Result<T, E>> {
    /// Lets a method with this result be failed. It takes the compiler's answer to `INJECTED`.
    pub const fn fallible(mut self, injected: Option<fn() -> Unchecked>) -> Self {
        let (error, has_values) = (KeyOf::<E>::KEY, size_of::<Option<E>>() > 0);
        let (wrap, is_err) = (wrap::<T, E>, is_err::<T, E>);
        self.0.fallible = Some(Fallible { error, has_values, wrap, injected, is_err });
        self
    }
}

/// Whether two types are the same generic type, whatever their arguments.
fn is_like(key: TypeKey, example: TypeKey) -> bool {
    let example = example.full_name().as_bytes();
    let arguments = example.iter().position(|byte| *byte == b'<').unwrap_or(0);
    key.full_name().as_bytes().starts_with(&example[..=arguments])
}

impl Recipe {
    /// The recipe of the `T` of an `Option<T>`, a `Poll<T>` or a `Reply<T>`.
    pub(crate) fn wrapped(&self) -> Option<&'static Self> {
        match self.kind {
            Kind::Repeated(item, Count::Optional(1), _) | Kind::Ready(item, _) => Some(item),
            Kind::Structure if is_like(self.key, TypeKey::of::<Poll<()>>()) => {
                Some(self.ways[0].parts[0].1)
            }
            _ => None,
        }
    }

    /// The recipe of the `Result` that this type is or wraps.
    pub(crate) fn result(&'static self) -> Option<&'static Self> {
        let own = if self.is_parameter() && self.fallible.is_none() { self.best() } else { self };
        if is_like(own.key, TypeKey::of::<Result<(), ()>>()) {
            return Some(own);
        }
        own.wrapped()?.result()
    }
}
