//! An object whose associated type is a parameter that need not meet its bounds.

pub trait Store {
    type Key: std::hash::Hash;
    fn has(&self, key: Self::Key) -> bool;
}

pub trait Subject<K> {
    fn open(&self) -> Box<dyn Store<Key = K>>;
    fn open_nested(&self) -> Box<dyn Store<Key = Vec<K>>>;
}
