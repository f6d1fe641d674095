//! The types of std whose equal values cannot be told apart.

use std::ffi::{OsStr, OsString};
use std::time::Duration;

use crate::erased::{Bytewise, Equality};

/// One value of such a type can stand for all that equal it. Floats are not among them, since
/// `0.0 == -0.0`, nor are paths, since `a/b` equals `a//b`.
pub trait Plain: PartialEq {
    /// Unsafe code relies on this being true. No other crate can name the trait.
    const BYTEWISE: Bytewise = Bytewise::No;
}

/// The answer to whether a type is [`Plain`].
#[derive(Clone, Copy)]
pub struct Sameness {
    pub(super) equality: Option<Equality>,
    pub(super) bytewise: Bytewise,
}

macro_rules! plain {
    ($($ty:ty),* => $bytewise:expr) => {$(
        impl Plain for $ty {
            const BYTEWISE: Bytewise = $bytewise;
        }
    )*};
}

plain!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, bool, char
    => Bytewise::Scalar(size_of::<Self>() as u8));
plain!(str => Bytewise::Str);
plain!(String => Bytewise::String);
plain!((), u128, i128, OsStr, OsString, Duration => Bytewise::No);

impl<T: ?Sized + Plain> Plain for &T {}
impl<T: ?Sized + Plain> Plain for Box<T> {}
impl<T: Plain> Plain for Option<T> {}
impl<T: Plain> Plain for Vec<T> {}
impl<T: Plain> Plain for [T] {}
impl<T: Plain, const N: usize> Plain for [T; N] {}
impl<A: Plain, B: Plain> Plain for (A, B) {}
impl<A: Plain, B: Plain, C: Plain> Plain for (A, B, C) {}
