//! The trait that users implement to choose a type's dummy, and its discovery at link time.

use crate::erased::{Linked, TypeKey, Value};

/// Makes the dummies of one type, ahead of every built-in way.
///
/// ```
/// use fakegen_runtime::prelude::*;
///
/// struct Isbn(String);
///
/// struct IsbnFactory;
///
/// impl DummyFactory for IsbnFactory {
///     type For = Isbn;
///
///     fn create(&self) -> Isbn {
///         Isbn("978-0-00-000000-2".into())
///     }
/// }
///
/// register_dummy_factory!(IsbnFactory);
///
/// assert_eq!(dummy::<Isbn>().0, "978-0-00-000000-2");
/// ```
pub trait DummyFactory: 'static {
    /// The type that it makes.
    type For: 'static;

    /// Of two factories for one type the higher wins, and then the first by name.
    const PRIORITY: i32 = i32::MIN;

    /// Makes one dummy.
    fn create(&self) -> Self::For;
}

/// A registered factory.
pub struct Factory {
    target: TypeKey,
    priority: i32,
    own_type: TypeKey,
    create: fn() -> Value,
}

impl Factory {
    /// `_make` is there to name the factory's type.
    pub const fn new<F: DummyFactory>(_make: fn() -> F, create: fn() -> Value) -> Self {
        let (target, own_type) = (TypeKey::of::<F::For>(), TypeKey::of::<F>());
        Self { target, priority: F::PRIORITY, own_type, create }
    }
}

pub(super) fn create(key: TypeKey) -> Option<Value> {
    let rank = |it: &Factory| (std::cmp::Reverse(it.priority), it.own_type.full_name());
    let mut best: Option<&Factory> = None;
    for linked in Linked::all() {
        let Linked::Factory(factory) = linked else { continue };
        if factory.target.is(key) && best.is_none_or(|best| rank(factory) < rank(best)) {
            best = Some(factory);
        }
    }
    best.map(|factory| (factory.create)())
}

/// Puts a [`DummyFactory`] to use for every fake in the test binary.
///
/// It takes an expression for the factory, most often the name of a unit struct, and can stand
/// wherever an item can.
#[macro_export]
macro_rules! register_dummy_factory {
    ($factory:expr $(,)?) => {
        $crate::__v1::link!($crate::__v1::Linked::Factory($crate::__v1::Factory::new(
            || $factory,
            || $crate::__v1::value($crate::DummyFactory::create(&$factory)),
        )));
    };
}
