//! The builder that a test gets from `call_to`.

use std::marker::PhantomData;

use super::{AnyArguments, Specification};

/// Some of a fake's calls, picked out by [`call_to`](crate::call_to).
///
/// Give it an action to make it a rule, end it with `must_happen..` to make it an expectation, or
/// assert on it with `must_have_happened..`. `A` and `R` stand for the method's arguments and
/// result; they are inferred, and never need writing.
///
/// Of the rules that match a call and have uses left, the newest answers.
pub struct Call<A, R> {
    pub(crate) specification: Specification,
    /// Invariant, or a rule for a `&'static str` could be given a shorter one.
    #[expect(clippy::type_complexity, reason = "it is only a marker")]
    forms: PhantomData<fn(A, R) -> (A, R)>,
}

/// Every call to a fake, picked out by [`any_call_to`](crate::any_call_to).
pub type AnyCall = Call<AnyArguments, AnyArguments>;

impl<A, R> Call<A, R> {
    /// # Safety
    /// `A` and `R` are the forms of the specification's method.
    #[allow(unsafe_code)]
    pub(crate) unsafe fn new(specification: Specification) -> Self {
        Self { specification, forms: PhantomData }
    }

    /// For `Debug`, `Display`, `PartialEq` or `Hash`. Those have no lifetime, so wrong forms could
    /// only fail the check of a value's type.
    pub(crate) fn of_object_member(specification: Specification) -> Self {
        assert!(specification.method().is_object_member());
        Self { specification, forms: PhantomData }
    }
}

impl AnyCall {
    pub(crate) fn any(specification: Specification) -> Self {
        Self { specification, forms: PhantomData }
    }
}
