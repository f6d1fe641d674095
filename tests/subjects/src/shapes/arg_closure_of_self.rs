//! Closures and iterators that name `Self`, which a wrapped object could not be given.

pub trait Subject {
    type Page<T>;
    fn walk<F>(&self, visit: F)
    where
        F: FnMut(&Self, u8) -> bool;
    fn read<F: Fn(Self::Page<u8>)>(&self, show: F);
    fn depth(&self) -> u8;
}
