//! The identity and name of a type, whatever its lifetimes.

#![allow(unsafe_code)]

use std::any::{TypeId, type_name};
use std::collections::HashMap;
use std::marker::PhantomData;
use std::mem;

use crate::strings::{around, contains, last_name, replace, visit_paths};

/// Identifies a type up to its lifetimes. Unlike a `TypeId`, it can be made in a constant.
#[derive(Clone, Copy)]
pub struct TypeKey(fn() -> &'static dyn Identify);

trait Identify {
    fn identify(&self) -> (TypeId, &'static str)
    where
        Self: 'static;
}

/// Holds a key in a constant, so that each type costs the compiler as few functions as can be.
pub(crate) struct KeyOf<T: ?Sized>(PhantomData<T>);

impl<T: ?Sized> Identify for PhantomData<T> {
    fn identify(&self) -> (TypeId, &'static str)
    where
        Self: 'static,
    {
        // Where it can be a constant, it is one function less for each type.
        #[cfg(const_type_id)]
        #[allow(clippy::incompatible_msrv)]
        let id = const { TypeId::of::<Self>() };
        #[cfg(not(const_type_id))]
        let id = TypeId::of::<Self>();
        (id, type_name::<T>())
    }
}

/// Lends its address to every key. A constant for each type would be evaluated at every build.
static NOTHING: () = ();

impl<T: ?Sized> KeyOf<T> {
    pub(crate) const KEY: TypeKey = TypeKey(Self::object);

    fn object() -> &'static dyn Identify {
        let nothing = &raw const NOTHING as *const PhantomData<T>;
        // SAFETY: a `PhantomData` has no size and no alignment, so any address holds one for good.
        // The rest only lengthens a lifetime. A `TypeId` is the same for every choice of lifetimes,
        // which are gone by the time code is generated.
        unsafe { mem::transmute::<&dyn Identify, &'static dyn Identify>(&*nothing) }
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
        // As in `is`, this is only a short cut.
        if self.0 as usize != wanted.0 as usize {
            self.expect_by_id(wanted);
        }
    }

    fn expect_by_id(self, wanted: Self) {
        assert!(
            self.id() == wanted.id(),
            "A fake was given `{}` where it needs `{}`.",
            self.name(),
            wanted.name()
        );
    }

    pub(crate) fn full_name(self) -> &'static str {
        self.0().identify().1
    }

    /// The type's name, with the items of std by their bare names.
    pub(crate) fn name(self) -> String {
        let mut name = String::new();
        visit_paths(self.full_name(), &mut |path, after| {
            let is_std = matches!(around(path, "::"), Some(("std" | "core" | "alloc", _)));
            if is_std && contains(path, "::io::") {
                name.push_str("io::");
            }
            name.push_str(if is_std { last_name(path) } else { path });
            name.push_str(after);
        });
        // Only newer compilers show lifetimes, and they show every one alike.
        replace(&replace(&name, "<'_>", ""), "'_, ", "")
    }

    /// Whether the name is made of references, primitives and simple containers only.
    pub(crate) fn is_plainly_covariant(self) -> bool {
        const SIMPLE: [&str; 6] = [
            "alloc::borrow::Cow",
            "alloc::boxed::Box",
            "alloc::string::String",
            "alloc::vec::Vec",
            "core::option::Option",
            "core::result::Result",
        ];
        let mut is_simple = true;
        visit_paths(self.full_name(), &mut |path, _| {
            is_simple &=
                SIMPLE.contains(&path) || !(contains(path, "::") || matches!(path, "fn" | "dyn"));
        });
        is_simple
    }

    /// Whether the type might hold a reference, as far as its name tells. None if it does not tell.
    pub(crate) fn borrows_by_name(self) -> Option<bool> {
        let name = self.full_name();
        let has = |mark: u8| name.as_bytes().contains(&mark);
        if has(b'&') || has(b'\'') || has(b'{') || contains(name, "dyn ") {
            return Some(true);
        }
        // Before Rust 1.91 a type's name leaves its lifetimes out, so only a few can be trusted.
        if type_name::<std::str::Chars<'_>>().ends_with("<'_>") {
            return Some(false);
        }
        let mut is_trusted = true;
        visit_paths(name, &mut |path, _| {
            is_trusted &= !contains(path, "::")
                || matches!(
                    path,
                    "alloc::string::String" | "alloc::vec::Vec" | "core::option::Option"
                );
        });
        is_trusted.then_some(false)
    }
}
