//! Sees a fake as its twin, the type that runs a trait's provided bodies, and back.
//!
//! The generator declares both `#[repr(transparent)]` around the same kind of handle, and passes
//! no other pair of types here.

#![allow(unsafe_code)]

use crate::fakes::{Fake, Generated};

const fn expect_alike<A, B>() {
    assert!(size_of::<A>() == size_of::<B>() && align_of::<A>() == align_of::<B>());
}

/// A clone of a fake as its twin, or the other way round.
pub fn twin<A: Fake, B: Generated>(one: &A) -> B {
    B::from_handle(A::__handle(one).clone())
}

/// A fake as its twin, or the other way round.
pub fn twin_ref<A: Generated, B: Generated>(one: &A) -> &B {
    const { expect_alike::<A, B>() };
    // SAFETY: both are transparent around one type, and neither adds an invariant.
    unsafe { &*std::ptr::from_ref(one).cast() }
}

/// As `twin_ref`.
pub fn twin_mut<A: Generated, B: Generated>(one: &mut A) -> &mut B {
    const { expect_alike::<A, B>() };
    // SAFETY: as in `twin_ref`.
    unsafe { &mut *std::ptr::from_mut(one).cast() }
}
