//! Results that borrow from the fake in other ways than a plain reference.

use std::{borrow::Cow, sync::MutexGuard};
pub trait Subject {
    fn title(&self) -> Cow<'_, str>;
    fn state(&self) -> MutexGuard<'_, u8>;
    fn names(&self) -> impl Iterator<Item = &str> + Send;
    fn pair(&self) -> (&str, Option<&[u8]>);
    fn checked(&mut self) -> Result<&mut Self, String>;
}
