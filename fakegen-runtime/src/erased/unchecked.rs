//! A value as generated code hands it over, with no lifetime in its type.

use super::{Confined, Value};

/// An argument on its way into a call, or what a recipe or a factory has made.
///
/// An `async fn` holds its array of arguments across an `await`, so this type must be `Send`. It is
/// so because only the thread that made it can reach or drop the value.
pub struct Unchecked(Confined<'static>);

impl Unchecked {
    /// It is not generic, so that it is not compiled again for each type.
    pub(crate) fn new(value: Value<'static>) -> Self {
        Self(value.confine_here())
    }

    /// Stands for no value, as when a constructor has refused its arguments.
    pub(crate) fn empty() -> Self {
        Self(Value::EMPTY.confine_here())
    }

    /// Panics on another thread than the one that made it.
    pub(crate) fn into_value(self) -> Value<'static> {
        self.0.release()
    }

    /// As `into_value`, and leaves this empty.
    pub(crate) fn take(&mut self) -> Value<'static> {
        self.0.take()
    }
}
