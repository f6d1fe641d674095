//! A type that no signature names, but that is given to the trait or meets its bound, is known.

pub trait Entity {}
#[derive(Clone, PartialEq)]
pub struct Order(pub u8);
impl Entity for Order {}
#[derive(Clone, PartialEq)]
pub struct Key(pub u8);
pub trait Subject<K, T: Entity>: Send + Sync {
    fn load(&self, key: &K) -> T;
}
pub fn first<T: Entity>(store: &impl Subject<Key, T>) -> T {
    store.load(&Key(1))
}
