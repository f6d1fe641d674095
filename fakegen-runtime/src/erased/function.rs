//! A function pointer of any signature, which can stand in a constant.

use super::TypeKey;

/// Lets a layer hold a function whose signature names the types of a higher layer.
#[derive(Clone, Copy)]
pub(crate) struct AnyFunction {
    function: fn(),
    key: TypeKey,
}

union Either<F: Copy> {
    typed: F,
    erased: fn(),
}

impl AnyFunction {
    /// # Safety
    /// `F` is a function pointer.
    pub(crate) const unsafe fn new<F: Copy + 'static>(function: F) -> Self {
        // SAFETY: all function pointers have one layout, and this one is never called as it is.
        Self { function: unsafe { Either { typed: function }.erased }, key: TypeKey::of::<F>() }
    }

    /// Gives the function back. Panics if it is not an `F`.
    pub(crate) fn get<F: Copy + 'static>(self) -> F {
        self.key.expect(TypeKey::of::<F>());
        // SAFETY: two `'static` types with one key are the same type.
        unsafe { Either { erased: self.function }.typed }
    }
}
