//! Every place where a constraint names the type of the argument that it is shown.
//!
//! A constraint is stored with its lifetimes named `'static`, and then meets arguments that borrow.
//! So each function here takes only code that cannot tell the difference, and says why.

#![allow(unsafe_code)]

use std::borrow::Borrow;
use std::cmp::Ordering;
use std::fmt::Display;

use super::Constraint;
use super::constraint::{Kind, Operand};
use super::contents::{Contents, Ends, Items};
use super::subjects::Sees;
use crate::erased::{Equality, Peek, View};

/// A test for an argument named as a `T` under the mark `L`. Only `Arg<T, L>` may give it out.
pub(super) fn predicate<T: ?Sized, L: ?Sized + for<'i> Sees<'i, T>>(
    words: String,
    test: impl for<'o, 'i> Fn(&'o <L as Sees<'i, T>>::Subject) -> bool + Send + Sync + 'static,
) -> Constraint {
    // SAFETY: `test` works for every lifetime that the mark leaves open, and by promise 1 of the
    // module `generated` the argument has no other.
    Constraint::predicate(words, Box::new(move |value| test(unsafe { value.cast() })))
}

// The next three give an argument and an expected value to an impl of the user's. `Constraint::bind`
// refuses an expected value of a type whose impls could tell its lifetimes from the argument's.

/// The `PartialEq` of `T`, for a `Kind::Equal`.
pub(super) const fn equality<T: ?Sized + PartialEq>() -> Equality {
    // SAFETY: see above.
    unsafe { Equality::of::<T>() }
}

/// How the argument compares with the expected value of `bound`.
pub(super) fn order<T: ?Sized + PartialOrd>(
    bound: &Constraint,
    value: Peek<'_>,
) -> Option<Ordering> {
    // SAFETY: see above.
    bound.expected(|bound| unsafe { T::partial_cmp(value.cast(), bound.cast()) })?
}

/// Whether the argument starts or else ends with the expected value of `piece`.
pub(super) fn has_at_end<T: ?Sized + Ends>(
    piece: &Constraint,
    value: Peek<'_>,
    is_start: bool,
) -> bool {
    let has = if is_start { T::starts_with } else { T::ends_with };
    // SAFETY: see above.
    piece.expected(|piece| unsafe { has(value.cast(), piece.cast()) }) == Some(true)
}

/// Equality with a value that is stored in its owned form, such as a `String` for a `str`.
pub(super) fn equal_to_owned<T: ?Sized + PartialEq, O: Borrow<T> + 'static>(
    owned: O,
) -> Constraint {
    // SAFETY: the view meets only this very value.
    let operand = Operand::new(owned, Some(unsafe { View::of::<O, T>() }));
    Constraint::new(Kind::Equal(operand, const { equality::<T>() }))
}

// The rest run only impls of std or of this crate, each of which holds for all lifetimes.

pub(super) fn is_some<T>(value: Peek<'_>) -> bool {
    // SAFETY: see above.
    unsafe { value.cast::<Option<T>>() }.is_some()
}

pub(super) fn is_empty<T: ?Sized + Contents>(value: Peek<'_>) -> bool {
    // SAFETY: see above.
    unsafe { value.cast::<T>() }.is_empty()
}

pub(super) fn contains<T: ?Sized + Contents>(value: Peek<'_>, item: &Constraint) -> bool {
    // SAFETY: see above.
    unsafe { value.cast::<T>() }.contains(item)
}

/// Shows the items of a collection to `test`.
pub(super) fn with_items<T: ?Sized + Items>(
    value: Peek<'_>,
    test: &dyn Fn(Vec<Peek<'_>>) -> bool,
) -> bool {
    // SAFETY: see above.
    test(unsafe { value.cast::<T>() }.items())
}

/// What a `dyn Display` displays as.
#[inline]
pub(super) fn displayed(value: Peek<'_>) -> String {
    // SAFETY: the object's own `fmt` was compiled for whatever it borrows.
    unsafe { value.cast::<dyn Display>() }.to_string()
}
