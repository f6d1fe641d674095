//! The fakes inside a dummy, remembered so that the dummy can be made again around them.

use std::sync::Arc;

use crate::erased::TypeKey;
use crate::types::AnyFake;

/// A fake that stands in a result wherever its type does, in place of a new one.
pub(crate) struct TypedFake {
    pub(crate) fake: AnyFake,
    pub(crate) key: TypeKey,
}

#[derive(Default)]
pub(crate) struct Nested {
    fakes: Vec<AnyFake>,
    next: usize,
    holds_given: bool,
}

impl Nested {
    pub(crate) fn replay(&self) -> Self {
        Self { fakes: self.fakes.clone(), ..Self::default() }
    }

    /// The next fake that was remembered, or else a new one.
    pub(super) fn fake(&mut self, create: fn() -> AnyFake) -> AnyFake {
        if self.next == self.fakes.len() {
            self.fakes.push(create());
        }
        self.next += 1;
        Arc::clone(&self.fakes[self.next - 1])
    }

    pub(super) fn given(&mut self, given: &TypedFake) -> AnyFake {
        self.holds_given = true;
        Arc::clone(&given.fake)
    }

    /// Whether the dummy holds the fake that was given for it. A fake must not keep such a dummy.
    pub(crate) fn holds_given(&self) -> bool {
        self.holds_given
    }
}
