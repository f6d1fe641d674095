//! How to make a value of one type, as the generator read it from the metadata.

#![allow(unsafe_code)]

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Fallible, Parts, STD_RECIPES, builtin, may_borrow, registry};
use crate::erased::{Cloner, Confined, Copier, KeyOf, Sharing, TypeKey, Unchecked, Value};
use crate::process::MakingDummy;

/// The recipe of one type.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub(crate) key: TypeKey,
    pub(crate) kind: Kind,
    pub(crate) ways: &'static [Way],
    default: Option<fn() -> Unchecked>,
    /// Why the generator found no way, to follow the type's name and "which".
    pub(crate) lack: &'static str,
    sharing: Sharing,
    /// The `T` of an `Option<T>` or a `Vec<T>`, which threads can share just as they can that.
    item: Option<TypeKey>,
    copier: Option<Copier>,
    generic: Option<Generic>,
    /// Present for a `Result`, unless its fake was generated in format 1.
    pub(crate) fallible: Option<Fallible>,
    pub(crate) is_fake_for_static_alone: bool,
}

/// A type with a type parameter in it, of which the generator knew only the bounds.
#[derive(Clone, Copy)]
struct Generic {
    is_static: bool,
    std_recipes: &'static [&'static Recipe],
    /// The recipe of a parameter's default, where that has other parameters in it.
    likely: Option<&'static Recipe>,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    /// A struct or an enum. Its dummy is its `Default`, or else made by the first way that ends.
    Data,
    /// Made by its one way, whether or not it has a `Default`.
    Structure,
    /// Built from some number of one part.
    Repeated(&'static Recipe, Count, fn(&mut Parts<'_>) -> Unchecked),
    /// A pointer to a trait object, around what its one way makes.
    Object {
        is_sequence: bool,
    },
    Fake(FakeKind),
    /// A `Reply` that is ready, built from its output as a `Stored`.
    Ready(&'static Recipe, fn(&mut Parts<'_>) -> Unchecked),
}

/// The state of a fake, whose type is for a higher layer to know.
pub(crate) type AnyFake = Arc<dyn Any + Send + Sync>;

/// How to make a fake of one type.
#[derive(Clone, Copy)]
pub(crate) struct FakeKind {
    pub(crate) create: fn() -> AnyFake,
    /// It is a double that is `Copy`, and so can never be freed.
    pub(crate) is_leaked_double: bool,
    /// Makes a clone of a fake of this type, from its `AnyFake`.
    pub(crate) wrap: fn(&mut Parts<'_>) -> Unchecked,
}

#[derive(Clone, Copy)]
pub(crate) enum Count {
    /// None in a dummy, and this many in a fixture.
    Optional(usize),
    Exactly(usize),
}

/// One way to build a value: a literal, a variant or a constructor.
pub struct Way {
    pub(crate) parts: &'static [(&'static str, &'static Recipe)],
    /// It gives an empty value if a constructor refuses its arguments.
    pub(crate) build: fn(&mut Parts<'_>) -> Unchecked,
}

impl Way {
    /// Builds a value with the function of a way or of a container.
    pub(crate) fn run(
        build: fn(&mut Parts<'_>) -> Unchecked,
        parts: Vec<Value<'static>>,
    ) -> Value<'static> {
        let _making = MakingDummy::begin();
        build(&mut Parts::new(parts)).into_value()
    }
}

/// A way to build a value from named parts.
#[inline]
pub const fn way(
    parts: &'static [(&'static str, &'static Recipe)],
    build: fn(&mut Parts<'_>) -> Unchecked,
) -> Way {
    Way { parts, build }
}

/// A recipe in the making.
pub struct RecipeOf<T>(pub(super) Recipe, PhantomData<T>);

impl<T> RecipeOf<T> {
    /// Takes the compiler's answers about `T`.
    pub const fn new(
        is_send: bool,
        is_sync: bool,
        copier: Option<Copier>,
        default: Option<fn() -> Unchecked>,
    ) -> Self {
        let (key, sharing) = (KeyOf::<T>::KEY, Sharing::of(is_send, is_sync));
        Self(Recipe::new(key, sharing, copier, default), PhantomData)
    }

    /// The type has a `'static` type parameter in it.
    pub const fn generic(mut self) -> Self {
        self.0.generic = Some(Generic { is_static: true, std_recipes: STD_RECIPES, likely: None });
        self
    }

    /// The type has a type parameter in it that need not be `'static`.
    pub const fn generic_borrowing(mut self) -> Self {
        self.0.generic = Some(Generic { is_static: false, std_recipes: STD_RECIPES, likely: None });
        self
    }

    /// A type that takes in borrows, and whose `Default` or `new` is for `'static` alone.
    pub const fn made_for_static_alone(self) -> Recipe {
        let lack = "can be made only as `'static`, and then be given a borrow";
        Recipe { default: None, lack, ..self.0 }
    }

    pub(crate) const fn finish(self, kind: Kind, ways: &'static [Way]) -> Recipe {
        Recipe { kind, ways, ..self.0 }
    }

    /// A struct or an enum, with the ways to build it.
    pub const fn data(self, ways: &'static [Way]) -> Recipe {
        Recipe { ways, lack: "has no `Default` and no recipe", ..self.0 }
    }

    /// A type with no way to build it, for this reason, unless it has a `Default`.
    pub const fn lacks(mut self, lack: &'static str) -> Recipe {
        self.0.lack = lack;
        self.0
    }

    /// A type parameter, which is looked up when it is known.
    pub const fn parameter(self) -> Recipe {
        self.0
    }

    /// A type parameter that is likely to be the type of this recipe.
    pub const fn parameter_like(mut self, likely: &'static Recipe) -> Recipe {
        if let Some(generic) = &mut self.0.generic {
            generic.likely = Some(likely);
        }
        self.0
    }

    /// A wrapper or tuple, built in one way.
    pub const fn structure(self, way: &'static [Way; 1]) -> Recipe {
        self.finish(Kind::Structure, way)
    }

    /// A pointer to a trait object.
    pub const fn object(self, way: &'static [Way; 1]) -> Recipe {
        self.finish(Kind::Object { is_sequence: false }, way)
    }

    /// A pointer to a trait object that is an iterator.
    pub const fn sequence(self, way: &'static [Way; 1]) -> Recipe {
        self.finish(Kind::Object { is_sequence: true }, way)
    }
}

impl Recipe {
    /// Apart from `RecipeOf::new`, so that the compiler prepares it once and not for each type.
    pub(super) const fn new(
        key: TypeKey,
        sharing: Sharing,
        copier: Option<Copier>,
        default: Option<fn() -> Unchecked>,
    ) -> Self {
        let (kind, ways, lack) = (Kind::Data, &[], "");
        Self {
            key,
            kind,
            ways,
            default,
            lack,
            sharing,
            item: None,
            copier,
            generic: None,
            fallible: None,
            is_fake_for_static_alone: false,
        }
    }

    /// Makes it the recipe of a container, whose dummy is empty whatever its `Default` is.
    ///
    /// # Safety
    /// The type is `Send` whenever that of `item` is, and likewise `Sync`.
    pub(super) const unsafe fn container(self, item: TypeKey, kind: Kind) -> Self {
        Self { item: Some(item), default: None, kind, ..self }
    }

    /// No getter returns the type, so its `Clone` need not be compiled.
    #[inline]
    pub const fn never_cloned(mut self) -> Self {
        self.copier = None;
        self
    }

    /// The type's `Default` would make a real value of a doubled struct.
    #[inline]
    pub const fn without_default(mut self) -> Self {
        self.default = None;
        self
    }

    /// The type is a trait object that can be given borrows, and its fake takes them for `'static`.
    #[inline]
    pub const fn fake_for_static_alone(mut self) -> Self {
        self.is_fake_for_static_alone = true;
        self
    }

    /// The same, where the user's code could get that fake, or what it is given.
    #[inline]
    pub const fn exposed_fake_for_static_alone(mut self) -> Self {
        self.lack = "can be given a borrow, which its fake would take for `'static`";
        self.fake_for_static_alone()
    }

    /// Whether a value of the type might borrow, so that none made for its key can stand in.
    pub(crate) fn may_borrow(&self) -> bool {
        matches!(self.generic, Some(Generic { is_static: false, .. })) && may_borrow(self.key)
    }

    /// Whether the generator knew nothing of the type.
    pub(crate) fn is_parameter(&self) -> bool {
        self.generic.is_some() && self.lack.is_empty()
    }

    /// The recipe that knows most about this type.
    #[inline(always)]
    pub(crate) fn best(&'static self) -> &'static Self {
        match self.generic {
            Some(generic) if !self.may_borrow() => {
                let likely = generic.likely.filter(|it| it.key.is(self.key));
                Self::look_up(self.key, generic.std_recipes).or(likely).unwrap_or(self)
            }
            _ => self,
        }
    }

    pub(crate) fn look_up(key: TypeKey, std_recipes: &[&'static Self]) -> Option<&'static Self> {
        registry::recipe(key).or_else(|| std_recipes.iter().copied().find(|it| it.key.is(key)))
    }

    /// A recipe for a type of which only the key is known.
    #[inline]
    pub(crate) const fn unknown(key: TypeKey) -> Self {
        let mut recipe = Self::new(key, Sharing::OneThread, None, None);
        recipe.generic = Some(Generic { is_static: true, std_recipes: &[], likely: None });
        recipe
    }

    pub(crate) fn best_sharing(&'static self) -> Sharing {
        if self.generic.is_none() { self.own_sharing() } else { self.generic_sharing() }
    }

    /// What the compiler said of this type or, of a container, of its item.
    fn own_sharing(&self) -> Sharing {
        match (self.item, &self.kind) {
            (Some(item), Kind::Repeated(part, ..)) if part.key.is(item) => {
                self.sharing.max(part.own_sharing())
            }
            _ => self.sharing,
        }
    }

    /// The sharing of a type that no recipe at hand describes.
    fn sharing_of_other(key: TypeKey, std_recipes: &[&'static Self]) -> Sharing {
        let of_recipe = Self::look_up(key, std_recipes).map(Self::own_sharing);
        if builtin(key).is_some() { Sharing::Free } else { of_recipe.unwrap_or(Sharing::OneThread) }
    }

    /// Lets a value of any type go to every thread that is known to be fit for it.
    #[inline]
    pub(crate) fn confine_any<'a>(value: Value<'a>, std_recipes: &[&'static Self]) -> Confined<'a> {
        let sharing = Self::sharing_of_other(value.key(), std_recipes);
        // SAFETY: that is what the compiler said of the type with this key.
        unsafe { value.confine(sharing) }
    }

    /// Lets a value go to every thread that is known to be fit for it. It is of this type or of
    /// one of its parts; any other stays on this thread.
    pub(crate) fn confine<'a>(&'static self, value: Value<'a>) -> Confined<'a> {
        let key = value.key();
        let sharing =
            if self.key.is(key) { self.best_sharing() } else { self.sharing_of_part(key) };
        // SAFETY: that is what the compiler said of the type with this key.
        unsafe { value.confine(sharing) }
    }

    /// As `confine`, where this recipe need not know the part.
    ///
    /// # Safety
    /// A value of this type owns values of the part's type, as a `Result` does.
    #[inline]
    pub(crate) unsafe fn confine_part<'a>(&'static self, part: Value<'a>) -> Confined<'a> {
        let sharing = self.best_sharing().max(self.sharing_of_part(part.key()));
        // SAFETY: a type is no more `Send` or `Sync` than what it owns.
        unsafe { part.confine(sharing) }
    }

    /// The type's `Default`.
    pub(crate) fn default(&self) -> Option<Value<'static>> {
        let _making = MakingDummy::begin();
        self.default.map(|default| default().into_value())
    }

    fn generic_sharing(&'static self) -> Sharing {
        let is = |name| self.key.full_name().starts_with(name);
        let of_parts = match self.kind {
            Kind::Repeated(part, ..) if is("core::option::Option<") || is("alloc::vec::Vec<") => {
                part.best_sharing()
            }
            _ => Sharing::OneThread,
        };
        let by_key = Self::sharing_of_other(self.key, &[]);
        self.sharing.max(self.best().own_sharing()).max(by_key).max(of_parts)
    }

    fn sharing_of_part(&'static self, key: TypeKey) -> Sharing {
        if self.key.is(key) {
            return self.best_sharing();
        }
        let mut sharing = Self::sharing_of_other(key, &[]);
        match self.kind {
            Kind::Repeated(part, ..) => sharing = sharing.max(part.sharing_of_part(key)),
            Kind::Structure => {
                for (_, part) in self.ways[0].parts {
                    sharing = sharing.max(part.sharing_of_part(key));
                }
            }
            _ => {}
        }
        sharing
    }

    pub(crate) fn cloner(&'static self) -> Option<Cloner> {
        self.copier.or(self.best().copier).map(|copier| copier.clone)
    }
}

/// Starts the recipe of a type.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_recipe {
    ($ty:ty) => {{
        #[allow(unused_imports)]
        use $crate::__v1::Otherwise as _;
        $crate::__v2_recipe!($ty)
    }};
}

/// The recipe of a type parameter: `recipe_of!(K.generic())`.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_recipe_of {
    ($param:ident . $mark:ident ()) => {
        &const { $crate::__v1::recipe!($param).$mark().parameter() }
    };
}

/// The one way of a structure or an object: `made!([("", &U8)], |parts| rt::value(..))`.
/// Inside a generic function it starts with `const`, which recursive statics could not bear.
#[doc(hidden)]
#[macro_export]
macro_rules! __v1_made {
    (const $parts:expr, $build:expr) => {
        &const { [$crate::__v1::way(&const { $parts }, $build)] }
    };
    ($parts:expr, $build:expr) => {
        &[$crate::__v1::way(&$parts, $build)]
    };
}
