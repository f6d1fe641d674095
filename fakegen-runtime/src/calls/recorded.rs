//! A call in a fake's history, as users see it.

use std::fmt;
use std::sync::Arc;

use super::{Record, Snapshot};
use crate::erased::TypeKey;

/// A call that a fake has had, from [`calls`](crate::calls()). It prints as failure messages do.
#[derive(Clone)]
pub struct RecordedCall {
    run: Arc<Vec<Record>>,
    at: usize,
}

impl RecordedCall {
    pub(crate) fn all(snapshot: &Snapshot) -> Vec<Self> {
        snapshot.places().into_iter().map(|(run, at)| Self { run, at }).collect()
    }

    fn record(&self) -> &Record {
        &self.run[self.at]
    }

    /// The name of the method, as `call_to(..)` has it.
    pub fn method(&self) -> &'static str {
        self.record().method.alias
    }

    /// The text of each argument.
    pub fn arguments(&self) -> Vec<String> {
        self.record().argument_texts().collect()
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
        let mut copy = None;
        let kept = record.arguments[index].read(&mut |value| {
            if value.key().is(TypeKey::of::<T>()) {
                copy = Some(T::to_owned(value.get::<T>()));
            }
        });
        kept.ok().and(copy)
    }
}

impl fmt::Display for RecordedCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.record().show())
    }
}

impl fmt::Debug for RecordedCall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
