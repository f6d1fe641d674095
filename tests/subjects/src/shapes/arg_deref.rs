//! An argument that is known only by what it points to.

use std::ops::{Deref, DerefMut};

pub trait Subject {
    fn weigh(&self, parcel: impl Deref<Target = u32>) -> u32;
    fn fill(&self, buffer: impl DerefMut<Target = [u8]>);
}
