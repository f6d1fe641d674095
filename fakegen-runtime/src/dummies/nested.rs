//! The fakes inside a dummy, remembered so that the dummy can be made again around them.

use std::sync::Arc;

use crate::fakes::{Handle, State};

#[derive(Default)]
pub(crate) struct Nested {
    fakes: Vec<Arc<State>>,
    next: usize,
    holds_owner: bool,
}

impl Nested {
    pub(crate) fn replay(&self) -> Self {
        Self { fakes: self.fakes.clone(), ..Self::default() }
    }

    /// The next fake that was remembered, or else a new one.
    pub(super) fn fake(&mut self, new: impl FnOnce() -> Handle) -> Handle {
        if self.next == self.fakes.len() {
            self.fakes.push(new().state);
        }
        self.next += 1;
        Handle::to(Arc::clone(&self.fakes[self.next - 1]))
    }

    pub(super) fn owner(&mut self, owner: &Arc<State>) -> Handle {
        self.holds_owner = true;
        Handle::to(Arc::clone(owner))
    }

    /// Whether the dummy holds the fake that made it, which therefore must not keep the dummy.
    pub(crate) fn holds_owner(&self) -> bool {
        self.holds_owner
    }
}
