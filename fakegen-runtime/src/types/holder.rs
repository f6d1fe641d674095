//! The pointers and containers that formatters see through, and that can be copied part by part.

#![allow(unsafe_code)]

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::ops::Deref;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;

use super::{Parts, Table};
use crate::erased::{Peek, TypeKey, Value, View};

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

/// Makes a holder anew around copies of its parts. Its functions must be given such copies.
#[derive(Clone, Copy)]
#[expect(private_interfaces, reason = "only a bound of generated code names it")]
pub enum Rebuild {
    /// From owned parts, with the view from the result to the holder's type.
    Owning(for<'a> unsafe fn(&mut Parts<'a>) -> Value<'a>, Option<View>),
    /// From a reference to a part that is stored elsewhere.
    Referring(unsafe fn(Peek<'_>) -> Value<'_>),
}

/// A type of std with parts of one other type.
pub trait Holder {
    /// How it is printed.
    const KIND: HolderKind;
    /// How it is copied when it cannot be cloned.
    const REBUILD: Option<Rebuild> = None;
    /// A `Vec` of its parts, if it is a list.
    const AS_VEC: Option<TypeKey> = None;

    /// How many parts a value has, and the one at `index`. Panics if it is not of this type.
    fn part(value: Peek<'_>, index: usize) -> (usize, Option<Peek<'_>>);
}

#[derive(Clone, Copy)]
pub(crate) struct Holding {
    pub(crate) inner: &'static Table,
    pub(crate) kind: HolderKind,
    pub(super) part: fn(Peek<'_>, usize) -> (usize, Option<Peek<'_>>),
    pub(super) rebuild: Option<Rebuild>,
    pub(super) as_vec: Option<TypeKey>,
}

impl Holding {
    /// Whether the holder is `Send` and `Sync` just when its parts are.
    pub(crate) fn owns_parts(&self) -> bool {
        matches!(self.kind, HolderKind::Optional | HolderKind::List)
    }

    /// How many parts a value has, and the one at `index`.
    pub(crate) fn part<'a>(&self, value: Peek<'a>, index: usize) -> (usize, Option<Peek<'a>>) {
        (self.part)(value, index)
    }

    pub(crate) fn first<'a>(&self, value: Peek<'a>) -> Option<Peek<'a>> {
        self.part(value, 0).1
    }
}

macro_rules! pointers {
    ($([$($params:tt)*] $ty:ty $(=> |$target:ident| $rebuilt:expr)?;)*) => {$(
        impl<$($params)*> Holder for $ty {
            const KIND: HolderKind = HolderKind::Pointer;
            $(const REBUILD: Option<Rebuild> = Some(Rebuild::Referring(|target| {
                // SAFETY: the new pointer borrows the target, and for no longer than it is lent.
                unsafe {
                    let $target = target.cast::<T>();
                    Value::erase($rebuilt)
                }
            }));)?

            fn part(value: Peek<'_>, _: usize) -> (usize, Option<Peek<'_>>) {
                // SAFETY: these impls of `Deref` hold for all lifetimes.
                (1, Some(unsafe { value.map::<Self, _>(Deref::deref) }))
            }
        }
    )*};
}

pointers! {
    [T: ?Sized] &T => |target| target;
    [T: ?Sized + ToOwned] Cow<'_, T> => |target| Cow::Borrowed(target);
    [T: ?Sized] &mut T;
    [T: ?Sized] Box<T>;
    [T: ?Sized] Rc<T>;
    [T: ?Sized] Arc<T>;
    [P: Deref] Pin<P>;
    [] String;
}

macro_rules! collections {
    ($([$($params:tt)*] $ty:ty, $kind:ident, $iter:ident
        $(=> |$parts:ident| $rebuilt:expr, $view:expr)?;)*) => {$(
        impl<T, $($params)*> Holder for $ty {
            const KIND: HolderKind = HolderKind::$kind;
            $(const REBUILD: Option<Rebuild> = Some(
                // SAFETY: the new holder borrows what its parts do, and a `Vec` lends its slice
                // whatever the lifetimes.
                unsafe { Rebuild::Owning(|$parts| Value::erase($rebuilt), $view) },
            );)?
            const AS_VEC: Option<TypeKey> = match Self::KIND {
                HolderKind::List => Some(TypeKey::of::<Vec<T>>()),
                _ => None,
            };

            #[allow(clippy::iter_nth)]
            fn part(value: Peek<'_>, index: usize) -> (usize, Option<Peek<'_>>) {
                // SAFETY: these iterators hold for all lifetimes, and lend from the value.
                unsafe {
                    let mut all = value.cast::<Self>().$iter();
                    match (all.len(), all.nth(index)) {
                        (count, Some(item)) => (count, Some(value.within(Peek::of(item)))),
                        (count, None) => (count, None),
                    }
                }
            }
        }
    )*};
}

collections! {
    [] Option<T>, Optional, iter => |parts| parts.rest_as::<T>().pop(), None;
    [] Vec<T>, List, iter => |parts| parts.rest_as::<T>(), None;
    [] [T], List, iter => |parts| parts.rest_as::<T>(), Some(View::of::<Vec<T>, [T]>());
    [const N: usize] [T; N], List, iter => |parts| parts.array_of::<T, N>(), None;
    [] VecDeque<T>, List, iter;
    [] BTreeSet<T>, Keyed, iter;
    [S] HashSet<T, S>, Keyed, iter;
    [V] BTreeMap<T, V>, Keyed, keys;
    [V, S] HashMap<T, V, S>, Keyed, keys;
}
