//! The identity and name of a type, whatever its lifetimes.

use std::any::{TypeId, type_name};
use std::collections::HashMap;
use std::marker::PhantomData;
use std::mem;

/// Identifies a type up to its lifetimes. Unlike a `TypeId`, it can be made in a constant.
#[derive(Clone, Copy)]
pub struct TypeKey(fn() -> &'static dyn Identify);

trait Identify: Sync {
    fn identify(&self) -> (TypeId, &'static str)
    where
        Self: 'static;
}

/// Holds a key in a constant, so that each type costs the compiler as few functions as can be.
pub(crate) struct KeyOf<T: ?Sized>(PhantomData<fn(&T)>);

impl<T: ?Sized> Identify for KeyOf<T> {
    fn identify(&self) -> (TypeId, &'static str)
    where
        Self: 'static,
    {
        (TypeId::of::<Self>(), type_name::<T>())
    }
}

impl<T: ?Sized> KeyOf<T> {
    pub(crate) const KEY: TypeKey = TypeKey(Self::object);

    fn object() -> &'static dyn Identify {
        // SAFETY: this only lengthens a lifetime, of a constant that holds nothing. A `TypeId` is the
        // same for every choice of lifetimes, which are gone by the time code is generated.
        unsafe {
            mem::transmute::<&dyn Identify, &'static dyn Identify>(const { &Self(PhantomData) })
        }
    }
}

/// A number for each of some types. One such map serves every use, and is compiled once.
#[derive(Clone, Default)]
pub(crate) struct KeyIndex(HashMap<TypeId, usize>);

impl KeyIndex {
    pub(crate) fn get(&self, key: TypeKey) -> Option<usize> {
        self.0.get(&key.id()).copied()
    }

    pub(crate) fn set(&mut self, key: TypeKey, number: usize) {
        self.0.insert(key.id(), number);
    }
}

impl TypeKey {
    /// The key of `T`.
    pub const fn of<T: ?Sized>() -> Self {
        KeyOf::<T>::KEY
    }

    fn id(self) -> TypeId {
        self.0().identify().0
    }

    #[inline(always)]
    pub(crate) fn is(self, other: Self) -> bool {
        // Functions at one address give one answer, so this is only a short cut.
        self.0 as usize == other.0 as usize || self.id() == other.id()
    }

    #[inline(always)]
    pub(crate) fn expect(self, wanted: Self) {
        if !self.is(wanted) {
            self.mismatch(wanted);
        }
    }

    #[cold]
    fn mismatch(self, wanted: Self) -> ! {
        panic!("A fake was given `{}` where it needs `{}`.", self.name(), wanted.name())
    }

    pub(crate) fn full_name(self) -> &'static str {
        self.0().identify().1
    }

    /// The type's name, with the items of std by their bare names.
    pub(crate) fn name(self) -> String {
        let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
        let mut name = String::new();
        for piece in self.full_name().split_inclusive(|c| !is_in_path(c)) {
            let is_std = ["std::", "core::", "alloc::"].iter().any(|it| piece.starts_with(it));
            match piece.rsplit_once("::") {
                Some((module, item)) if is_std && module.contains("::io::") => {
                    name.extend(["io::", item]);
                }
                Some((_, item)) if is_std => name.push_str(item),
                _ => name.push_str(piece),
            }
        }
        // Only newer compilers show lifetimes, and they show every one alike.
        name.replace("<'_>", "").replace("'_, ", "")
    }

    /// Whether the type might hold a reference. It errs towards yes.
    pub(crate) fn may_borrow(self) -> bool {
        let name = self.full_name();
        if name.contains(['&', '\'', '{']) || name.contains("dyn ") {
            return true;
        }
        // Before Rust 1.91 a type's name leaves its lifetimes out, so only a few can be trusted.
        let shows_lifetimes = type_name::<std::str::Chars<'_>>().contains('\'');
        let is_trusted = |path: &str| {
            !path.contains("::")
                || ["alloc::string::String", "alloc::vec::Vec", "core::option::Option"]
                    .contains(&path)
        };
        !shows_lifetimes
            && !name.split(['<', '>', ',', ' ', '(', ')', '[', ']', ';']).all(is_trusted)
            && !crate::registry::is_owned(self)
    }
}
