//! A function pointer of any signature, which can stand in a constant.

#![allow(unsafe_code)]

use std::mem::MaybeUninit;

use super::TypeKey;

/// Lets a layer hold a function whose signature names the types of a higher layer.
#[derive(Clone, Copy)]
pub(crate) struct AnyFunction {
    function: MaybeUninit<fn()>,
    key: TypeKey,
}

union Either<F: Copy> {
    typed: F,
    erased: MaybeUninit<fn()>,
}

impl AnyFunction {
    /// It does not compile for a type that has not the size of a function pointer.
    pub(crate) const fn new<F: Copy + Send + Sync + 'static>(function: F) -> Self {
        const { assert!(size_of::<F>() == size_of::<fn()>()) };
        // SAFETY: a `MaybeUninit` of the same size can hold any bytes.
        Self { function: unsafe { Either { typed: function }.erased }, key: TypeKey::of::<F>() }
    }

    /// Gives the function back. Panics if it is not an `F`.
    pub(crate) fn get<F: Copy + 'static>(self) -> F {
        self.key.expect(TypeKey::of::<F>());
        // SAFETY: two `'static` types with one key are the same type.
        unsafe { Either { erased: self.function }.typed }
    }
}
