//! A provided method whose `impl Trait` result names `Self`.

pub trait Subject: Sized {
    fn children(&self) -> impl Iterator<Item = Self> {
        std::iter::empty()
    }
    fn weight(&self) -> u8 {
        1
    }
}
