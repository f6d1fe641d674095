//! How a fake is made.

use super::{Fake, Generated, Handle};
use crate::Fixture;
use crate::erased::TypeKey;

/// Settings for one fake, given to `FakeX::with`.
///
/// ```
/// use fakegen_runtime::Options;
///
/// let options = Options::new().strict().named("till");
/// ```
#[derive(Clone, Debug)]
#[must_use]
#[non_exhaustive]
pub struct Options {
    pub(crate) is_strict: bool,
    pub(crate) name: Option<String>,
    pub(crate) keeps_arguments: bool,
    pub(crate) fixture: Option<Fixture>,
}

impl Options {
    /// The settings of `FakeX::new()`.
    pub fn new() -> Self {
        Self { is_strict: false, name: None, keeps_arguments: true, fixture: None }
    }

    /// Makes a call that no rule answers panic.
    pub fn strict(mut self) -> Self {
        self.is_strict = true;
        self
    }

    /// Names the fake in failure messages, and in its `Debug` and `Display`.
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Records calls without their arguments, for large or very many calls.
    ///
    /// Rules still see the arguments. Assertions can use only `any()`.
    pub fn without_arguments(mut self) -> Self {
        self.keeps_arguments = false;
        self
    }

    /// Answers unconfigured calls from a fixture instead of with dummies.
    pub fn fixture(mut self, fixture: &Fixture) -> Self {
        self.fixture = Some(fixture.clone());
        self
    }

    /// Makes a fake with any type arguments, where `FakeX::with` takes the default ones.
    pub fn create<F: Fake + Generated>(self) -> F {
        F::from_handle(Handle::new(F::TRAIT, Some(TypeKey::of::<F>()), self, None))
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
