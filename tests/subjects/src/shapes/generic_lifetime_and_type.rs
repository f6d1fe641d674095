//! A lifetime beside a type parameter and an associated type.

pub trait Subject<'s, T> {
    type Label: std::fmt::Display;
    fn label(&'s self, item: T) -> Self::Label;
    fn count(&self) -> usize;
}
