//! Tells a double that it is being used by a `Default` or a `new` that is run to make a dummy.

use std::cell::Cell;

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });

/// While one lives, this thread's doubles run no real function.
pub(crate) struct MakingDummy(());

impl MakingDummy {
    pub(crate) fn begin() -> Self {
        DEPTH.set(DEPTH.get() + 1);
        Self(())
    }
}

impl Drop for MakingDummy {
    fn drop(&mut self) {
        DEPTH.set(DEPTH.get() - 1);
    }
}

pub(crate) fn is_making_dummy() -> bool {
    DEPTH.get() > 0
}
