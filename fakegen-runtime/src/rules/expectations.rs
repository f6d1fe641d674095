//! Says how often calls must happen, and in what order, before they are made.

use std::fmt;
use std::sync::Arc;

use super::Call;
use crate::matching::{Order, Rule, Times};

impl<A, R> Call<A, R> {
    /// Expects at least one such call.
    ///
    /// An expectation that is not met fails the test when the fake's last clone is dropped, or at
    /// [`verify`](crate::verify) if that comes first. If the fake is leaked or ends on another
    /// thread, it fails the run when the process ends. A call too many fails there and then.
    ///
    /// A call counts for the oldest matching expectation that is below its least count, or else
    /// the oldest with room. That expectation's action answers, ahead of every plain rule.
    #[track_caller]
    pub fn must_happen(self) -> Expected {
        self.must_happen_times(Times::AT_LEAST_ONCE)
    }

    /// Expects exactly one such call.
    #[track_caller]
    pub fn must_happen_once(self) -> Expected {
        self.must_happen_times(1)
    }

    /// Expects exactly two such calls.
    #[track_caller]
    pub fn must_happen_twice(self) -> Expected {
        self.must_happen_times(2)
    }

    /// Expects this many such calls: `3`, `2..`, `..=4`.
    #[track_caller]
    pub fn must_happen_times(mut self, times: impl Into<Times>) -> Expected {
        Expected(self.specification.expect(times.into()))
    }

    /// Makes such a call fail, unless another expectation has room for it.
    #[track_caller]
    pub fn must_not_happen(self) -> Expected {
        self.must_happen_times(0)
    }
}

/// An expectation that has been made. It holds whether or not this is kept.
pub struct Expected(Arc<Rule>);

impl Expected {
    /// Puts the expectation after those that are in `order` already.
    ///
    /// A call for it fails while an earlier one is below its least count, and once a later one
    /// has had a call.
    #[inline]
    pub fn in_order(self, order: &CallOrder) -> Self {
        order.0.admit(&self.0);
        self
    }
}

impl fmt::Debug for Expected {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Expected").field(&self.0.matcher.show()).finish()
    }
}

/// An order in which expectations must be met, on one fake or several. They join it with
/// [`in_order`](Expected::in_order). Its clones are the same order.
#[derive(Clone, Default)]
pub struct CallOrder(Arc<Order>);

impl CallOrder {
    /// An order with no member yet.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }
}

impl fmt::Debug for CallOrder {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CallOrder").finish_non_exhaustive()
    }
}
