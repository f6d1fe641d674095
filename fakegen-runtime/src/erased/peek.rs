//! A shared reference to a value of any type, sized or not.

use std::marker::PhantomData;
use std::mem::MaybeUninit;

use super::TypeKey;
use super::key::KeyOf;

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
    pub fn get<T: ?Sized>(&self) -> &T {
        self.key.expect(KeyOf::<T>::KEY);
        // SAFETY: the key says that `words` holds a `&T`, and it is valid for all of `'a`.
        unsafe { *(&raw const self.words as *const &T) }
    }

    /// Goes from a `T` to something that it lends.
    pub(crate) fn map<T: ?Sized, U: ?Sized>(self, part: fn(&T) -> &U) -> Self {
        self.within(Peek::of(part(self.get())))
    }

    /// Gives a `part` that was borrowed from this value the lifetime of this value.
    pub(crate) fn within(&self, part: Peek<'_>) -> Self {
        Self { words: part.words, key: part.key, borrow: PhantomData }
    }

    pub(crate) fn key(self) -> TypeKey {
        self.key
    }
}
