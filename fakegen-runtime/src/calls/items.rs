//! An iterator that is `Send + Sync` whatever its items are.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::Method;
use crate::erased::{Sharing, Value, erase};

/// The iterator that a fake gives where its trait asks for a `Send` one, of items that are not
/// known to be. Make one with `collect()`.
pub struct Items<T>(std::vec::IntoIter<Value>, PhantomData<fn() -> T>);

impl<T> Items<T> {
    pub(crate) fn new(values: impl Iterator<Item = Value>, sharing: Sharing) -> Self {
        Self(values.map(|value| value.bound(sharing)).collect::<Vec<_>>().into_iter(), PhantomData)
    }
}

/// The items that a rule gave for a method's `impl Iterator`.
pub fn items<T>(method: &Method, items: Vec<T>) -> Items<T> {
    // A lent item is a reference, which can go where the value it refers to is `Sync`.
    let sharing = match method.returns.best_sharing() {
        Sharing::InTurns if std::any::type_name::<T>().contains('&') => Sharing::OneThread,
        sharing => sharing,
    };
    Items::new(items.into_iter().map(erase), sharing)
}

impl<T: Send + 'static> FromIterator<T> for Items<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::new(items.into_iter().map(erase), Sharing::InTurns)
    }
}

impl<T> Iterator for Items<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next().map(|mut value| value.take())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> DoubleEndedIterator for Items<T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.next_back().map(|mut value| value.take())
    }
}

impl<T> ExactSizeIterator for Items<T> {}

impl<T> FusedIterator for Items<T> {}

impl<T> fmt::Debug for Items<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("len", &self.len()).finish()
    }
}
