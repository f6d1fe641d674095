//! An owned value of any type.

use std::alloc::{self, Layout};
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::mem::{self, ManuallyDrop, MaybeUninit};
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
///
/// All that it borrows lasts for `'a`. It is neither `Send` nor `Sync`.
#[repr(C)]
pub(crate) struct Value<'a> {
    room: UnsafeCell<Room>,
    kind: Option<&'static Kind>,
    borrow: PhantomData<&'a ()>,
}

/// A value as generated code makes it: with no lifetime, and `Send` whatever its type.
///
/// Nothing can be done with one but to vouch for it, which gives a `Value`.
#[repr(transparent)]
pub struct Unchecked(Value<'static>);

// SAFETY: whoever makes one promises that it goes only where its contents may.
unsafe impl Send for Unchecked {}
// SAFETY: a shared reference to one gives no access.
unsafe impl Sync for Unchecked {}

impl Unchecked {
    #[allow(clippy::declare_interior_mutable_const, reason = "only ever an initial value")]
    pub(crate) const EMPTY: Self = Self(Value::EMPTY);

    /// # Safety
    /// The result is dropped or vouched for while a `T` could still be used, and on a thread to
    /// which a `T` could go.
    pub(crate) unsafe fn new<T>(value: T) -> Self {
        let value = Forgotten { value: ManuallyDrop::new(value) };
        // SAFETY: a room holds any bytes, and these are a `T` that is not dropped here.
        let room = unsafe {
            if const { KindOf::<T>::KIND.is_inline } {
                value.room
            } else {
                to_heap(&raw const value as *const u8, KindOf::<T>::KIND)
            }
        };
        Self(Value {
            room: UnsafeCell::new(room),
            kind: Some(KindOf::<T>::KIND),
            borrow: PhantomData,
        })
    }

    /// # Safety
    /// All that the value borrows lasts for `'a`.
    #[inline(always)]
    pub(crate) unsafe fn vouch<'a>(self) -> Value<'a> {
        self.0
    }

    /// # Safety
    /// All that the values borrow lasts for `'a`. Whatever is put in the place of one is dropped
    /// within `'a`.
    #[inline(always)]
    pub(crate) unsafe fn vouch_all<'s, 'a>(values: &'s mut [Self]) -> &'s mut [Value<'a>] {
        // SAFETY: this type is transparent around a `Value`, and the caller answers for `'a`.
        unsafe { &mut *(values as *mut [Self] as *mut [Value<'a>]) }
    }
}

impl Value<'static> {
    /// Forgets the type of a value that borrows nothing.
    pub(crate) fn of<T: 'static>(value: T) -> Self {
        // SAFETY: it borrows nothing, and is vouched for at once.
        unsafe { Unchecked::new(value).vouch() }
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
        // SAFETY: it is vouched for at once, on the caller's word.
        unsafe { Unchecked::new(value).vouch() }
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
        let mut value = Forgotten::<T> { room: self.release(KeyOf::<T>::KEY) };
        // SAFETY: `release` checked the type, and gave up the `T` in the room or on the heap.
        // Nothing between that and the return can panic.
        unsafe {
            if const { !KindOf::<T>::KIND.is_inline } {
                from_heap(value.room, &raw mut value as *mut u8, KindOf::<T>::KIND);
            }
            ManuallyDrop::into_inner(value.value)
        }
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
            let room = value.release(kind.key);
            // SAFETY: the value is of this kind and has been given up, and its place is within the
            // array. An address is valid for no bytes whenever it is not null.
            unsafe {
                let place = start.add(at * size);
                match kind.is_inline {
                    true => ptr::copy_nonoverlapping(&raw const room as *const u8, place, size),
                    false => from_heap(room, place, kind),
                }
            }
        }
        start
    }

    fn release(&mut self, key: TypeKey) -> Room {
        self.kind().key.expect(key);
        self.kind = None;
        *self.room.get_mut()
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
        // `to_heap` allocated it with this layout.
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

/// A `T` that is never dropped, or the bytes of a room.
#[repr(C)]
union Forgotten<T> {
    value: ManuallyDrop<T>,
    room: Room,
}

/// # Safety
/// `bytes` points to a value of `kind`, which this takes over.
unsafe fn to_heap(bytes: *const u8, kind: &Kind) -> Room {
    let heap = allocate(heap_layout(kind));
    // SAFETY: that memory is fresh, and fits the value.
    unsafe { ptr::copy_nonoverlapping(bytes, heap, kind.layout.size()) };
    Room::new([heap as *const (); 3])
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

/// # Safety
/// `room` is from `to_heap` for this `kind`, and `place` can be written with such a value.
unsafe fn from_heap(room: Room, place: *mut u8, kind: &Kind) {
    // SAFETY: the value is moved before its memory is freed, with the layout that it has.
    unsafe {
        let heap = room.assume_init()[0] as *mut u8;
        ptr::copy_nonoverlapping(heap, place, kind.layout.size());
        alloc::dealloc(heap, heap_layout(kind));
    }
}

/// An over-aligned type of no size still needs an address.
fn heap_layout(kind: &Kind) -> Layout {
    match kind.layout.size() {
        0 => Layout::from_size_align(1, kind.layout.align()).expect("one byte fits any alignment"),
        _ => kind.layout,
    }
}
