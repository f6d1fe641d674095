//! A value that any thread may hold, and only the right ones may use.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::panic::{RefUnwindSafe, UnwindSafe};

use super::key::KeyOf;
use super::sharing::{Holder, Turn};
use super::{Bytes, Bytewise, Cloner, OtherThread, Peek, Sharing, TypeKey, Value};

/// A [`Value`] that is `Send + Sync`, because each use of it checks the thread.
pub(crate) struct Confined<'a> {
    value: Value<'a>,
    sharing: Sharing,
    holder: Holder,
}

/// What a fake goes on holding after a call. It borrows nothing.
pub(crate) type Stored = Confined<'static>;

// SAFETY: `sharing` is true of the value's type, and every way to the value, its drop included,
// checks `sharing` and `holder`.
unsafe impl Send for Confined<'_> {}
// SAFETY: as above.
unsafe impl Sync for Confined<'_> {}

impl<'a> Value<'a> {
    /// Ties the value to this thread.
    pub(crate) fn confine_here(self) -> Confined<'a> {
        // SAFETY: that much is true of every type.
        unsafe { self.confine(Sharing::OneThread) }
    }

    /// # Safety
    /// The value's type allows this much sharing.
    #[inline(always)]
    pub(crate) unsafe fn confine(self, sharing: Sharing) -> Confined<'a> {
        let holder = Holder::NOBODY;
        if let Sharing::OneThread = sharing {
            holder.settle();
        }
        Confined { value: self, sharing, holder }
    }
}

impl Stored {
    pub(crate) fn shared<T: Send + Sync + 'static>(value: T) -> Self {
        // SAFETY: the bounds say so.
        unsafe { Value::of(value).confine(Sharing::Free) }
    }

    /// A clone. Panics if the value is not a `T`, or is another thread's.
    #[track_caller]
    pub(crate) fn clone_as<T: Clone + 'static>(&self) -> Value<'static> {
        // SAFETY: the cloner meets only this value, which like `T` has no lifetime but `'static`.
        self.derive(unsafe { Cloner::of::<T>() })
    }

    /// What `cloner` makes of the value. Panics if the value is another thread's.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn derive(&self, cloner: Cloner) -> Value<'static> {
        let _turn = self.turn();
        // SAFETY: a clone borrows only what its original does, which is nothing.
        unsafe { cloner.run(self.value.peek()).outlive() }
    }
}

impl<'a> Confined<'a> {
    pub(crate) fn key(&self) -> TypeKey {
        self.value.key()
    }

    /// Whether this thread may own the value.
    #[inline(always)]
    fn is_here(&self) -> bool {
        !matches!(self.sharing, Sharing::OneThread) || self.holder.is_this_thread()
    }

    /// Gives the value to this thread. Panics if it is another's.
    #[track_caller]
    pub(crate) fn release(mut self) -> Value<'a> {
        self.take()
    }

    /// As `release`, and leaves this empty.
    #[track_caller]
    pub(crate) fn take(&mut self) -> Value<'a> {
        if !self.is_here() {
            self.wrong_thread();
        }
        self.value.detach()
    }

    /// Looks at the value, in this thread's turn.
    #[inline(always)]
    pub(crate) fn read<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> Result<R, OtherThread> {
        if let Sharing::Free = self.sharing {
            return Ok(look(self.value.peek()));
        }
        let _turn = self.holder.enter()?;
        Ok(look(self.value.peek()))
    }

    /// Looks at a value that every thread may look at.
    #[inline(always)]
    pub(crate) fn peek_if_free(&self) -> Option<Peek<'_>> {
        if let Sharing::Free = self.sharing { Some(self.value.peek()) } else { None }
    }

    /// The bytes of a value that is the type of `key` or, for a `str`, its owned form.
    ///
    /// # Safety
    /// `how` is true of the type of `key`.
    #[inline(always)]
    pub(crate) unsafe fn bytes(&self, key: TypeKey, how: Bytewise) -> Bytes<'_> {
        // SAFETY: the type is checked, and each type that has such bytes is `Sync`.
        unsafe {
            match how {
                Bytewise::Str => self.value.bytes(KeyOf::<String>::KEY, Bytewise::String),
                _ => self.value.bytes(key, how),
            }
        }
    }

    #[inline(always)]
    #[track_caller]
    fn turn(&self) -> Turn<'_> {
        if let Sharing::Free = self.sharing {
            return Turn::NEEDLESS;
        }
        let Ok(turn) = self.holder.enter() else { self.wrong_thread() };
        turn
    }

    /// Looks at the value for as long as it is borrowed. One that is not `Sync` stays with the
    /// first thread that does so. Panics if the value is another thread's.
    #[track_caller]
    pub(crate) fn lend(&self) -> Peek<'_> {
        if !matches!(self.sharing, Sharing::Free) {
            let _turn = self.turn();
            self.holder.settle();
        }
        self.value.peek()
    }

    /// The value, to change. Panics if it is not a `T`, or is another thread's.
    ///
    /// # Safety
    /// The value can be used with the lifetimes that `T` has, and whatever is written to it
    /// borrows only what lasts until it is next used or dropped.
    #[track_caller]
    pub(crate) unsafe fn lend_mut<T>(&mut self) -> &mut T {
        let address = self.address_to_change(KeyOf::<T>::KEY);
        // SAFETY: type and thread are checked, and `self` is borrowed uniquely.
        unsafe { &mut *(address as *mut T) }
    }

    #[track_caller]
    fn address_to_change(&mut self, key: TypeKey) -> *mut u8 {
        self.key().expect(key);
        if !self.is_here() {
            self.wrong_thread();
        }
        self.value.address()
    }

    #[cold]
    #[track_caller]
    pub(crate) fn wrong_thread(&self) -> ! {
        panic!(
            "A fake holds a `{}` that belongs to another thread, as the type is not known to be \
             `Send + Sync`.\nMake the value where it is needed, with `returns_lazily`. If it is \
             `Send` and stands for a type parameter, name it in the setting `types` or in \
             `register_type!`.",
            self.key().name()
        )
    }
}

impl Drop for Confined<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        // Dropping a value that is not `Send` on another thread is unsound; leaking it is not.
        if !self.is_here() {
            self.value.forget();
        }
    }
}

/// Tells the drop check that a type may drop a `T` which it holds in a [`Confined`].
///
/// Unlike a bare `PhantomData<T>`, it takes away no auto trait.
pub(crate) struct Owns<T>(PhantomData<T>);

impl<T> Owns<T> {
    pub(crate) const MARK: Self = Self(PhantomData);
}

// SAFETY: it holds nothing, as the assertion below checks, so nothing goes to another thread.
unsafe impl<T> Send for Owns<T> {}
// SAFETY: as above.
unsafe impl<T> Sync for Owns<T> {}
impl<T> Unpin for Owns<T> {}
impl<T> UnwindSafe for Owns<T> {}
impl<T> RefUnwindSafe for Owns<T> {}
const _: () = assert!(size_of::<Owns<u8>>() == 0);
