//! A lent associated type of a parameter, which need not be sized.

pub trait Subject<P: std::ops::Deref> {
    fn target(&self) -> &P::Target;
    fn holds(&self, target: &P::Target) -> bool;
}
