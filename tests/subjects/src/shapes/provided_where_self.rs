//! A provided method that asks more of `Self` does not stop the others from being wrapped.

pub trait Subject {
    fn size(&self) -> u8;
    fn is_like(&self, size: u8) -> bool
    where
        Self: Clone,
    {
        self.clone().size() == size
    }
}
