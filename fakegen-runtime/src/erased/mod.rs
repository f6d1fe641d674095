//! Values without their types and lifetimes. All of the runtime's `unsafe` is in this folder.
//!
//! One engine that is not generic serves every method, which is what keeps fakes quick to compile.
//! Going in and out of it is checked in three ways.
//!
//! **Types** are checked here, on every way out, by [`TypeKey`].
//!
//! **Threads** are checked here too. A value that outlives its call is bound with the [`Sharing`]
//! that the compiler worked out for its type. Until then it stays on the caller's stack, or in a
//! future that holds the typed argument as well.
//!
//! **Lifetimes** cannot be checked at run time. The rest of the runtime and the generated code
//! keep these rules, and nothing else can reach this module but through the hidden `__v1`:
//!
//! 1. An argument that may borrow never outlives its call. The history holds a copy whose
//!    references point into storage of its own, or text (`calls::keeping`).
//! 2. A stub or a predicate is higher-ranked over every lifetime in its arguments
//!    (`rules::forms`), so it cannot keep one or return one that the signature does not allow.
//! 3. What a rule stores is `'static`. It, or a predicate, meets a type parameter that is not
//!    `'static` only when that type has no lifetime in it (`TypeKey::may_borrow`).
//! 4. What a fake lends lives in an `Arc` that the fake holds until its last clone is dropped
//!    (`calls::lending`).
//!
//! Three gaps are left. A formatter's `type For` can only name a `'static` type, so a formatter,
//! `PartialEq` or `Debug` written for `Excerpt<'static>` is run on any `Excerpt<'_>`, and a stored
//! `Excerpt<'static>` is returned as any. Code that stashes such a reference can make it dangle.
//! And a stub sees the inner lifetimes of one argument as one, so given a `&mut (Vec<&str>, &str)`
//! it can move a reference to a place that outlives it. Last, an expected value of a type with its
//! own `ToOwned` is bound with the sharing of the borrowed type.

#![allow(unsafe_code)]

mod future;
mod key;
mod linked;
mod lock;
mod peek;
mod sharing;
mod twin;
mod value;

pub(crate) use future::Later;
pub(crate) use key::KeyIndex;
pub use key::TypeKey;
pub use linked::Linked;
pub(crate) use lock::{Guard, Lock};
pub use peek::Peek;
pub use sharing::Sharing;
pub(crate) use sharing::{OtherThread, Turn, this_thread};
pub use twin::{twin, twin_mut, twin_ref};
pub use value::{Value, erase};
