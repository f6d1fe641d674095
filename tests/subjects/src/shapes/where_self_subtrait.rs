//! A method that asks `Self` for a subtrait, and names an associated type as well.

pub trait Mappable<U>: Subject {}

pub trait Subject {
    type Item;
    fn first(&self) -> Self::Item;
    fn map_first<U>(&self, map: impl Fn(Self::Item) -> U) -> U
    where
        Self: Mappable<U>;
}
