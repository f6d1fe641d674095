//! The trait that users implement to choose a type's dummy, and its discovery at link time.

use crate::erased::{AnyFunction, TypeKey, Unchecked, Value};
use crate::types::{Linked, Registered};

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

    /// Makes one dummy. In here, [`dummy`](crate::dummy) gives the one that the type would have
    /// without this factory.
    fn create(&self) -> Self::For;
}

type Create = fn() -> Unchecked;

/// Makes what `register_dummy_factory!` registers.
pub struct Factory;

impl Factory {
    /// `_make` is there to name the factory's type.
    #[expect(clippy::new_ret_no_self, reason = "format 1 has this name")]
    pub const fn new<F: DummyFactory>(_make: fn() -> F, create: Create) -> Registered {
        let (target, own_type) = (TypeKey::of::<F::For>(), TypeKey::of::<F>());
        let function = AnyFunction::new(create);
        Registered { target, priority: F::PRIORITY, own_type, function }
    }

    pub(super) fn create(key: TypeKey) -> Option<Value<'static>> {
        let factory =
            Registered::best(|it| if let Linked::Factory(it) = it { Some(it) } else { None }, key)?;
        let _running = factory.run();
        Some(factory.function.get::<Create>()().into_value())
    }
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
