//! A family of pointers, whose targets may borrow.

use std::ops::{Deref, DerefMut};

pub trait Subject {
    type Shared<T>: Deref<Target = T> + Clone;
    type Unique<T>: DerefMut<Target = T>;
    fn share<T>(&self, value: T) -> Self::Shared<T>;
    fn own<T>(&self, value: T) -> Self::Unique<T>;
}
