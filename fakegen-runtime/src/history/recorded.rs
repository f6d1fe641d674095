//! A call in a fake's history, as users see it.

use std::fmt;
use std::sync::Arc;

use super::runs::Run;
use super::{Group, Kept};

/// A call that a fake has had, from [`calls`](crate::calls()). It prints as failure messages do.
#[derive(Clone)]
pub struct RecordedCall {
    pub(super) run: Arc<Run>,
    pub(super) at: usize,
}

impl RecordedCall {
    #[inline]
    fn record(&self) -> Group<'_> {
        self.run.group(self.at)
    }

    /// The name of the method, as `call_to(..)` has it.
    #[inline]
    pub fn method(&self) -> &'static str {
        self.record().method.alias
    }

    /// The text of each argument.
    #[inline]
    pub fn arguments(&self) -> Vec<String> {
        let record = self.record();
        (0..record.arguments.len()).map(|at| record.argument_text(at)).collect()
    }

    /// A copy of the argument at `index`, if it was kept and is a `T` or a reference to one.
    ///
    /// A `&str` is asked for as `argument::<str>(0)`. An argument with other references in it
    /// cannot be had this way.
    pub fn argument<T: ToOwned + ?Sized + 'static>(&self, index: usize) -> Option<T::Owned> {
        let record = self.record();
        if record.method.params.get(index)?.table.may_borrow() {
            return None;
        }
        let Kept::Value(copy) = &record.arguments[index] else { return None };
        copy.to_owned_as::<T>()
    }
}

impl fmt::Display for RecordedCall {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.record().show())
    }
}

impl fmt::Debug for RecordedCall {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
