//! A blanket impl supplies a supertrait if an associated type meets a bound.

pub trait Block {
    type Size;
}
pub trait Small: Block {
    type Width;
    fn width(&self) -> Self::Width;
}
impl<T: Block> Small for T
where
    T::Size: Default,
{
    type Width = T::Size;
    fn width(&self) -> T::Size {
        T::Size::default()
    }
}
pub trait Subject: Small {
    fn padding(&self) -> Self::Width;
}
