//! A double's hold on its fake.

use std::borrow::Borrow;
use std::ops::{Deref, DerefMut};

use crate::engine::{Handle, Options};
use crate::erased::TypeKey;
use crate::fakes::{Generated, create_state};
use crate::process::is_making_dummy;

/// A double's hold on its fake. One that the real code made has none, and costs nothing.
#[derive(Clone, Copy)]
pub struct Link<H = Handle>(Option<H>);

impl<H: Borrow<Handle>> Link<H> {
    /// For a double that only passes calls on.
    pub const NONE: Self = Self(None);

    /// For a fake.
    pub fn to(handle: H) -> Self {
        Self(Some(handle))
    }

    /// Whether calls go straight to the real value.
    pub fn is_real(&self) -> bool {
        self.0.is_none()
    }

    /// The fake, if there is one.
    pub fn fake(&self) -> Option<&Handle> {
        self.0.as_ref().map(H::borrow)
    }
}

#[cold]
#[track_caller]
fn is_no_fake() -> ! {
    panic!(
        "This double is the real thing, so it has no rules and records no call.\nMake a fake with \
         `fake()`, record a real one with `wrapping(real)`, or call `statics()` before the code \
         under test makes it."
    )
}

impl<H: Borrow<Handle>> Deref for Link<H> {
    type Target = Handle;

    #[track_caller]
    fn deref(&self) -> &Handle {
        let Some(handle) = self.fake() else { is_no_fake() };
        handle
    }
}

impl DerefMut for Link {
    #[track_caller]
    fn deref_mut(&mut self) -> &mut Handle {
        let Some(handle) = &mut self.0 else { is_no_fake() };
        handle
    }
}

/// The fake of a double that records its calls, and passes on those that no rule answers.
pub fn recorder<F: Generated>() -> Handle {
    let options = Options { has_real: true, ..Options::new() };
    Handle::to(create_state(F::TRAIT, TypeKey::of::<F>(), options, None))
}

/// Whether a test has asked for the statics of `F` on this thread, or shares its own.
///
/// It also holds while a `Default` or a `new` is run to make a dummy, which must do nothing real.
pub fn are_faked<F: Generated>() -> bool {
    Handle::has_statics(TypeKey::of::<F>()) || is_making_dummy()
}
