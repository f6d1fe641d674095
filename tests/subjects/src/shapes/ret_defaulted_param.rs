//! A result whose type argument is left to its default.

pub struct Offset<T = usize>(pub T);

pub trait Subject {
    fn offset(&self) -> Offset;
}
