//! Constraints for values that are alike without being equal.

use std::fmt::Debug;
use std::ops::Sub;

use super::constraint::{Kind, Operand};
use super::subjects::Owned;
use super::{Arg, Constraint, typed};
use crate::erased::{AnyFunction, Peek, Printer, TypeKey};
use crate::formatters::print_whole;
use crate::types::{Linked, Registered, Table};

/// The constraint of [`close_to`].
#[derive(Clone, Copy, Debug)]
pub struct CloseTo<T, D>(T, D);

/// Matches the values that are at most `tolerance` from `expected`: `close_to(0.3, 1e-9)`.
///
/// It serves every ordered type that can be subtracted, such as a `Duration` or an `Instant`.
pub fn close_to<T, D>(expected: T, tolerance: D) -> CloseTo<T, D> {
    CloseTo(expected, tolerance)
}

#[diagnostic::do_not_recommend]
impl<T, D> Arg<T, Owned> for CloseTo<T, D>
where
    T: Sub<Output = D> + PartialOrd + Clone + Debug + Send + Sync + 'static,
    D: PartialOrd + Debug + Send + Sync + 'static,
{
    fn into_arg(self) -> Constraint {
        let Self(expected, tolerance) = self;
        let words = format!("within {tolerance:?} of {expected:?}");
        // Only what is not a number is out of order with itself. An infinity less itself is one.
        let least = expected.clone() - expected.clone();
        if expected.partial_cmp(&expected).is_none()
            || tolerance.partial_cmp(&tolerance).is_none()
            || tolerance < least
        {
            return Constraint::new(Kind::Impossible(format!("No value is {words}.")));
        }
        let is_close = move |found: &T| {
            let (found, expected) = (found.clone(), expected.clone());
            found == expected
                || if found > expected { found - expected } else { expected - found } <= tolerance
        };
        typed::predicate::<T, Owned>(words, is_close)
    }
}

/// The constraint of [`equivalent_to`].
#[derive(Clone, Copy, Debug)]
pub struct EquivalentTo<T>(T);

/// Matches the values that are like `expected`, for a type with no `PartialEq`.
///
/// The type's [`ArgumentEqualityComparer`] decides. If it has none, the two must have the same
/// `Debug` text, which two equal hash maps need not.
pub fn equivalent_to<T>(expected: T) -> EquivalentTo<T> {
    EquivalentTo(expected)
}

#[diagnostic::do_not_recommend]
impl<T: 'static, L: ?Sized> Arg<T, L> for EquivalentTo<T> {
    fn into_arg(self) -> Constraint {
        Constraint::new(Kind::Equivalent(Operand::new(self.0, None), None))
    }
}

type Compare = fn(Peek<'_>, Peek<'_>) -> bool;

/// What decides whether two values are equivalent.
pub(super) enum Likeness {
    Comparer(Compare),
    /// With the text of the expected value.
    Debug(Printer, String),
}

impl Likeness {
    /// For an expected value of the type of `table`, or of one of its parts.
    pub(super) fn of(table: &'static Table, expected: Peek<'_>) -> Result<Self, String> {
        let (key, name) = (expected.key(), expected.key().name());
        let table = table.of_part(key).unwrap_or(table.best());
        let comparer =
            Registered::best(|it| if let Linked::Comparer(it) = it { Some(it) } else { None }, key);
        match (comparer, table.debug.filter(|_| table.key.is(key))) {
            (Some(_), _) if table.may_borrow() => Err(format!(
                "The comparer for `{name}` is for values that borrow nothing, and this argument \
                 may.\nWrite `that(..)` or `fits!(..)`."
            )),
            (Some(comparer), _) => Ok(Self::Comparer(comparer.function.get())),
            (None, Some(debug)) => match print_whole(debug, expected) {
                Some(text) => Ok(Self::Debug(debug, text)),
                None => Err(format!("The `Debug` of the expected `{name}` failed.")),
            },
            (None, None) => Err(format!(
                "`equivalent_to` cannot compare values of `{name}`, which is not known to be \
                 `Debug`.\nDerive that, or register an `ArgumentEqualityComparer` with \
                 `type For = {name}`."
            )),
        }
    }

    pub(super) fn holds(&self, expected: Peek<'_>, found: Peek<'_>) -> bool {
        match self {
            Self::Comparer(compare) => compare(expected, found),
            Self::Debug(debug, text) => print_whole(*debug, found).is_some_and(|it| it == *text),
        }
    }
}

/// Says when two values of one type are alike, for [`equivalent_to`].
///
/// ```
/// use fakegen_runtime::prelude::*;
///
/// struct Email(String);
///
/// struct IgnoreCase;
///
/// impl ArgumentEqualityComparer for IgnoreCase {
///     type For = Email;
///
///     fn are_equal(&self, expected: &Email, found: &Email) -> bool {
///         expected.0.eq_ignore_ascii_case(&found.0)
///     }
/// }
///
/// register_equality_comparer!(IgnoreCase);
/// ```
pub trait ArgumentEqualityComparer: 'static {
    /// The type that it compares.
    type For: 'static;

    /// Of two comparers for one type the higher wins, and then the first by name.
    const PRIORITY: i32 = i32::MIN;

    /// Whether the argument that a call had is like the one that the test expects.
    fn are_equal(&self, expected: &Self::For, found: &Self::For) -> bool;
}

/// What `register_equality_comparer!` registers. `_make` is there to name the comparer's type.
pub const fn comparer<C: ArgumentEqualityComparer>(
    _make: fn() -> C,
    compare: Compare,
) -> Registered {
    let (target, own_type) = (TypeKey::of::<C::For>(), TypeKey::of::<C>());
    let function = AnyFunction::new(compare);
    Registered { target, priority: C::PRIORITY, own_type, function }
}

/// Puts an [`ArgumentEqualityComparer`] to use for every fake in the test binary.
///
/// It takes an expression for the comparer, most often the name of a unit struct, and can stand
/// wherever an item can.
#[macro_export]
macro_rules! register_equality_comparer {
    ($comparer:expr $(,)?) => {
        $crate::__v1::link!($crate::__v1::Linked::Comparer($crate::__v1::comparer(
            || $comparer,
            |a, b| $crate::ArgumentEqualityComparer::are_equal(&$comparer, a.get(), b.get()),
        )));
    };
}
