//! A supertrait whose argument is the trait's own associated type.

pub trait Offset<From> {
    fn offset(&self, from: &From) -> usize;
}
pub trait Subject: Offset<<Self as Subject>::Mark> {
    type Mark: Clone;
    fn mark(&self) -> Self::Mark;
}
