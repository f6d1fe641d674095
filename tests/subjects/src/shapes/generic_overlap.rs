//! A generic impl would overlap, so the settings choose the type arguments.

pub trait Source<T> {
    fn draw(&self) -> T;
}
pub trait Subject<A, B>: Source<A> + Source<B> {}
