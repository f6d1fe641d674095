//! An owned value of any type.

use std::alloc::{self, Layout};
use std::borrow::{Borrow, BorrowMut};
use std::cell::UnsafeCell;
use std::ffi::c_void;
use std::mem::{self, ManuallyDrop, MaybeUninit};
use std::ptr;

use super::key::KeyOf;
use super::sharing::{Holder, Turn};
use super::{OtherThread, Peek, Sharing, TypeKey};

/// Room for a `String` or a `Vec`. What does not fit is on the heap, and this holds its address.
type Room = MaybeUninit<[*const (); 3]>;

unsafe extern "C" {
    /// Core needs this on every target. Without optimization, the checks of
    /// `ptr::copy_nonoverlapping` cost ten times the copy.
    fn memcpy(to: *mut c_void, from: *const c_void, size: usize) -> *mut c_void;
}

struct Kind {
    key: TypeKey,
    layout: Layout,
    is_inline: bool,
    drop: Option<unsafe fn(*mut u8)>,
}

struct KindOf<T>(T);

impl<T> KindOf<T> {
    const KIND: &'static Kind = &Kind {
        key: KeyOf::<T>::KEY,
        layout: Layout::new::<T>(),
        is_inline: size_of::<T>() <= size_of::<Room>() && align_of::<T>() <= align_of::<Room>(),
        drop: if mem::needs_drop::<T>() {
            // SAFETY: `*mut T` and `*mut u8` are ABI-compatible, as `T` is sized.
            Some(unsafe {
                mem::transmute::<unsafe fn(*mut T), unsafe fn(*mut u8)>(ptr::drop_in_place::<T>)
            })
        } else {
            None
        },
    };
}

/// A value that has forgotten its type, or nothing once it has been taken.
pub struct Value {
    room: UnsafeCell<Room>,
    kind: Option<&'static Kind>,
    sharing: Sharing,
    holder: Holder,
}

// SAFETY: see "Threads" in this module's documentation. Every way to a bound value's contents,
// its drop included, checks `sharing` and `holder`.
unsafe impl Send for Value {}
// SAFETY: as above.
unsafe impl Sync for Value {}

/// Forgets the type of an argument, of a result, or of what a recipe has built.
pub fn erase<T>(value: T) -> Value {
    let value = Forgotten { value: ManuallyDrop::new(value) };
    // SAFETY: a room holds any bytes, and these are a `T` that is not dropped here.
    let room = if const { KindOf::<T>::KIND.is_inline } {
        unsafe { value.room }
    } else {
        unsafe { Value::to_heap(&raw const value as *const u8, KindOf::<T>::KIND) }
    };
    Value::with(room, Some(KindOf::<T>::KIND))
}

impl Value {
    #[inline(always)]
    pub(crate) const fn empty() -> Self {
        Self::with(MaybeUninit::uninit(), None)
    }

    const fn with(room: Room, kind: Option<&'static Kind>) -> Self {
        Self { room: UnsafeCell::new(room), kind, sharing: Sharing::Free, holder: Holder::NOBODY }
    }

    /// # Safety
    /// `bytes` points to a value of `kind`, which this takes over.
    unsafe fn to_heap(bytes: *const u8, kind: &Kind) -> Room {
        let layout = heap_layout(kind);
        // SAFETY: the layout's size is not zero, and what it allocates is fresh and fits the value.
        unsafe {
            let heap = alloc::alloc(layout);
            if heap.is_null() {
                alloc::handle_alloc_error(layout);
            }
            memcpy(heap as *mut c_void, bytes as *const c_void, kind.layout.size());
            let heap = heap as *const ();
            Room::new([heap, heap, heap])
        }
    }

    #[inline(always)]
    fn address(&self, kind: &Kind) -> *mut u8 {
        let room = self.room.get() as *mut u8;
        // SAFETY: the room of a value that is not inline holds its address.
        if kind.is_inline { room } else { unsafe { *(room as *mut *mut u8) } }
    }

    #[inline(always)]
    fn kind(&self) -> &'static Kind {
        match self.kind {
            Some(kind) => kind,
            None => panic!("A fake used a value that it had given away."),
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.kind.is_none()
    }

    pub(crate) fn key(&self) -> TypeKey {
        self.kind().key
    }

    /// Readies a value to outlive its call. `sharing` must be true of its type.
    pub(crate) fn bind(&mut self, sharing: Sharing) {
        if !self.is_here() {
            self.wrong_thread();
        }
        self.sharing = sharing;
        if let Sharing::OneThread = sharing {
            self.holder.settle();
        }
    }

    /// The value after `bind`.
    #[inline(always)]
    pub(crate) fn bound(mut self, sharing: Sharing) -> Self {
        self.bind(sharing);
        self
    }

    /// Moves the value out, and leaves this empty.
    #[inline(always)]
    pub(crate) fn detach(&mut self) -> Self {
        mem::replace(self, Self::empty())
    }

    /// Gives the value back, and leaves this empty. Panics if it is not a `T`.
    pub(crate) fn take<T>(&mut self) -> T {
        let mut value = Forgotten::<T> { room: self.release(KeyOf::<T>::KEY) };
        // SAFETY: `release` checked the type, and gave up the `T` in the room or on the heap.
        unsafe {
            if const { !KindOf::<T>::KIND.is_inline } {
                Self::from_heap(value.room, &raw mut value as *mut u8, KindOf::<T>::KIND);
            }
            ManuallyDrop::into_inner(value.value)
        }
    }

    /// Gives up the value, which must be of the type of `key`.
    fn release(&mut self, key: TypeKey) -> Room {
        self.kind().key.expect(key);
        if !self.is_here() {
            self.wrong_thread();
        }
        self.kind = None;
        *self.room.get_mut()
    }

    /// # Safety
    /// `room` is from `to_heap` for this `kind`, and `place` can be written with such a value.
    unsafe fn from_heap(room: Room, place: *mut u8, kind: &Kind) {
        // SAFETY: the value is moved before its memory is freed, with the layout that it has.
        unsafe {
            let heap = room.assume_init()[0] as *mut u8;
            memcpy(place as *mut c_void, heap as *const c_void, kind.layout.size());
            alloc::dealloc(heap, heap_layout(kind));
        }
    }

    /// Whether this thread may own the value.
    #[inline(always)]
    fn is_here(&self) -> bool {
        !matches!(self.sharing, Sharing::OneThread) || self.holder.is_this_thread()
    }

    /// # Safety
    /// The value of `kind` has been moved or dropped, and is not freed twice.
    #[inline(always)]
    unsafe fn free(&self, kind: &Kind) {
        if !kind.is_inline {
            // SAFETY: `to_heap` allocated it with this layout.
            unsafe { alloc::dealloc(self.address(kind), heap_layout(kind)) };
        }
    }

    /// Looks at a value that this thread needs no turn for: one that is unbound or `Sync`.
    #[inline(always)]
    pub(crate) fn peek(&self) -> Peek<'_> {
        assert!(matches!(self.sharing, Sharing::Free) || self.holder.is_this_thread());
        let kind = self.kind();
        let address = self.address(kind) as *const ();
        let words = MaybeUninit::new([address, address]);
        // SAFETY: that is the address of a sized value of this key, which `self` keeps alive.
        unsafe { Peek::from_words(words, kind.key) }
    }

    /// Looks at what the value refers to. The value must be a `&T` or `&mut T`, for `T` of `key`.
    #[inline(always)]
    pub(crate) fn peek_behind(&self, key: TypeKey) -> Peek<'_> {
        assert!(matches!(self.kind(), Kind { is_inline: true, drop: None, .. }));
        // SAFETY: the generator derives `key` and the argument from one parameter type.
        unsafe { Peek::from_words(*(self.room.get() as *const _), key) }
    }

    /// A second `&T` or `&mut T` like this one. The two must not be in use at once.
    pub(crate) fn reborrow(&self) -> Self {
        assert!(matches!(self.kind(), Kind { is_inline: true, drop: None, .. }));
        // SAFETY: nothing writes to the room of a reference, and it owns nothing.
        Self::with(unsafe { *self.room.get() }, self.kind)
    }

    /// Looks at a bound value, in this thread's turn.
    #[inline(always)]
    pub(crate) fn read<R>(&self, look: impl FnOnce(Peek<'_>) -> R) -> Result<R, OtherThread> {
        if let Sharing::Free = self.sharing {
            return Ok(look(self.peek()));
        }
        let _turn = self.holder.enter()?;
        Ok(look(self.peek()))
    }

    /// What `make` makes of a bound value. Panics if the value is another thread's.
    #[inline(always)]
    pub(crate) fn derive(&self, make: fn(Peek<'_>) -> Self) -> Self {
        let _turn = self.turn();
        make(self.peek())
    }

    /// Lets this thread peek at a bound value. Panics if the value is another thread's.
    #[inline(always)]
    pub(crate) fn turn(&self) -> Turn<'_> {
        if let Sharing::Free = self.sharing {
            return Turn::NEEDLESS;
        }
        let Ok(turn) = self.holder.enter() else { self.wrong_thread() };
        turn
    }

    /// Lends a `T` from the value, an `O`. The caller must keep `self` alive and in place for
    /// `'a`. A value that is not `Sync` stays with the first thread that borrows it.
    pub(crate) fn lend_as<'a, O: Borrow<T>, T: ?Sized>(&self) -> &'a T {
        // SAFETY: `address_for_good` checks type and thread, and the caller keeps it alive.
        unsafe {
            &*ptr::from_ref(O::borrow(&*(self.address_for_good(KeyOf::<O>::KEY) as *const O)))
        }
    }

    /// As `lend_as`. The caller must also have the only way to the value for `'a`.
    pub(crate) fn lend_mut_as<'a, O: BorrowMut<T>, T: ?Sized>(&self) -> &'a mut T {
        let kind = self.kind();
        kind.key.expect(KeyOf::<O>::KEY);
        if !self.is_here() {
            self.wrong_thread();
        }
        // SAFETY: as in `lend_as`; the value is in an `UnsafeCell` or on the heap.
        unsafe { &mut *ptr::from_mut(O::borrow_mut(&mut *(self.address(kind) as *mut O))) }
    }

    fn address_for_good(&self, key: TypeKey) -> *mut u8 {
        let kind = self.kind();
        kind.key.expect(key);
        if !matches!(self.sharing, Sharing::Free) {
            let _turn = self.turn();
            self.holder.settle();
        }
        self.address(kind)
    }

    #[cold]
    fn wrong_thread(&self) -> ! {
        panic!(
            "A fake holds a `{}` that belongs to another thread, as the type is not known to be \
             `Send + Sync`.\nMake the value where it is needed, with `returns_lazily`. If it is \
             `Send` and stands for a type parameter, name it in the setting `types` or in \
             `register_type!`.",
            self.key().name()
        )
    }
}

/// A `T` that is never dropped, or the bytes of a room.
#[repr(C)]
union Forgotten<T> {
    value: ManuallyDrop<T>,
    room: Room,
}

/// An over-aligned type of no size still needs an address.
fn heap_layout(kind: &Kind) -> Layout {
    match kind.layout.size() {
        0 => Layout::from_size_align(1, kind.layout.align()).expect("one byte fits any alignment"),
        _ => kind.layout,
    }
}

impl Drop for Value {
    fn drop(&mut self) {
        let Some(kind) = self.kind else { return };
        // Dropping a value that is not `Send` on another thread is unsound; leaking it is not.
        if let (Some(drop), true) = (kind.drop, self.is_here()) {
            // SAFETY: the value is of this kind, is whole, and is not used again.
            unsafe { drop(self.address(kind)) };
        }
        // SAFETY: this is the value's end.
        unsafe { self.free(kind) };
    }
}
