//! Constraints on what is in a string or a collection.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use super::general::plain;
use super::{Arg, Constraint, typed};
use crate::erased::Peek;

/// A string or a collection.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a string nor a collection of std",
    note = "write `that(|it: &{Self}| ..)`"
)]
pub trait Contents {
    /// What can be looked for in it: a piece of text, an item, or a key.
    type Item: ?Sized;

    fn is_empty(&self) -> bool;

    fn contains(&self, item: &Constraint) -> bool;
}

/// A collection.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a collection of std",
    note = "write `that(|it: &{Self}| ..)`"
)]
pub trait Items: Contents {
    fn items(&self) -> Vec<Peek<'_>>;
}

/// A string, a path or a list.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a string, a path or a list",
    note = "write `that(|it: &{Self}| ..)`"
)]
pub trait Ends {
    /// What it can start or end with.
    type Piece: ?Sized;

    fn starts_with(&self, piece: &Self::Piece) -> bool;

    fn ends_with(&self, piece: &Self::Piece) -> bool;
}

macro_rules! ends {
    ($params:tt $piece:ty: $($ty:ty),*) => {$(ends!(@one $params $piece, $ty);)*};
    (@one [$($params:tt)*] $piece:ty, $ty:ty) => {
        impl<$($params)*> Ends for $ty {
            type Piece = $piece;

            #[inline]
            fn starts_with(&self, piece: &$piece) -> bool {
                <$piece>::starts_with(self, piece)
            }

            #[inline]
            fn ends_with(&self, piece: &$piece) -> bool {
                <$piece>::ends_with(self, piece)
            }
        }
    };
}

ends!([] Path: Path, PathBuf);
ends!([T: PartialEq] [T]: [T], Vec<T>, Box<[T]>);
ends!([T: PartialEq, const N: usize] [T]: [T; N]);

/// Inline, so that std's search is compiled only where it is used.
#[inline]
fn text_contains(text: &str, piece: &Constraint) -> bool {
    let found = piece.expected(|piece| Some(text.contains(piece.as_str()?))).flatten();
    found.expect("`contains` takes a plain text here, not another constraint")
}

macro_rules! texts {
    ($($ty:ty),*) => {
        ends!([] str: $($ty),*);
        $(impl Contents for $ty {
            type Item = str;

            fn is_empty(&self) -> bool {
                str::is_empty(self)
            }

            #[inline]
            fn contains(&self, piece: &Constraint) -> bool {
                text_contains(self, piece)
            }
        })*
    };
}

texts!(str, String, Box<str>, Rc<str>, Arc<str>, Cow<'_, str>);

macro_rules! collections {
    ($([$($params:tt)*] $ty:ty, $iter:ident;)*) => {$(
        impl<T, $($params)*> Contents for $ty {
            type Item = T;

            fn is_empty(&self) -> bool {
                self.$iter().next().is_none()
            }

            fn contains(&self, item: &Constraint) -> bool {
                self.$iter().any(|it| item.admits(Peek::of(it)))
            }
        }

        impl<T, $($params)*> Items for $ty {
            fn items(&self) -> Vec<Peek<'_>> {
                self.$iter().map(Peek::of).collect()
            }
        }
    )*};
}

collections! {
    [] [T], iter;
    [] Vec<T>, iter;
    [] Box<[T]>, iter;
    [const N: usize] [T; N], iter;
    [] VecDeque<T>, iter;
    [] BTreeSet<T>, iter;
    [S] HashSet<T, S>, iter;
    [V] BTreeMap<T, V>, keys;
    [V, S] HashMap<T, V, S>, keys;
}

/// The constraint of [`contains`].
#[derive(Clone, Copy, Debug)]
pub struct Contains<N>(N);

/// Matches a string with this piece in it, a collection with this item, or a map with this key.
///
/// An item may be a constraint too: `contains(gt(3))`.
pub fn contains<N>(needle: N) -> Contains<N> {
    Contains(needle)
}

impl<T: ?Sized + Contents, L: ?Sized, N: Arg<T::Item, L>> Arg<T, L> for Contains<N> {
    fn into_arg(self) -> Constraint {
        let needle = vec![self.0.into_arg()];
        Constraint::test("contains {}", needle, |parts, all| typed::contains::<T>(all, &parts[0]))
    }
}

macro_rules! end_constraints {
    ($($function:ident, $name:ident, $words:literal, $is_start:literal;)*) => {$(
        #[doc = concat!("The constraint of [`", stringify!($function), "`].")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name<P>(P);

        #[doc = concat!("Matches a string, a path or a list that ", $words, " this piece.")]
        pub fn $function<P>(piece: P) -> $name<P> {
            $name(piece)
        }

        impl<T: ?Sized + Ends, L: ?Sized, P: Arg<T::Piece, L>> Arg<T, L> for $name<P> {
            fn into_arg(self) -> Constraint {
                let piece = plain(self.0.into_arg(), stringify!($function));
                Constraint::test(concat!($words, " {}"), piece, |parts, it| {
                    typed::has_at_end::<T>(&parts[0], it, $is_start)
                })
            }
        }
    )*};
}

end_constraints! {
    starts_with, StartsWith, "starts with", true;
    ends_with, EndsWith, "ends with", false;
}

/// The constraint of [`is_empty`].
#[derive(Clone, Copy, Debug)]
pub struct IsEmpty;

/// Matches an empty text or collection.
#[inline]
pub fn is_empty() -> IsEmpty {
    IsEmpty
}

impl<T: ?Sized + Contents, L: ?Sized> Arg<T, L> for IsEmpty {
    fn into_arg(self) -> Constraint {
        Constraint::test("is empty", vec![], |_, it| typed::is_empty::<T>(it))
    }
}

/// The constraint of [`same_elements_as`].
#[derive(Clone, Copy, Debug)]
pub struct SameElements<I>(I);

/// Matches a collection with just these items, in any order, each as often as it is given.
pub fn same_elements_as<I: IntoIterator>(items: I) -> SameElements<I> {
    SameElements(items)
}

impl<T: ?Sized + Items, L: ?Sized, I> Arg<T, L> for SameElements<I>
where
    I: IntoIterator<Item: Arg<T::Item, L>>,
{
    fn into_arg(self) -> Constraint {
        let items = self.0.into_iter().flat_map(|it| plain(it.into_arg(), "same_elements_as"));
        Constraint::test("same elements as [{}]", items.collect(), |expected, it| {
            typed::with_items::<T>(it, &|found| pair_off(expected, found))
        })
    }
}

#[inline]
fn pair_off(expected: &[Constraint], mut found: Vec<Peek<'_>>) -> bool {
    expected.len() == found.len()
        && expected.iter().all(|expected| {
            let partner = found.iter().position(|it| expected.admits(*it));
            partner.map(|index| found.swap_remove(index)).is_some()
        })
}
