//! An owned value of any type.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::mem::{self, MaybeUninit};
use std::ptr;

use super::key::KeyOf;
use super::{Bytes, Bytewise, Peek, TypeKey};

/// Room for a `String` or a `Vec`. What does not fit is on the heap, and this holds its address.
type Room = MaybeUninit<[*const (); 3]>;

struct Kind {
    key: TypeKey,
    layout: Layout,
    is_inline: bool,
    drop: Option<unsafe fn(*mut u8)>,
}

struct KindOf<T>(T);

impl<T> KindOf<T> {
    const KIND: &'static Kind = &Kind::new(
        KeyOf::<T>::KEY,
        (size_of::<T>(), align_of::<T>()),
        if mem::needs_drop::<T>() {
            // SAFETY: `*mut T` and `*mut u8` are ABI-compatible, as `T` is sized.
            Some(unsafe {
                mem::transmute::<unsafe fn(*mut T), unsafe fn(*mut u8)>(ptr::drop_in_place::<T>)
            })
        } else {
            None
        },
    );
}

impl Kind {
    const fn new(
        key: TypeKey,
        (size, align): (usize, usize),
        drop: Option<unsafe fn(*mut u8)>,
    ) -> Self {
        let Ok(layout) = Layout::from_size_align(size, align) else { unreachable!() };
        let is_inline = size <= size_of::<Room>() && align <= align_of::<Room>();
        Self { key, layout, is_inline, drop }
    }
}

/// A value that has forgotten its type, or nothing once it has been taken.
///
/// All that it borrows lasts for `'a`. It is neither `Send` nor `Sync`.
#[repr(C)]
pub(crate) struct Value<'a> {
    room: UnsafeCell<Room>,
    kind: Option<&'static Kind>,
    borrow: PhantomData<&'a ()>,
}

impl Value<'static> {
    /// Forgets the type of a value that borrows nothing.
    pub(crate) fn of<T: 'static>(value: T) -> Self {
        // SAFETY: it borrows nothing.
        unsafe { Self::erase(value) }
    }

    /// Gives the value back. Panics if it is not a `T`.
    pub(crate) fn downcast<T: 'static>(mut self) -> T {
        // SAFETY: neither the value nor `T` has a lifetime but `'static`.
        unsafe { self.take() }
    }
}

impl<'a> Value<'a> {
    #[allow(clippy::declare_interior_mutable_const, reason = "only ever an initial value")]
    pub(crate) const EMPTY: Self = Self::with(MaybeUninit::uninit(), None);

    #[inline(always)]
    const fn with(room: Room, kind: Option<&'static Kind>) -> Self {
        Self { room: UnsafeCell::new(room), kind, borrow: PhantomData }
    }

    /// # Safety
    /// All that the value borrows lasts for `'a`.
    pub(crate) unsafe fn erase<T>(value: T) -> Self {
        let mut made = Value::EMPTY;
        // SAFETY: the place fits a `T`, and is written at once.
        unsafe { ptr::write(made.make_room(KindOf::<T>::KIND) as *mut T, value) };
        made
    }

    /// # Safety
    /// All that the value borrows lasts for `'b`.
    #[inline(always)]
    pub(crate) unsafe fn outlive<'b>(self) -> Value<'b> {
        // SAFETY: the types differ only in a marker.
        unsafe { mem::transmute(self) }
    }

    #[inline(always)]
    pub(super) fn address(&self) -> *mut u8 {
        let room = self.room.get() as *mut u8;
        // SAFETY: the room of a value that is not inline holds its address.
        if self.kind().is_inline { room } else { unsafe { *(room as *mut *mut u8) } }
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

    #[inline(always)]
    pub(crate) fn key(&self) -> TypeKey {
        self.kind().key
    }

    /// Moves the value out, and leaves this empty.
    #[inline(always)]
    pub(crate) fn detach(&mut self) -> Self {
        let moved = Self { room: UnsafeCell::new(*self.room.get_mut()), ..*self };
        self.kind = None;
        moved
    }

    /// Gives the value back, and leaves this empty. Panics if it is not a `T`.
    ///
    /// # Safety
    /// The value can be used with the lifetimes that `T` has.
    pub(crate) unsafe fn take<T>(&mut self) -> T {
        // SAFETY: `give_up` checks the type, and its result keeps the memory until after the read.
        unsafe { ptr::read(self.give_up(KeyOf::<T>::KEY).address as *const T) }
    }

    /// Gives back some values, and leaves each empty. Panics if one is not a `T`.
    ///
    /// Pushing them one by one would have the compiler make four functions of std for each `T`.
    ///
    /// # Safety
    /// Each value can be used with the lifetimes that `T` has.
    pub(crate) unsafe fn take_all<T>(values: &mut [Self]) -> Vec<T> {
        let start = Self::pack(values, KindOf::<T>::KIND);
        // SAFETY: `pack` gave up that many `T`s, in memory that the global allocator made for just
        // that array or, if it has no size, at an address that is aligned and not null.
        unsafe { Vec::from_raw_parts(start as *mut T, values.len(), values.len()) }
    }

    /// Moves values of one kind into a new array.
    fn pack(values: &mut [Self], kind: &Kind) -> *mut u8 {
        for value in &*values {
            value.key().expect(kind.key);
        }
        let (size, align) = (kind.layout.size(), kind.layout.align());
        let total = size.checked_mul(values.len()).expect("they are in memory");
        let layout = Layout::from_size_align(total, align).expect("they are in memory");
        let start = if total == 0 { ptr::without_provenance_mut(align) } else { allocate(layout) };
        for (at, value) in values.iter_mut().enumerate() {
            let given = value.give_up(kind.key);
            // SAFETY: the value is of this kind and has been given up, and its place is within the
            // array. An address is valid for no bytes whenever it is not null.
            unsafe { ptr::copy_nonoverlapping(given.address, start.add(at * size), size) };
        }
        start
    }

    /// Gives an empty value a kind, and says where its contents go.
    ///
    /// # Safety
    /// A value of that kind is written there before this is moved, used or dropped.
    unsafe fn make_room(&mut self, kind: &'static Kind) -> *mut u8 {
        if !kind.is_inline {
            *self.room.get_mut() = Room::new([allocate(heap_layout(kind)) as *const (); 3]);
        }
        self.kind = Some(kind);
        self.address()
    }

    /// Leaves this empty, for the caller to move the contents. Panics if they have another key.
    fn give_up(&mut self, key: TypeKey) -> GivenUp<'_> {
        let (kind, address) = (self.kind(), self.address());
        kind.key.expect(key);
        self.kind = None;
        GivenUp { address, kind, room: PhantomData }
    }

    /// Leaks the value, and leaves this empty.
    pub(super) fn forget(&mut self) {
        self.kind = None;
    }

    #[inline(always)]
    pub(crate) fn peek(&self) -> Peek<'_> {
        let address = self.address() as *const ();
        // SAFETY: that is the address of a sized value of this key, which `self` keeps alive.
        unsafe { Peek::from_words(MaybeUninit::new([address, address]), self.kind().key) }
    }

    /// Looks at what the value refers to.
    ///
    /// # Safety
    /// The value is a `&T` or a `&mut T`, for the `T` of `key`.
    #[inline(always)]
    pub(crate) unsafe fn peek_behind(&self, key: TypeKey) -> Peek<'_> {
        assert!(matches!(self.kind(), Kind { is_inline: true, drop: None, .. }));
        // SAFETY: the room starts with the reference, which lasts as long as `self` does.
        unsafe { Peek::from_words(*(self.room.get() as *const _), key) }
    }

    /// The value's bytes. Panics if it is not of the type of `key`.
    ///
    /// # Safety
    /// `how` is true of that type.
    #[inline(always)]
    pub(crate) unsafe fn bytes(&self, key: TypeKey, how: Bytewise) -> Bytes<'_> {
        let Some(Kind { key: own, is_inline: true, .. }) = self.kind else { not_bytewise() };
        own.expect(key);
        // SAFETY: the room holds a value of that type, which `self` keeps alive.
        unsafe {
            match how {
                Bytewise::Scalar(size) => Bytes::of_scalar(&raw const self.room as _, size),
                Bytewise::String => {
                    Bytes::of((*(&raw const self.room as *const String)).as_bytes())
                }
                Bytewise::Str | Bytewise::No => not_bytewise(),
            }
        }
    }

    /// The bytes of what the value refers to.
    ///
    /// # Safety
    /// The value is a `&T` or a `&mut T`, and `how` is true of `T`.
    #[inline(always)]
    pub(crate) unsafe fn bytes_behind(&self, how: Bytewise) -> Bytes<'_> {
        let Some(Kind { is_inline: true, drop: None, .. }) = self.kind else { not_bytewise() };
        // SAFETY: the room starts with the reference, which lasts as long as `self` does.
        unsafe { Bytes::behind(&raw const self.room as *const (), how) }
    }

    /// A second reference like this one, for as long as this is borrowed.
    ///
    /// # Safety
    /// The value is a `&T` or a `&mut T`. If the second, the result is used within its lifetime
    /// only, whatever lifetime the reference had.
    pub(crate) unsafe fn reborrow(&mut self) -> Value<'_> {
        assert!(matches!(self.kind(), Kind { is_inline: true, drop: None, .. }));
        Value::with(*self.room.get_mut(), self.kind)
    }
}

impl Drop for Value<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let Some(kind) = self.kind else { return };
        // SAFETY: the value is of this kind, is whole, and is not used again. If it is not inline,
        // `make_room` allocated it with this layout.
        unsafe {
            if let Some(drop) = kind.drop {
                drop(self.address());
            }
            if !kind.is_inline {
                alloc::dealloc(self.address(), heap_layout(kind));
            }
        }
    }
}

fn not_bytewise() -> ! {
    panic!("A fake's argument is not the number or the text that it expects. Regenerate the fakes.")
}

/// Where the contents of an emptied value still are. It frees their memory, but never drops them.
struct GivenUp<'a> {
    address: *mut u8,
    kind: &'static Kind,
    room: PhantomData<&'a mut Room>,
}

impl Drop for GivenUp<'_> {
    fn drop(&mut self) {
        if !self.kind.is_inline {
            // SAFETY: `make_room` allocated it with this layout, and the value has let go of it.
            unsafe { alloc::dealloc(self.address, heap_layout(self.kind)) };
        }
    }
}

fn allocate(layout: Layout) -> *mut u8 {
    assert!(layout.size() > 0);
    // SAFETY: its size is not zero.
    let heap = unsafe { alloc::alloc(layout) };
    if heap.is_null() {
        alloc::handle_alloc_error(layout);
    }
    heap
}

/// An over-aligned type of no size still needs an address.
fn heap_layout(kind: &Kind) -> Layout {
    match kind.layout.size() {
        0 => Layout::from_size_align(1, kind.layout.align()).expect("one byte fits any alignment"),
        _ => kind.layout,
    }
}
