//! A fake that is `Copy`, ordered, and added to its own kind.

pub trait Subject: Copy + Ord + std::ops::Add<Output = Self> {
    fn doubled(self) -> Self {
        self + self
    }
}
