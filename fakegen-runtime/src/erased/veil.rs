//! Keeps the runtime's inner types out of a test's debug information.
//!
//! The compiler describes a type, and every type that its fields reach, anew in each unit of code
//! that mentions it, and each fake makes two such units. A fake's handle reaches some hundreds of
//! types. A trait object has no fields to follow, so the description ends there.

/// Declares a box around `$inner` that does not name it in a field: `veil!(pub struct A(B))`.
macro_rules! veil {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident($inner:ty)) => {
        $(#[$doc])*
        $visibility struct $name(Box<dyn std::borrow::BorrowMut<$inner> + Send + Sync>);

        impl std::ops::Deref for $name {
            type Target = $inner;

            fn deref(&self) -> &$inner {
                (*self.0).borrow()
            }
        }

        impl std::ops::DerefMut for $name {
            fn deref_mut(&mut self) -> &mut $inner {
                (*self.0).borrow_mut()
            }
        }
    };
}

pub(crate) use veil;
