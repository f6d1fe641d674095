//! The pointers and containers that formatters see through, and that can be copied part by part.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::ops::Deref;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use super::Table;
use crate::dummies::Parts;
use crate::erased::{Peek, Value, erase};
use crate::probe::{View, borrow};

/// How a holder is printed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum HolderKind {
    /// As its one part, at no distance.
    Pointer,
    /// As `Some(..)` or `None`.
    Optional,
    /// As `[.., ..]`.
    List,
    /// By its own `Debug`. Its parts are what `contains` looks for.
    Keyed,
}

/// Makes a holder anew around copies of its parts.
#[derive(Clone, Copy)]
pub enum Rebuild {
    /// From owned parts, with the view from the result to the holder's type.
    Owning(fn(&mut Parts) -> Value, Option<View>),
    /// From a reference to a part that is stored elsewhere.
    Referring(fn(Peek<'_>) -> Value),
}

/// A type with parts of one other type.
pub trait Holder {
    /// How it is printed.
    const KIND: HolderKind;
    /// How it is copied when it cannot be cloned.
    const REBUILD: Option<Rebuild> = None;

    /// How many parts a value has, and the one at `index`.
    fn part(value: Peek<'_>, index: usize) -> (usize, Option<Peek<'_>>);
}

#[derive(Clone, Copy)]
pub(crate) struct Holding {
    pub(crate) inner: &'static Table,
    pub(crate) kind: HolderKind,
    pub(crate) part: fn(Peek<'_>, usize) -> (usize, Option<Peek<'_>>),
    pub(crate) rebuild: Option<Rebuild>,
}

impl Holding {
    /// Whether the holder is `Send` and `Sync` just when its parts are.
    pub(crate) fn owns_parts(&self) -> bool {
        matches!(self.kind, HolderKind::Optional | HolderKind::List)
    }

    pub(crate) fn first<'a>(&self, value: Peek<'a>) -> Option<Peek<'a>> {
        (self.part)(value, 0).1
    }
}

macro_rules! pointers {
    ($([$($params:tt)*] $ty:ty $(=> $rebuild:expr)?;)*) => {$(
        impl<$($params)*> Holder for $ty {
            const KIND: HolderKind = HolderKind::Pointer;
            $(const REBUILD: Option<Rebuild> = Some($rebuild);)?

            fn part(value: Peek<'_>, _: usize) -> (usize, Option<Peek<'_>>) {
                (1, Some(value.map::<Self, _>(Deref::deref)))
            }
        }
    )*};
}

pointers! {
    [T: ?Sized] &T => Rebuild::Referring(|it| erase(it.get::<T>()));
    [T: ?Sized + ToOwned] Cow<'_, T> => Rebuild::Referring(|it| erase(Cow::Borrowed(it.get::<T>())));
    [T: ?Sized] &mut T;
    [T: ?Sized] Box<T>;
    [T: ?Sized] Rc<T>;
    [T: ?Sized] Arc<T>;
    [P: Deref] Pin<P>;
    [] String;
}

impl<T> Holder for Option<T> {
    const KIND: HolderKind = HolderKind::Optional;
    const REBUILD: Option<Rebuild> =
        Some(Rebuild::Owning(|parts| erase(parts.list::<T>().pop()), None));

    fn part(value: Peek<'_>, index: usize) -> (usize, Option<Peek<'_>>) {
        match value.get::<Self>() {
            Some(inner) => (1, (index == 0).then(|| value.within(Peek::of(inner)))),
            None => (0, None),
        }
    }
}

macro_rules! collections {
    ($([$($params:tt)*] $ty:ty, $kind:ident, $iter:ident $(=> $rebuild:expr)?;)*) => {$(
        impl<$($params)*> Holder for $ty {
            const KIND: HolderKind = HolderKind::$kind;
            $(const REBUILD: Option<Rebuild> = Some($rebuild);)?

            #[allow(clippy::iter_nth)]
            fn part(value: Peek<'_>, index: usize) -> (usize, Option<Peek<'_>>) {
                let all = value.get::<Self>();
                match all.$iter().nth(index) {
                    Some(item) => (all.len(), Some(value.within(Peek::of(item)))),
                    None => (all.len(), None),
                }
            }
        }
    )*};
}

fn list<T>(parts: &mut Parts) -> Value {
    erase(parts.list::<T>())
}

collections! {
    [T] Vec<T>, List, iter => Rebuild::Owning(list::<T>, None);
    [T] [T], List, iter => Rebuild::Owning(list::<T>, Some(borrow::<Vec<T>, [T]>));
    [T, const N: usize] [T; N], List, iter => Rebuild::Owning(|it| erase(it.array::<T, N>()), None);
    [T] VecDeque<T>, List, iter;
    [T] BTreeSet<T>, Keyed, iter;
    [T, S] HashSet<T, S>, Keyed, iter;
    [K, V] BTreeMap<K, V>, Keyed, keys;
    [K, V, S] HashMap<K, V, S>, Keyed, keys;
}
