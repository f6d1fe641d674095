//! Recipes for the containers of std, whose code is the same for every crate.

#![allow(unsafe_code)]

use super::{Count, Kind, Parts, Recipe, RecipeOf};
use crate::erased::{KeyOf, Sharing, Unchecked, Value};

/// How many items a fixture puts in a collection.
pub(crate) const MANY: Count = Count::Optional(3);
const ONE: Count = Count::Optional(1);

macro_rules! builders {
    ($($name:ident[$($params:tt)*] = |$parts:ident| $built:expr;)*) => {$(
        fn $name<$($params)*>($parts: &mut Parts<'_>) -> Unchecked {
            // SAFETY: the parts were made by the recipe of the item and borrow nothing.
            Unchecked::new(unsafe { Value::erase($built) })
        }
    )*};
}

builders! {
    optional[T] = |parts| if parts.remaining() == 0 { None } else { Some(parts.next_value().take::<T>()) };
    listed[T] = |parts| Value::take_all::<T>(&mut parts.rest());
    iterator[T] = |parts| parts.rest_as::<T>().into_iter();
    array[T, const N: usize] = |parts| parts.array_of::<T, N>();
}

impl<T> RecipeOf<Option<T>> {
    /// `None` as a dummy, and `Some` from a fixture.
    pub const fn option(self, inner: &'static Recipe) -> Recipe {
        // SAFETY: an `Option` holds its value and nothing else.
        unsafe { self.0.container(KeyOf::<T>::KEY, Kind::Repeated(inner, ONE, optional::<T>)) }
    }
}

impl<T> RecipeOf<Vec<T>> {
    /// Empty as a dummy, and with three items from a fixture.
    pub const fn list(self, item: &'static Recipe) -> Recipe {
        // SAFETY: std gives a `Vec` the auto traits of its items.
        unsafe { self.0.container(KeyOf::<T>::KEY, Kind::Repeated(item, MANY, listed::<T>)) }
    }
}

/// The recipe of an `Option<T>` that is never cloned. It asks the compiler nothing, as all that
/// matters follows from the recipe of `T`.
pub const fn option<T>(inner: &'static Recipe) -> Recipe {
    let recipe = Recipe::new(KeyOf::<Option<T>>::KEY, Sharing::OneThread, None, None);
    // SAFETY: an `Option` holds its value and nothing else.
    unsafe { recipe.container(KeyOf::<T>::KEY, Kind::Repeated(inner, ONE, optional::<T>)) }
}

/// As [`option`], for a `Vec<T>`.
pub const fn list<T>(item: &'static Recipe) -> Recipe {
    let recipe = Recipe::new(KeyOf::<Vec<T>>::KEY, Sharing::OneThread, None, None);
    // SAFETY: std gives a `Vec` the auto traits of its items.
    unsafe { recipe.container(KeyOf::<T>::KEY, Kind::Repeated(item, MANY, listed::<T>)) }
}

impl<T> RecipeOf<std::vec::IntoIter<T>> {
    /// As `list`.
    pub const fn iterator(self, item: &'static Recipe) -> Recipe {
        self.finish(Kind::Repeated(item, MANY, iterator::<T>), &[])
    }
}

impl<T, const N: usize> RecipeOf<[T; N]> {
    /// Each item made on its own.
    pub const fn array(self, item: &'static Recipe) -> Recipe {
        self.finish(Kind::Repeated(item, Count::Exactly(N), array::<T, N>), &[])
    }
}

impl<T> RecipeOf<T> {
    /// As `list`, for a collection that may not be `FromIterator` for these items.
    pub const fn collection(
        self,
        item: &'static Recipe,
        collect: Option<fn(&mut Parts<'_>) -> Unchecked>,
    ) -> Recipe {
        match collect {
            Some(collect) => self.finish(Kind::Repeated(item, MANY, collect), &[]),
            None => self.data(&[]),
        }
    }
}
