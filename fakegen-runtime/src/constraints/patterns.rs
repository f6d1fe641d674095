//! A constraint that is written as a pattern.

use std::marker::PhantomData;

use super::subjects::Sees;
use super::{Arg, Constraint, typed};

type Invariant<T> = PhantomData<fn(*const T) -> *const T>;

/// The constraint of [`fits!`](crate::fits), for an argument named as a `T` under the mark `L`.
pub struct Fits<T: ?Sized, L: ?Sized>(Constraint, Invariant<T>, Invariant<L>);

impl<T: ?Sized, L: ?Sized> Fits<T, L> {
    /// One with no pattern yet.
    pub fn blank() -> Self {
        Self(Constraint::default(), PhantomData, PhantomData)
    }

    /// Another of the same type.
    pub fn another(&self) -> Self {
        Self::blank()
    }

    /// Gives it its pattern, as text and as a test.
    pub fn with<F>(self, pattern: &'static str, test: F) -> Self
    where
        L: for<'i> Sees<'i, T>,
        F: for<'o, 'i> Fn(&'o <L as Sees<'i, T>>::Subject) -> bool + Send + Sync + 'static,
    {
        Self(typed::predicate::<T, L>(format!("fits {pattern}"), test), PhantomData, PhantomData)
    }
}

#[diagnostic::do_not_recommend]
impl<T: ?Sized, L: ?Sized> Arg<T, L> for Fits<T, L> {
    fn into_arg(self) -> Constraint {
        self.0
    }
}

/// Matches the values that fit a pattern, with a guard if need be.
///
/// The pattern is matched against a reference to the argument, so what it binds are references.
/// The type needs no `PartialEq`.
///
/// ```text
/// call_to(&bus).publish(fits!(Event::Sold { price, .. } if *price > 100)).must_happen_once();
/// call_to(&shop).price(fits!("mint" | "toffee")).returns(5);
/// ```
#[macro_export]
macro_rules! fits {
    ($($pattern:pat_param)|+ $(if $guard:expr)? $(,)?) => {
        'fits: {
            let fits = $crate::__v1::Fits::blank();
            // This tells the compiler the argument's type before it reads the guard.
            if false {
                break 'fits $crate::__v1::Fits::another(&fits);
            }
            $crate::__v1::Fits::with(
                fits,
                ::core::stringify!($($pattern)|+ $(if $guard)?),
                move |it| ::core::matches!(it, $($pattern)|+ $(if $guard)?),
            )
        }
    };
}
