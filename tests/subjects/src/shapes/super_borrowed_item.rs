//! A lifetime that a supertrait has only in an associated type, so the fake is for `'static`.

pub trait Subject<'a>: Iterator<Item = &'a str> {
    fn rest(&self) -> &'a str;
}
