//! Recipes for the types whose code is the same for every crate: containers, futures and fakes.

use super::{Count, Kind, Parts, Recipe, RecipeOf};
use crate::erased::{Sharing, Value, erase};
use crate::fakes::Generated;
use crate::{Items, Reply};

/// How many items a fixture puts in a collection.
const MANY: Count = Count::Optional(3);

fn option<T>(parts: &mut Parts) -> Value {
    erase(if parts.remaining() == 0 { None } else { Some(parts.take::<T>()) })
}

fn list<T>(parts: &mut Parts) -> Value {
    erase(parts.list::<T>())
}

impl<T> RecipeOf<Option<T>> {
    /// `None` as a dummy, and `Some` from a fixture.
    pub const fn option(mut self, inner: &'static Recipe) -> Recipe {
        self.0.default = None;
        self.finish(Kind::Repeated(inner, Count::Optional(1), option::<T>), &[])
    }
}

impl<T> RecipeOf<Vec<T>> {
    /// Empty as a dummy, and with three items from a fixture.
    pub const fn list(mut self, item: &'static Recipe) -> Recipe {
        self.0.default = None;
        self.finish(Kind::Repeated(item, MANY, list::<T>), &[])
    }
}

impl<T> RecipeOf<std::vec::IntoIter<T>> {
    /// As `list`.
    pub const fn iterator(self, item: &'static Recipe) -> Recipe {
        self.finish(Kind::Repeated(item, MANY, |parts| erase(parts.list::<T>().into_iter())), &[])
    }
}

impl<T> RecipeOf<Items<T>> {
    /// As `list`.
    pub const fn items(self, item: &'static Recipe) -> Recipe {
        let build = |parts: &mut Parts| {
            let values = (0..parts.remaining()).map(|_| parts.next_value());
            erase(Items::<T>::new(values, Sharing::OneThread))
        };
        self.finish(Kind::Repeated(item, MANY, build), &[])
    }
}

impl<T, const N: usize> RecipeOf<[T; N]> {
    /// Each item made on its own.
    pub const fn array(self, item: &'static Recipe) -> Recipe {
        self.finish(
            Kind::Repeated(item, Count::Exactly(N), |parts| erase(parts.array::<T, N>())),
            &[],
        )
    }
}

impl<T> RecipeOf<Reply<T>> {
    /// A future that is ready.
    pub const fn ready(self, output: &'static Recipe) -> Recipe {
        self.finish(Kind::Ready(output, |value| erase(Reply::<T>::ready(value))), &[])
    }
}

impl<T> RecipeOf<T> {
    /// As `list`, for a collection that may not be `FromIterator` for these items.
    pub const fn collection(
        self,
        item: &'static Recipe,
        collect: Option<fn(&mut Parts) -> Value>,
    ) -> Recipe {
        match collect {
            Some(collect) => self.finish(Kind::Repeated(item, MANY, collect), &[]),
            None => self.data(&[]),
        }
    }

    /// A new fake or, where the type is `Self`, the same one.
    pub const fn fake(self) -> Recipe
    where
        T: Generated,
    {
        self.finish(Kind::Fake(T::TRAIT, |handle| erase(T::from_handle(handle))), &[])
    }
}

/// What a constructor that returns a `Result` made, if anything.
pub fn if_ok<T, E>(made: Result<T, E>) -> Value {
    if_some(made.ok())
}

/// What a constructor that returns an `Option` made, if anything.
pub fn if_some<T>(made: Option<T>) -> Value {
    made.map_or(Value::empty(), erase)
}
