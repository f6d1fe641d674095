//! Recipes for the runtime's own types and for fakes, and what the ways of other recipes call.

#![allow(unsafe_code)]

use super::{Items, Reply, value};
use crate::dummies::dummy_by;
use crate::engine::{Handle, Options};
use crate::erased::{TypeKey, Unchecked};
use crate::fakes::{Generated, create_state};
use crate::types::{AnyFake, FakeKind, Kind, MANY, Parts, Recipe, RecipeOf};

impl<T> RecipeOf<Items<T>> {
    /// As `list`.
    pub const fn items(self, item: &'static Recipe) -> Recipe {
        self.finish(Kind::Repeated(item, MANY, |parts| value(Items::<T>::made_of(parts))), &[])
    }
}

impl<T> RecipeOf<Reply<T>> {
    /// A future that is ready.
    pub const fn ready(self, output: &'static Recipe) -> Recipe {
        self.finish(Kind::Ready(output, |parts| value(Reply::<T>::ready(parts.take()))), &[])
    }
}

impl<T: Generated> RecipeOf<T> {
    /// A new fake or, where the type is `Self`, the same one.
    pub const fn fake(self) -> Recipe {
        let kind = FakeKind {
            create: || create(T::TRAIT, TypeKey::of::<T>()),
            is_leaked_double: !T::IS_SHARED && !std::mem::needs_drop::<T>(),
            wrap: |parts| value(T::from_handle(handle(parts))),
        };
        self.finish(Kind::Fake(kind), &[])
    }
}

/// A new fake, with any type arguments.
pub fn fresh<F: Generated>() -> F {
    F::from_handle(Handle::to(create_state(F::TRAIT, TypeKey::of::<F>(), Options::new(), None)))
}

#[inline]
fn create(label: &'static str, fake: TypeKey) -> AnyFake {
    create_state(label, fake, Options::new(), None)
}

#[inline]
fn handle(parts: &mut Parts<'_>) -> Handle {
    Handle::to(parts.take::<AnyFake>().downcast().expect("a fake has a fake's state"))
}

/// What a constructor that returns a `Result` made, if anything.
pub fn if_ok<T, E>(made: Result<T, E>) -> Unchecked {
    if_some(made.ok())
}

/// What a constructor that returns an `Option` made, if anything.
pub fn if_some<T>(made: Option<T>) -> Unchecked {
    made.map_or_else(Unchecked::empty, value)
}

/// The dummy that a recipe makes.
#[track_caller]
pub fn dummy_of<T>(recipe: &Recipe) -> T {
    // SAFETY: a dummy borrows nothing, and by promise 1 the recipe is that of `T`.
    unsafe { dummy_by(recipe, false).take() }
}

/// As `dummy_of`, for a type that can be given a borrow. No factory makes any part of it that could
/// be, since the factory might keep a `'static` way to that part.
#[track_caller]
pub fn fresh_dummy_of<T>(recipe: &Recipe) -> T {
    // SAFETY: as in `dummy_of`.
    unsafe { dummy_by(recipe, true).take() }
}
