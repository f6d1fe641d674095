//! Results that can be seen as a slice, or called and cloned.

pub trait Subject {
    fn rows(&self) -> impl AsRef<[u32]> + Send + '_;
    fn scale(&self) -> impl Fn(u8) -> u8 + Clone;
    fn trim(&self) -> Box<dyn for<'a> Fn(&'a str) -> &'a str>;
}
