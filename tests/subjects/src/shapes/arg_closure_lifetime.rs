//! Closures whose signatures name a lifetime from outside them.

pub trait Subject {
    fn name_or<'a>(&self, fallback: impl FnOnce() -> &'a str) -> usize;
    fn count<'a>(&self, words: &[&'a str], keep: &dyn Fn(&'a str) -> bool) -> usize;
    fn namer<'a>(&'a self) -> Option<&'a dyn Fn() -> &'a str>;
}
