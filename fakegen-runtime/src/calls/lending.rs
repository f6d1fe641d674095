//! Returns references to values that the fake owns.

use std::borrow::{Borrow, BorrowMut};
use std::collections::HashMap;
use std::sync::Arc;

use super::{Answer, Method, Outcome};
use crate::erased::{TypeKey, Value, erase};
use crate::fakes::Handle;

/// Everything that a fake has lent. It is never emptied, as any of it may still be borrowed.
///
/// A value is under `SHARED` and its address. The copy of it that one clone of the fake lends
/// mutably is under that clone's serial number and the same address.
pub(crate) type Lent = HashMap<(u64, usize), Arc<Value>>;

const SHARED: u64 = u64::MAX;

fn address(value: &Arc<Value>) -> usize {
    Arc::as_ptr(value) as usize
}

impl Handle {
    /// The result of a method that returns `&T`, which rules give as an `O`.
    pub fn lend<O: Borrow<T>, T: ?Sized>(&self, outcome: Outcome) -> &T {
        let sharing = outcome.sharing;
        let value = match outcome.answer {
            // A wrapped object, which lives as long as the fake, gave its own reference.
            Answer::Fresh(mut value) if value.key().is(TypeKey::of::<&T>()) => return value.take(),
            Answer::Stored(value, _) | Answer::Sole(value, _) => value,
            answer => Arc::new(answer.into_value().bound(sharing)),
        };
        self.pin(value).lend_as::<O, T>()
    }

    /// The result of a method that takes `&mut self` and returns `&mut T`. What is written there
    /// is still there on this clone's next call.
    pub fn lend_mut<O: BorrowMut<T>, T: ?Sized>(&mut self, outcome: Outcome) -> &mut T {
        let (Answer::Stored(stored, _) | Answer::Sole(stored, _)) = &outcome.answer else {
            return self.lend_fresh::<O, T>(outcome);
        };
        let key = (self.serial, address(&self.pin(Arc::clone(stored))));
        let known = self.state.lock().lent.get(&key).cloned();
        let own = known.unwrap_or_else(|| {
            let own = self.pin_fresh(outcome);
            self.state.lock().lent.insert(key, Arc::clone(&own));
            own
        });
        // Only this clone has the key, and it is borrowed mutably.
        own.lend_mut_as::<O, T>()
    }

    /// The result of a method that returns `&mut T` from a `self` that others may share.
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    pub fn lend_fresh<O: BorrowMut<T>, T: ?Sized>(&self, outcome: Outcome) -> &mut T {
        self.pin_fresh(outcome).lend_mut_as::<O, T>()
    }

    /// Lends a part of a result, such as the `String` for the `&str` in an `Option<&str>`.
    pub fn lend_part<O: Borrow<T>, T: ?Sized>(&self, method: &Method, part: O) -> &T {
        self.pin_part(method, erase(part)).lend_as::<O, T>()
    }

    /// As `lend_part`.
    #[allow(clippy::mut_from_ref, reason = "each call lends a value of its own")]
    pub fn lend_part_mut<O: BorrowMut<T>, T: ?Sized>(&self, method: &Method, part: O) -> &mut T {
        self.pin_part(method, erase(part)).lend_mut_as::<O, T>()
    }

    fn pin_part(&self, method: &Method, part: Value) -> Arc<Value> {
        self.pin(Arc::new(part.bound(method.returns.best_sharing())))
    }

    fn pin_fresh(&self, outcome: Outcome) -> Arc<Value> {
        let sharing = outcome.sharing;
        self.pin(Arc::new(outcome.answer.into_value().bound(sharing)))
    }

    fn pin(&self, value: Arc<Value>) -> Arc<Value> {
        self.state
            .lock()
            .lent
            .entry((SHARED, address(&value)))
            .or_insert_with(|| Arc::clone(&value));
        value
    }
}
