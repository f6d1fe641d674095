//! Two associated types that a supertrait bound makes one, which then has the bounds of both.

pub trait Store {
    type Key: std::hash::Hash + Copy;
    fn has(&self, key: Self::Key) -> bool;
}

pub trait Subject: Store<Key = <Self as Subject>::Id> {
    type Id: std::fmt::Display;
    fn newest(&self) -> Self::Id;
}
