//! Stage 2: from rustdoc JSON to our own traits, types, impls and importable paths.

mod catalogue;
mod convert;
mod doubled;
mod functions;
mod identifier;
mod item;
mod library;
mod memo;
mod nearest;
mod original;
mod paths;
mod renames;
mod substitution;
mod swaps;
mod syntax;
mod ty;
mod walk;
mod world;
mod written;

pub(crate) use identifier::escaped;
pub(crate) use item::*;
pub(crate) use nearest::nearest;
pub(crate) use original::{Block, Callee, Original};
pub(crate) use renames::Rename;
pub(crate) use substitution::Substitution;
pub(crate) use ty::*;
pub(crate) use walk::Fold;
pub(crate) use world::World;
