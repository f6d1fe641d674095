//! How a fake is made.

use std::sync::Arc;

use crate::dummies::Populator;
use crate::fixtures::Fixture;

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
    /// Without its type, so that only a test binary that has a fixture compiles one.
    pub(crate) fixture: Option<Arc<dyn Populator>>,
    /// It is the fake of a double that holds a real value, to which generated code passes calls.
    pub(crate) has_real: bool,
    /// From the setting `unused-rules`.
    pub(crate) denies_unused_rules: bool,
}

impl Options {
    /// The settings of `FakeX::new()`.
    pub fn new() -> Self {
        Self {
            is_strict: false,
            name: None,
            keeps_arguments: true,
            fixture: None,
            has_real: false,
            denies_unused_rules: false,
        }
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
    #[inline]
    pub fn fixture(mut self, fixture: &Fixture) -> Self {
        self.fixture = Some(Arc::new(fixture.clone()));
        self
    }

    /// These settings, with those of `base` wherever these say nothing.
    pub(crate) fn over(self, base: Self) -> Self {
        Self {
            is_strict: self.is_strict || base.is_strict,
            name: self.name.or(base.name),
            keeps_arguments: self.keeps_arguments && base.keeps_arguments,
            fixture: self.fixture.or(base.fixture),
            ..self
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
