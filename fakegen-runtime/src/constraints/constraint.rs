//! A constraint on one argument, without its type.

use std::sync::{Arc, Mutex, PoisonError};

use crate::calls::{Kept, Loss, Param, Passing, copy_owned};
use crate::erased::{Peek, Turn, Value, erase};
use crate::formatters::{Table, describe_part};
use crate::probe::{self, Equality, View};
use crate::strings::{commas, replace};

/// A plain value or a constraint, for an argument whose type is `T` or a reference to `T`.
///
/// Only the runtime implements this. Write a constraint of your own with [`that`](crate::that).
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand for an argument of type `{T}`",
    label = "expected a `{T}` or a constraint on one",
    note = "write a value of type `{T}`, `any()`, or `that(|it: &{T}| ..)`",
    note = "a plain value, or a reference to one, serves only if its type has `PartialEq`"
)]
pub trait Arg<T: ?Sized, Lifetimes: ?Sized = Owned> {
    #[doc(hidden)]
    fn into_arg(self) -> Constraint;
}

/// The mark of an argument type with no lifetime in it.
pub struct Owned;

pub(super) type Sink = Arc<Mutex<Vec<Arc<Value>>>>;

/// A constraint on one argument.
#[derive(Default)]
pub struct Constraint(pub(super) Kind);

#[derive(Default)]
pub(super) enum Kind {
    #[default]
    Any,
    Equal(Operand, Equality),
    /// A test with the words that describe it, given the constraints that it was made from.
    Test {
        words: &'static str,
        parts: Vec<Constraint>,
        test: fn(&[Constraint], Peek<'_>) -> bool,
    },
    Predicate(Box<dyn Fn(Peek<'_>) -> bool + Send + Sync>),
    Capture(Sink),
}

/// An expected value, perhaps in its owned form.
pub(super) struct Operand {
    value: Value,
    view: Option<View>,
}

impl Operand {
    pub(super) fn read<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> R {
        let (_turn, value) = self.open();
        look(value)
    }

    fn open(&self) -> (Turn<'_>, Peek<'_>) {
        (self.value.turn(), self.peek())
    }

    /// This thread must have its turn.
    #[inline(always)]
    fn peek(&self) -> Peek<'_> {
        match self.view {
            Some(view) => view(self.value.peek()),
            None => self.value.peek(),
        }
    }
}

impl Constraint {
    pub(super) fn equal(value: Value, view: Option<View>, equality: Equality) -> Self {
        Self(Kind::Equal(Operand { value, view }, equality))
    }

    pub(crate) fn equal_to<T: PartialEq + 'static>(value: T) -> Self {
        Self::equal(erase(value), None, probe::equal::<T>)
    }

    pub(super) fn test(
        words: &'static str,
        parts: Vec<Self>,
        test: fn(&[Self], Peek<'_>) -> bool,
    ) -> Self {
        Self(Kind::Test { words, parts, test })
    }

    /// Readies its expected values to be stored. Each is of the argument's type or a part of it.
    pub(crate) fn bind(&mut self, table: &'static Table) {
        match &mut self.0 {
            Kind::Equal(expected, _) => expected.value.bind(table.best().best_sharing()),
            Kind::Test { parts, .. } => parts.iter_mut().for_each(|part| part.bind(table)),
            Kind::Any | Kind::Predicate(_) | Kind::Capture(_) => {}
        }
    }

    #[inline(always)]
    pub(crate) fn admits(&self, value: Peek<'_>) -> bool {
        match &self.0 {
            Kind::Any | Kind::Capture(_) => true,
            Kind::Equal(expected, equal) => {
                let _turn = expected.value.turn();
                equal(value, expected.peek())
            }
            Kind::Test { parts, test, .. } => test(parts, value),
            Kind::Predicate(test) => test(value),
        }
    }

    /// Whether it needs no look at the value.
    #[inline(always)]
    pub(crate) fn is_any(&self) -> bool {
        matches!(self.0, Kind::Any | Kind::Capture(_))
    }

    pub(crate) fn admits_kept(&self, argument: &Kept) -> Result<bool, Loss> {
        let mut is_admitted = true;
        if !self.is_any() {
            argument.read(&mut |value| is_admitted = self.admits(value))?;
        }
        Ok(is_admitted)
    }

    /// Looks at the expected value, if this is a plain one.
    pub(crate) fn expected<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> Option<R> {
        match &self.0 {
            Kind::Equal(expected, _) => Some(expected.read(look)),
            _ => None,
        }
    }

    pub(crate) fn has_closure(&self) -> bool {
        match &self.0 {
            Kind::Predicate(_) => true,
            Kind::Test { parts, .. } => parts.iter().any(Self::has_closure),
            Kind::Any | Kind::Equal(..) | Kind::Capture(_) => false,
        }
    }

    pub(crate) fn captures(&self) -> bool {
        matches!(self.0, Kind::Capture(_))
    }

    /// Gives a `Captured` a copy of the argument, or the argument itself if it has no copy.
    pub(crate) fn capture(&self, param: &Param, argument: &mut Value) {
        let Kind::Capture(sink) = &self.0 else { return };
        let table = param.table.best();
        let value = copy_owned(table, param.peek(argument)).unwrap_or_else(|| {
            assert!(
                param.passing == Passing::Value && !table.may_borrow(),
                "The argument `{}` cannot be captured: it is borrowed, and `{}` is not `Clone`.\n\
                 Take what you need from it with `invokes`.",
                param.name,
                table.key.name()
            );
            argument.detach().bound(table.best_sharing())
        });
        sink.lock().unwrap_or_else(PoisonError::into_inner).push(Arc::new(value));
    }

    pub(crate) fn show(&self, table: &'static Table) -> String {
        const SHOWN: usize = 10;
        match &self.0 {
            Kind::Any => "<Ignored>".into(),
            Kind::Capture(_) => "<Captured>".into(),
            Kind::Predicate(_) => "<Predicate>".into(),
            Kind::Equal(expected, _) => expected.read(|value| describe_part(table, value)),
            Kind::Test { words, parts, .. } => {
                let mut shown = commas(parts.len().min(SHOWN), &|at| parts[at].show(table));
                if parts.len() > SHOWN {
                    shown += &format!(", ... {} more", parts.len() - SHOWN);
                }
                format!("<{}>", replace(words, "{}", &shown))
            }
        }
    }
}
