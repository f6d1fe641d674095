//! What the compiler is asked to confirm of a type that has a lifetime.

use crate::model::{Lifetime, Type, World};
use crate::plan::borrows::{covariant_parts, static_sensitive};

/// The lifetime for which a check is made. No signature has it, as each is written on its own.
pub(crate) const ANY_LIFETIME: &str = "'__any";

/// The assumptions behind a table or a recipe. Each is a compile error in the fakes if it is false.
#[derive(Default)]
pub(crate) struct TypeChecks {
    /// The type at `ANY_LIFETIME`, with the traits whose impls must hold there if it has them.
    pub impls: Option<(Type, Vec<UsedImpl>)>,
    pub covariant: Vec<Type>,
}

/// A trait whose impl the runtime runs on a value as if its lifetimes were `'static`.
#[derive(Clone, Copy)]
pub(crate) enum UsedImpl {
    /// Also `Clone`, which implies it.
    ToOwned,
    Debug,
    Default,
    Deref,
    Display,
    Error,
    Hash,
    PartialEq,
    PartialOrd,
}

impl TypeChecks {
    pub fn of(world: &World, ty: &Type, used: Vec<UsedImpl>) -> Self {
        let open = static_sensitive(ty, &Lifetime::Named(ANY_LIFETIME.into()));
        Self { impls: open.map(|ty| (ty, used)), covariant: covariant_parts(world, ty) }
    }
}
