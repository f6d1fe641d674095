//! A constraint on one argument, without its type.

use std::mem;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::captured::Sink;
use super::likeness::Likeness;
use super::subjects::Owned;
use crate::erased::{Bytes, Equality, OtherThread, Peek, Stored, Value, View};
use crate::formatters::describe_part;
use crate::history::Kept;
use crate::process::quietly;
use crate::strings::{commas, replace};
use crate::types::{Arguments, Loss, Param, Table};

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

/// A constraint on one argument.
///
/// It is boxed because the compiler works out its layout again for each method of `call_to(..)`.
#[derive(Default)]
pub struct Constraint(pub(super) Box<Kind>);

type Predicate = Box<dyn Fn(Peek<'_>) -> bool + Send + Sync>;

#[derive(Default)]
pub(super) enum Kind {
    #[default]
    Any,
    Equal(Operand, Equality),
    /// Binding it to a parameter finds out how to compare.
    Equivalent(Operand, Option<Likeness>),
    /// A test with the words that describe it, given the constraints that it was made from.
    Test {
        words: &'static str,
        parts: Vec<Constraint>,
        test: fn(&[Constraint], Peek<'_>) -> bool,
    },
    /// With the words that describe it.
    Predicate(String, Predicate),
    Capture(Arc<dyn Sink>),
    /// Nothing could match it, for this reason.
    Impossible(String),
}

/// An expected value, perhaps in its owned form.
pub(super) struct Operand {
    value: Stored,
    view: Option<View>,
    /// Once it is bound to a parameter that is a number or a string: the bytes that equal it.
    bytes: Option<Box<[u8]>>,
}

impl Operand {
    pub(super) fn new<T: 'static>(value: T, view: Option<View>) -> Self {
        Self { value: Value::of(value).confine_here(), view, bytes: None }
    }

    fn try_read<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> Result<R, OtherThread> {
        self.value.read(|it| look(View::apply(self.view, it)))
    }

    fn read<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> R {
        self.try_read(look).unwrap_or_else(|OtherThread| self.value.wrong_thread())
    }

    fn show(&self, table: &'static Table) -> String {
        let text = self.try_read(|value| describe_part(table, value));
        text.unwrap_or_else(|OtherThread| {
            format!("<{} of another thread>", self.value.key().name())
        })
    }

    /// Lets it go to every thread that is known to be fit for it.
    fn share(&mut self, table: &'static Table) {
        let value = mem::replace(&mut self.value, Stored::shared(()));
        self.value = table.best().confine(value.release());
    }
}

impl Constraint {
    pub(super) fn new(kind: Kind) -> Self {
        Self(Box::new(kind))
    }

    #[inline]
    pub(super) fn test(
        words: &'static str,
        parts: Vec<Self>,
        test: fn(&[Self], Peek<'_>) -> bool,
    ) -> Self {
        Self::new(Kind::Test { words, parts, test })
    }

    #[inline]
    pub(super) fn predicate(words: String, test: Predicate) -> Self {
        Self::new(Kind::Predicate(words, test))
    }

    /// Readies it to be stored for a parameter, or says why no call could be judged by it.
    pub(crate) fn bind(&mut self, param: &Param) -> Result<(), String> {
        let (name, table) = (param.name, param.table);
        match &mut *self.0 {
            Kind::Equal(..) if table.best().is_incomparable => Err(format!(
                "The argument `{name}` cannot be compared with an expected value: comparing a `{}` \
                 could keep what it borrows.\nWrite `any()`, `that(..)` or `fits!(..)`.",
                table.key.name()
            )),
            Kind::Equal(expected, equality) => {
                expected.share(table);
                expected.bytes = expected.read(|it| table.bytes_of(it));
                let compare = || quietly(|| expected.read(|it| equality.run(it, it)));
                // If it panics, it can do so again when there is a call to compare.
                if catch_unwind(AssertUnwindSafe(compare)).unwrap_or(true) {
                    return Ok(());
                }
                let text = expected.show(table);
                Err(format!(
                    "The value expected for `{name}` does not equal itself, so no call can match \
                     it.\nWrite `that(..)` or `equivalent_to(..)`. Given that very value, the \
                     failure would be:\n    expected {text}\n    \
                     found    {text}, which prints alike but is not equal"
                ))
            }
            Kind::Equivalent(expected, likeness) => {
                expected.share(table);
                *likeness = Some(expected.read(|it| Likeness::of(table, it))?);
                Ok(())
            }
            Kind::Test { parts, .. } => parts.iter_mut().try_for_each(|part| part.bind(param)),
            Kind::Impossible(reason) => Err(format!("No call can match `{name}`. {reason}")),
            Kind::Any | Kind::Predicate(..) | Kind::Capture(_) => Ok(()),
        }
    }

    /// Whether it admits the argument for the parameter that it was bound to.
    #[inline(always)]
    pub(crate) fn admits_argument(&self, arguments: &Arguments<'_, '_>, at: usize) -> bool {
        match &*self.0 {
            Kind::Any | Kind::Capture(_) => true,
            Kind::Equal(Operand { bytes: Some(expected), .. }, _) => {
                arguments.bytes(at).equals(Bytes::of(expected))
            }
            _ => self.admits(arguments.peek(at)),
        }
    }

    pub(crate) fn admits(&self, value: Peek<'_>) -> bool {
        match &*self.0 {
            Kind::Any | Kind::Capture(_) => true,
            Kind::Equal(expected, equality) => match expected.value.peek_if_free() {
                Some(it) => equality.run(value, View::apply(expected.view, it)),
                None => expected.read(|it| equality.run(value, it)),
            },
            Kind::Equivalent(expected, Some(likeness)) => {
                expected.read(|it| likeness.holds(it, value))
            }
            Kind::Test { parts, test, .. } => test(parts, value),
            Kind::Predicate(_, test) => test(value),
            Kind::Equivalent(_, None) | Kind::Impossible(_) => false,
        }
    }

    /// Whether it needs no look at the value.
    pub(crate) fn is_any(&self) -> bool {
        matches!(*self.0, Kind::Any | Kind::Capture(_))
    }

    pub(crate) fn admits_kept(&self, argument: &Kept) -> Result<bool, Loss> {
        let mut is_admitted = true;
        if !self.is_any() {
            argument.read(&mut |value| is_admitted = self.admits(value))?;
        }
        Ok(is_admitted)
    }

    /// Looks at the expected value, if it has one.
    pub(crate) fn expected<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> Option<R> {
        match &*self.0 {
            Kind::Equal(expected, _) | Kind::Equivalent(expected, _) => Some(expected.read(look)),
            _ => None,
        }
    }

    /// Whether it shows the argument to code of the test's.
    pub(crate) fn has_closure(&self) -> bool {
        match &*self.0 {
            Kind::Predicate(..) | Kind::Equivalent(_, Some(Likeness::Comparer(_))) => true,
            Kind::Test { parts, .. } => parts.iter().any(Self::has_closure),
            _ => false,
        }
    }

    pub(crate) fn sink(&self) -> Option<&dyn Sink> {
        if let Kind::Capture(sink) = &*self.0 { Some(&**sink) } else { None }
    }

    /// Its text without the words around an expected value.
    pub(crate) fn show_expected(&self, table: &'static Table) -> String {
        if let Kind::Equivalent(expected, _) = &*self.0 {
            expected.show(table)
        } else {
            self.show(table)
        }
    }

    pub(crate) fn show(&self, table: &'static Table) -> String {
        const SHOWN: usize = 10;
        match &*self.0 {
            Kind::Any => "<Ignored>".into(),
            Kind::Capture(_) => "<Captured>".into(),
            Kind::Predicate(words, _) | Kind::Impossible(words) => format!("<{words}>"),
            Kind::Equal(expected, _) => expected.show(table),
            Kind::Equivalent(expected, _) => format!("<equivalent to {}>", expected.show(table)),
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
