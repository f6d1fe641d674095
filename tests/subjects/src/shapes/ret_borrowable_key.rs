//! A lent type parameter that can also be borrowed as another type.

use std::borrow::Borrow;

pub trait Subject<K> {
    fn key<Q: ?Sized>(&self, like: &Q) -> Option<&K>
    where
        K: Borrow<Q>;
}
