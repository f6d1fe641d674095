//! Drops a chain of any length in a bounded depth of stack.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// How many links are dropped one inside the other before the next is put off.
const DEPTH_LIMIT: usize = 16;

// Neither has a drop of its own, so both can be used while the thread ends.
thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static PUT_OFF: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Drops one link of a chain: now or, if the stack is deep, before the first link's drop returns.
pub(crate) fn drop_flat(link: Box<dyn Any>) {
    if DEPTH.get() >= DEPTH_LIMIT {
        return PUT_OFF.with(|links| links.borrow_mut().push(link));
    }
    DEPTH.set(DEPTH.get() + 1);
    let _level = Level;
    drop(link);
}

/// Ends a level even if a link's drop panics.
struct Level;

impl Drop for Level {
    fn drop(&mut self) {
        while DEPTH.get() == 1 {
            let links = PUT_OFF.with(|links| links.take());
            if links.is_empty() {
                break;
            }
            // If one of these panics, this finishes the work.
            let rest = Level;
            drop(links);
            std::mem::forget(rest);
        }
        DEPTH.set(DEPTH.get() - 1);
    }
}
