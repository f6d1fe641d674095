//! A parameter whose default has no path stays at that default.

mod private {
    pub enum Direct {}
}
pub trait Wrapped<State> {}
pub trait Subject<State, Route = private::Direct> {
    fn extract(&self, state: &State) -> u8;
}
impl<State, T: Wrapped<State>> Subject<State, ()> for T {
    fn extract(&self, _: &State) -> u8 {
        1
    }
}
