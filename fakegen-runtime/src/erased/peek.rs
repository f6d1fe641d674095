//! A shared reference to a value of any type, sized or not.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::key::KeyOf;
use super::{Bytes, Bytewise, TypeKey};

/// A `&'a T` that has forgotten `T`.
#[derive(Clone, Copy)]
pub struct Peek<'a> {
    /// The bytes of a `&T`: an address and, if `T` is unsized, one word more.
    words: MaybeUninit<[*const (); 2]>,
    key: TypeKey,
    borrow: PhantomData<&'a ()>,
}

impl<'a> Peek<'a> {
    /// Forgets the type of a reference.
    pub fn of<T: ?Sized>(value: &'a T) -> Self {
        const { assert!(size_of::<&T>() <= size_of::<[*const (); 2]>()) };
        let mut words = MaybeUninit::uninit();
        // SAFETY: `words` is large enough, as asserted, and aligned for a pointer.
        unsafe { *(&raw mut words as *mut &T) = value };
        Self { words, key: KeyOf::<T>::KEY, borrow: PhantomData }
    }

    /// # Safety
    /// `words` starts with the bytes of a reference, valid for `'a`, to the type of `key`.
    #[inline(always)]
    pub(super) unsafe fn from_words(words: MaybeUninit<[*const (); 2]>, key: TypeKey) -> Self {
        Self { words, key, borrow: PhantomData }
    }

    /// Gives the reference back. Panics if it is not to a `T`.
    ///
    /// # Safety
    /// The value has the lifetimes that `T` has. Or else the reference goes only to code that
    /// works whatever those lifetimes are, and that mixes none of them with another value's.
    pub(crate) unsafe fn cast<'r, T: ?Sized>(&self) -> &'r T
    where
        'a: 'r,
    {
        self.key.expect(KeyOf::<T>::KEY);
        // SAFETY: the key says that `words` holds a `&T`, and it is valid for all of `'a`.
        unsafe { *(&raw const self.words as *const &T) }
    }

    /// Where a sized value is. Unlike `cast`, it is compiled once. Panics if it has another key.
    pub(super) fn address(&self, key: TypeKey) -> *const () {
        self.key.expect(key);
        // SAFETY: every reference starts with a word that is not padding.
        unsafe { *(&raw const self.words as *const *const ()) }
    }

    /// The text, if the value is a `str`.
    pub(crate) fn as_str(&self) -> Option<&'a str> {
        // SAFETY: `str` has no lifetime.
        self.key.is(KeyOf::<str>::KEY).then(|| unsafe { self.cast::<str>() })
    }

    /// # Safety
    /// `how` is true of the value's type.
    pub(crate) unsafe fn bytes(self, how: Bytewise) -> Bytes<'a> {
        // SAFETY: `words` holds a reference to the value that is valid for `'a`.
        unsafe { Bytes::behind(&raw const self.words as *const (), how) }
    }

    /// Gives a `part` the lifetime of this value. It serves where `T: 'a` cannot be said.
    ///
    /// # Safety
    /// `part` was borrowed from this value.
    pub(crate) unsafe fn within(&self, part: Peek<'_>) -> Self {
        Self { words: part.words, key: part.key, borrow: PhantomData }
    }

    /// Goes from a `T` to something that it lends. Panics if the value is not a `T`.
    ///
    /// # Safety
    /// As for `cast`.
    pub(crate) unsafe fn map<T: ?Sized, U: ?Sized>(self, part: fn(&T) -> &U) -> Self {
        // SAFETY: the signature of `part` says that its result is borrowed from its argument.
        unsafe { self.within(Peek::of(part(self.cast()))) }
    }

    #[inline(always)]
    pub(crate) fn key(self) -> TypeKey {
        self.key
    }
}
