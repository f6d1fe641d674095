//! Stage 2: from rustdoc JSON to our own traits, types, impls and importable paths.

mod item;
mod ty;

pub(crate) use item::*;
pub(crate) use ty::*;
