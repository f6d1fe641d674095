//! A table of answers that are worked out once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::Hash;

pub(super) struct Memo<K, V>(RefCell<HashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    /// `work` may ask the same table about other keys.
    pub fn get(&self, key: &K, work: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(key) {
            return known.clone();
        }
        let value = work();
        self.0.borrow_mut().insert(key.clone(), value.clone());
        value
    }

    /// As `get`, but `work` that comes round to its own key is told `meanwhile`.
    pub fn get_acyclic(&self, key: &K, meanwhile: V, work: impl FnOnce() -> V) -> V {
        self.get(key, || {
            self.0.borrow_mut().insert(key.clone(), meanwhile);
            work()
        })
    }
}
