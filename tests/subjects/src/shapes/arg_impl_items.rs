//! The `impl Trait` items of an iterator reach a stub as plain values.

pub trait Subject {
    fn tag(&self, tags: impl IntoIterator<Item = impl AsRef<str>>) -> String;
}
