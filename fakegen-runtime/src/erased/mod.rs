//! Values without their types.
//!
//! One engine that is not generic serves every method, which is what keeps fakes quick to compile.
//! The types here forget what a value is, and keep what the compiler needs to hold the engine to
//! its rules:
//!
//! | Rule | What holds it |
//! | --- | --- |
//! | A value comes back as its own type | Every way out compares a [`TypeKey`] |
//! | An argument does not outlive its call | A [`Value`] and a [`Peek`] have a lifetime |
//! | A value stays on a thread where it may be | Neither is `Send`. A [`Confined`] checks each use |
//! | What a fake lends outlives the borrow | It is borrowed from an [`Arena`] |
//!
//! A key is blind to lifetimes, so no check can tell an `Excerpt<'static>` from an `Excerpt<'_>`.
//! Each function that names a value's type is therefore `unsafe`, and its caller says why the
//! lifetimes fit.

mod arena;
mod bytes;
mod confined;
mod function;
mod future;
mod key;
mod operations;
mod peek;
mod sharing;
mod unchecked;
mod value;
mod veil;

pub(crate) use arena::Arena;
pub(crate) use bytes::Bytes;
pub use bytes::Bytewise;
pub(crate) use confined::{Confined, Owns, Stored};
pub(crate) use function::AnyFunction;
pub(crate) use future::Later;
pub use key::TypeKey;
pub(crate) use key::{KeyIndex, KeyOf};
pub(crate) use operations::View;
pub use operations::{Cloner, Copier, Equality, Hashing, Printer};
pub use peek::Peek;
pub use sharing::Sharing;
pub(crate) use sharing::{OtherThread, ThreadToken};
pub use unchecked::Unchecked;
pub(crate) use value::Value;
pub(crate) use veil::veil;
