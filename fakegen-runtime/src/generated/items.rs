//! An iterator that is `Send + Sync` whatever its items are.

#![allow(unsafe_code)]

use std::fmt;
use std::iter::FusedIterator;

use crate::erased::{Owns, Sharing, Stored, Value};
use crate::types::{Method, Parts};

/// The iterator that a fake gives where its trait asks for a `Send` one, of items that are not
/// known to be. Make one with `collect()`.
// The items are `'static` in name only: the lifetimes of `T` are theirs.
pub struct Items<T>(std::vec::IntoIter<Stored>, Owns<T>);

impl<T> Items<T> {
    /// # Safety
    /// A `T` allows this much sharing.
    unsafe fn new(items: impl IntoIterator<Item = T>, sharing: Sharing) -> Self {
        // SAFETY: the caller answers for `sharing`. The result's type has the lifetimes of `T`, and
        // tells the drop check that it owns some.
        let confine = |item| unsafe { Value::erase(item).confine(sharing) };
        Self(items.into_iter().map(confine).collect::<Vec<_>>().into_iter(), Owns::MARK)
    }

    pub(super) fn made_of(parts: &mut Parts<'_>) -> Self {
        // SAFETY: that much is true of every type.
        unsafe { Self::new(parts.list(), Sharing::OneThread) }
    }
}

/// The items that a rule gave for a method's `impl Iterator`.
pub fn items<T>(method: &Method, items: Vec<T>) -> Items<T> {
    // A lent item is a reference, which can go where the value it refers to is `Sync`.
    let sharing = match method.returns.best_sharing() {
        Sharing::InTurns if std::any::type_name::<T>().contains('&') => Sharing::OneThread,
        sharing => sharing,
    };
    // SAFETY: by promise 1, the method's recipe is that of a list which owned the items, or what
    // they refer to.
    unsafe { Items::new(items, sharing) }
}

impl<T: Send + 'static> FromIterator<T> for Items<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        // SAFETY: `T` is `Send`.
        unsafe { Self::new(items, Sharing::InTurns) }
    }
}

impl<T> Iterator for Items<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        // SAFETY: it was put in as a `T`.
        Some(unsafe { self.0.next()?.release().take() })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for Items<T> {
    fn next_back(&mut self) -> Option<T> {
        // SAFETY: it was put in as a `T`.
        Some(unsafe { self.0.next_back()?.release().take() })
    }
}

impl<T> ExactSizeIterator for Items<T> {}

impl<T> FusedIterator for Items<T> {}

impl<T> fmt::Debug for Items<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("len", &self.len()).finish()
    }
}
