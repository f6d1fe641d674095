//! The types of std whose equal values cannot be told apart.

use std::ffi::{OsStr, OsString};
use std::time::Duration;

/// One value of such a type can stand for all that equal it. Floats are not among them, since
/// `0.0 == -0.0`, nor are paths, since `a/b` equals `a//b`.
pub trait Plain: PartialEq {}

macro_rules! plain {
    ($($ty:ty),*) => {$(impl Plain for $ty {})*};
}

plain!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
plain!((), bool, char, str, String, OsStr, OsString, Duration);

impl<T: ?Sized + Plain> Plain for &T {}
impl<T: ?Sized + Plain> Plain for Box<T> {}
impl<T: Plain> Plain for Option<T> {}
impl<T: Plain> Plain for Vec<T> {}
impl<T: Plain> Plain for [T] {}
impl<T: Plain, const N: usize> Plain for [T; N] {}
impl<A: Plain, B: Plain> Plain for (A, B) {}
impl<A: Plain, B: Plain, C: Plain> Plain for (A, B, C) {}
