//! `Index` lets its parameter be unsized, and takes it by value all the same.

pub trait Subject<Key>: std::ops::Index<Key, Output = str> {}
