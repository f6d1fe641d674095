//! The variables that each template is given.
//!
//! Users can override the templates, so these are released API: a field may be added, but none may be
//! renamed or removed. docs/generated-files.md lists them for users.

mod common;
mod double;
mod fake;

use serde::Serialize;

pub(crate) use common::*;
pub(crate) use double::*;
pub(crate) use fake::*;

/// Rust source, such as a type, an expression or a list of generic parameters. It may be empty.
pub(crate) type Code = String;

/// The predicate of a `#[cfg(..)]`, or `None` for an item that is always compiled.
pub(crate) type Cfg = Option<Code>;

/// The variables of one generated file.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum FileVariables {
    Root(RootFile),
    Distances(DistancesFile),
    Recipes(RecipesFile),
    Doubles(DoublesFile),
    Fake(Box<FakeFile>),
}

/// A `use` item.
#[derive(Serialize)]
pub(crate) struct Import {
    pub cfg: Cfg,
    /// What follows the word `use`, such as `std::io::{Error, Read}`.
    pub tree: Code,
}

/// An item that is written as it is, such as an associated type or constant.
#[derive(Clone, Serialize)]
pub(crate) struct Item {
    pub cfg: Cfg,
    pub code: Code,
}

#[derive(Clone, Serialize)]
pub(crate) struct Function {
    pub cfg: Cfg,
    /// Everything before the body, attributes included.
    pub signature: Code,
    /// The body, without its braces.
    pub body: Code,
}

/// The parts of `impl<params> Type<arguments> where predicates`.
#[derive(Clone, Serialize)]
pub(crate) struct ImplHead {
    pub params: Code,
    pub arguments: Code,
    pub predicates: Code,
}

/// The variables of `impl.hbs`. The template that includes it supplies `target`.
#[derive(Clone, Serialize)]
pub(crate) struct Impl {
    /// What goes inside `#[..]`, such as `async_trait`.
    pub attribute: Option<Code>,
    pub is_unsafe: bool,
    pub head: ImplHead,
    /// `&` or `&mut` if the impl is for a reference to the target. Otherwise it is empty.
    pub reference: Code,
    pub r#trait: Code,
    pub items: Vec<Item>,
    pub functions: Vec<Function>,
}
