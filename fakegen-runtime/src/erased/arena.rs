//! Keeps values in place for as long as it lives, so that they can be borrowed from it.

#![allow(unsafe_code)]

use std::collections::HashMap;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::Stored;

/// A store that only grows.
#[derive(Default)]
pub(crate) struct Arena(Mutex<Contents>);

#[derive(Default)]
struct Contents {
    /// By address, so that lending one value again costs no memory.
    shared: HashMap<usize, Arc<Stored>>,
    alone: Vec<Alone>,
}

/// A box that makes no claim to be the only way to its value when it is moved.
struct Alone(NonNull<Stored>);

// SAFETY: it owns its value as a `Box` does, and the compiler checks that such a box is `Send`.
unsafe impl Send for Alone where Box<Stored>: Send {}

impl Drop for Alone {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: it came from `Box::leak`, and every borrow of the arena has ended.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl Arena {
    #[inline]
    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub(crate) fn keep(&self, value: &Arc<Stored>) -> &Stored {
        let address = Arc::as_ptr(value);
        self.contents().shared.entry(address as usize).or_insert_with(|| Arc::clone(value));
        // SAFETY: the arena holds a count of the `Arc` until it is dropped.
        unsafe { &*address }
    }

    #[inline]
    #[allow(clippy::mut_from_ref, reason = "each call gives a value of its own")]
    pub(crate) fn keep_alone(&self, value: Stored) -> &mut Stored {
        let mut place = NonNull::from(Box::leak(Box::new(value)));
        self.contents().alone.push(Alone(place));
        // SAFETY: the arena does not touch the value until it is dropped.
        unsafe { place.as_mut() }
    }
}
