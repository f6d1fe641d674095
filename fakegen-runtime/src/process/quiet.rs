//! Lets a failure message print a fake without changing it.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

/// How many quiet spells are under way on all threads. It spares most calls the thread-local.
static ANYWHERE: AtomicUsize = AtomicUsize::new(0);

thread_local!(static HERE: Cell<usize> = const { Cell::new(0) });

/// While `work` runs, this thread's calls to fakes are not recorded, use up no rule and break no
/// strictness.
pub(crate) fn quietly<R>(work: impl FnOnce() -> R) -> R {
    let _spell = Spell::begin();
    work()
}

#[inline(always)]
pub(crate) fn is_quiet() -> bool {
    ANYWHERE.load(Ordering::Relaxed) > 0 && HERE.get() > 0
}

thread_local!(static ARE_NUMBERED: Cell<bool> = const { Cell::new(false) });

/// While `describe` runs, each fake prints with its number, which tells it from others of its trait.
pub(crate) fn numbering_fakes(describe: &dyn Fn() -> String) -> String {
    let before = ARE_NUMBERED.replace(true);
    // Describing a value catches its panics.
    let text = describe();
    ARE_NUMBERED.set(before);
    text
}

pub(crate) fn are_fakes_numbered() -> bool {
    ARE_NUMBERED.get()
}

struct Spell;

impl Spell {
    fn begin() -> Self {
        ANYWHERE.fetch_add(1, Ordering::Relaxed);
        HERE.set(HERE.get() + 1);
        Self
    }
}

impl Drop for Spell {
    fn drop(&mut self) {
        HERE.set(HERE.get() - 1);
        ANYWHERE.fetch_sub(1, Ordering::Relaxed);
    }
}
