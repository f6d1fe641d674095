//! Constraints for any type, for ordered types and for `Option`.

use std::cmp::Ordering;

use super::constraint::Kind;
use super::subjects::Owned;
use super::{Arg, Borrowed, Constraint, Seen, typed};

/// The constraint of [`any`].
#[derive(Clone, Copy, Debug)]
pub struct Any;

/// Matches every value. It asks nothing of the type.
pub fn any() -> Any {
    Any
}

impl<T: ?Sized, L: ?Sized> Arg<T, L> for Any {
    fn into_arg(self) -> Constraint {
        Constraint::default()
    }
}

/// The constraint of [`that`].
#[derive(Clone, Copy)]
pub struct That<F>(F);

/// Matches the values for which `test` holds.
///
/// Write out the closure's parameter: `that(|book: &Book| book.pages > 100)`. It is a reference to
/// the argument or, if the argument is a reference, that reference.
pub fn that<F>(test: F) -> That<F> {
    That(test)
}

impl<T: ?Sized, F: Fn(&T) -> bool + Send + Sync + 'static> Arg<T, Owned> for That<F> {
    fn into_arg(self) -> Constraint {
        typed::predicate::<T, Owned>("Predicate".into(), self.0)
    }
}

impl<T: ?Sized, S: ?Sized + for<'i> Seen<'i>, Items, F> Arg<T, Borrowed<S, Items>> for That<F>
where
    F: for<'o, 'i> Fn(&'o <S as Seen<'i>>::Subject) -> bool + Send + Sync + 'static,
{
    fn into_arg(self) -> Constraint {
        typed::predicate::<T, Borrowed<S, Items>>("Predicate".into(), self.0)
    }
}

/// The constraint of [`not`].
#[derive(Clone, Copy, Debug)]
pub struct Not<A>(A);

/// Matches what a value or another constraint does not.
pub fn not<A>(other: A) -> Not<A> {
    Not(other)
}

impl<T: ?Sized, L: ?Sized, A: Arg<T, L>> Arg<T, L> for Not<A> {
    fn into_arg(self) -> Constraint {
        Constraint::test("not {}", vec![self.0.into_arg()], |parts, it| !parts[0].admits(it))
    }
}

/// The plain value that a constraint was made from.
#[track_caller]
#[inline]
pub(super) fn plain(constraint: Constraint, function: &str) -> Vec<Constraint> {
    let is_plain = matches!(*constraint.0, Kind::Equal(..));
    assert!(is_plain, "`{function}` takes a plain value here, not another constraint.");
    vec![constraint]
}

macro_rules! comparisons {
    ($($function:ident, $name:ident, $words:literal, $holds:ident;)*) => {$(
        #[doc = concat!("The constraint of [`", stringify!($function), "`].")]
        #[derive(Clone, Copy, Debug)]
        pub struct $name<V>(V);

        #[doc = concat!("Matches the values that are ", $words, " `bound`.")]
        pub fn $function<V>(bound: V) -> $name<V> {
            $name(bound)
        }

        impl<T: ?Sized + PartialOrd, L: ?Sized, V: Arg<T, L>> Arg<T, L> for $name<V> {
            fn into_arg(self) -> Constraint {
                let bound = plain(self.0.into_arg(), stringify!($function));
                Constraint::test(concat!($words, " {}"), bound, |parts, value| {
                    typed::order::<T>(&parts[0], value).is_some_and(Ordering::$holds)
                })
            }
        }
    )*};
}

comparisons! {
    gt, Gt, "greater than", is_gt;
    lt, Lt, "less than", is_lt;
    ge, Ge, "at least", is_ge;
    le, Le, "at most", is_le;
}

/// The constraint of [`is_some`] and [`is_none`].
#[derive(Clone, Copy, Debug)]
pub struct Presence(bool);

/// Matches `Some` of anything.
pub fn is_some() -> Presence {
    Presence(true)
}

/// Matches `None`, whether or not the type has `PartialEq`.
pub fn is_none() -> Presence {
    Presence(false)
}

impl<T, L: ?Sized> Arg<Option<T>, L> for Presence {
    fn into_arg(self) -> Constraint {
        match self.0 {
            true => Constraint::test("is some", vec![], |_, it| typed::is_some::<T>(it)),
            false => Constraint::test("is none", vec![], |_, it| !typed::is_some::<T>(it)),
        }
    }
}
