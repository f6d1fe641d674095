//! Compares numbers and strings by their bytes.
//!
//! Most arguments are such. Tests build without optimization, where going through a type's own
//! `PartialEq` by a function pointer costs several times as much.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::marker::PhantomData;

unsafe extern "C" {
    // `core` needs this function too, so every target has it.
    fn memcmp(left: *const c_void, right: *const c_void, length: usize) -> c_int;
}

/// Where a value keeps its bytes, if its type is one of std's whose values are equal just when
/// those are.
#[derive(Clone, Copy)]
pub enum Bytewise {
    /// The type is not such.
    No,
    /// An integer, a `bool` or a `char`, of this size.
    Scalar(u8),
    /// A `str`.
    Str,
    /// A `String`.
    String,
}

/// A `&'a [u8]` that is made and compared with no call into std.
#[derive(Clone, Copy)]
pub(crate) struct Bytes<'a> {
    start: *const u8,
    length: usize,
    borrow: PhantomData<&'a [u8]>,
}

impl<'a> Bytes<'a> {
    #[inline(always)]
    pub(crate) fn of(bytes: &'a [u8]) -> Self {
        Self { start: bytes as *const [u8] as *const u8, length: bytes.len(), borrow: PhantomData }
    }

    /// # Safety
    /// `start` points to a scalar of this size that lasts for `'a`. It has no padding, so all its
    /// bytes can be read.
    #[inline(always)]
    pub(super) unsafe fn of_scalar(start: *const u8, size: u8) -> Self {
        Self { start, length: size as usize, borrow: PhantomData }
    }

    /// # Safety
    /// `reference` points to a `&'a T`, and `how` is true of `T`.
    pub(super) unsafe fn behind(reference: *const (), how: Bytewise) -> Self {
        // SAFETY: the caller's promise.
        unsafe {
            match how {
                Bytewise::Scalar(size) => Self::of_scalar(*(reference as *const *const u8), size),
                Bytewise::Str => Self::of((*(reference as *const &str)).as_bytes()),
                Bytewise::String => Self::of((*(reference as *const &String)).as_bytes()),
                Bytewise::No => unreachable!("the type is not compared by its bytes"),
            }
        }
    }

    #[inline(always)]
    pub(crate) fn equals(self, other: Bytes<'_>) -> bool {
        // SAFETY: each has that many bytes, which is more than none.
        self.length == other.length
            && (self.length == 0
                || unsafe { memcmp(self.start as _, other.start as _, self.length) == 0 })
    }

    pub(crate) fn as_slice(self) -> &'a [u8] {
        // SAFETY: it was made from that many bytes, which are borrowed for `'a`.
        unsafe { std::slice::from_raw_parts(self.start, self.length) }
    }
}
