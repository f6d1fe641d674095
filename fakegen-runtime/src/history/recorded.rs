//! A call in a fake's history, as users see it.

use std::fmt;
use std::sync::Arc;

use super::Group;
use super::runs::Run;
use crate::erased::TypeKey;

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
    #[allow(unsafe_code)]
    pub fn argument<T: ToOwned + ?Sized + 'static>(&self, index: usize) -> Option<T::Owned> {
        let record = self.record();
        if record.method.params.get(index)?.table.may_borrow() {
            return None;
        }
        let mut copy = None;
        let kept = record.arguments[index].read(&mut |value| {
            if value.key().is(TypeKey::of::<T>()) {
                // SAFETY: its table says that it has no lifetime but `'static`, as `T` has none.
                copy = Some(T::to_owned(unsafe { value.cast::<T>() }));
            }
        });
        kept.ok().and(copy)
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
