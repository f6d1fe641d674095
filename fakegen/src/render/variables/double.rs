//! The variables that only doubles have.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{CallMethod, Cfg, Code, Function, Item};

/// The variable `double` of `double.hbs`.
#[derive(Serialize)]
pub(crate) struct DoubleParts {
    pub head: DoubleHead,
    /// The double's parameters, with their defaults.
    pub declared: Code,
    /// The real struct.
    pub real: Code,
    /// What holds the real value, if the double does not hold it in place.
    pub holder: Option<Code>,
    pub aliases: Vec<Alias>,
    /// The traits of std that `rt::double!` implements.
    pub given: Code,
    /// For each of `fake`, `strict`, `fake_with`, `wrapping` and `statics`, whether the double has it.
    pub ours: BTreeMap<&'static str, bool>,
    /// A note for each member that works only on a real value.
    pub passed_on: Vec<String>,
    /// A note for each member that the double lacks.
    pub left_out: Vec<String>,
    pub blocks: Vec<InherentBlock>,
    pub passed: Vec<PlainImpl>,
    /// `None` for the double of a struct.
    pub free: Option<FreeFunctions>,
}

/// The head of an impl for the double, and that for its types of calls, which have no lifetime.
#[derive(Serialize)]
pub(crate) struct DoubleHead {
    pub params: Code,
    /// The double's type, with its arguments.
    pub own: Code,
    pub predicates: Code,
    pub calls_params: Code,
    pub calls_arguments: Code,
    pub calls_predicates: Code,
}

/// A type alias for the double that mirrors one for the real struct.
#[derive(Serialize)]
pub(crate) struct Alias {
    /// The path of the real alias.
    pub path: String,
    /// What follows the word `type`.
    pub code: Code,
}

/// The double's own members for one choice of its type arguments.
#[derive(Serialize)]
pub(crate) struct InherentBlock {
    pub head: DoubleHead,
    pub consts: Vec<Item>,
    pub functions: Vec<Function>,
    pub calls: Vec<CallMethod>,
    pub statics: Vec<CallMethod>,
}

/// An impl whose calls are not recorded.
#[derive(Serialize)]
pub(crate) struct PlainImpl {
    pub cfg: Cfg,
    pub params: Code,
    /// `Trait for Type`, or just `Type`.
    pub target: Code,
    pub predicates: Code,
    pub items: Vec<Item>,
}

/// The module that has a double's functions as free functions.
#[derive(Serialize)]
pub(crate) struct FreeFunctions {
    pub module: String,
    pub functions: Vec<Function>,
}

/// The variables of `doubles.hbs`.
#[derive(Serialize)]
pub(crate) struct DoublesFile {
    /// One for each crate that has a double.
    pub modules: Vec<ShadowModule>,
}

/// A module that exports all that a real one does, except where `items` take its place.
#[derive(Serialize)]
pub(crate) struct ShadowModule {
    pub cfg: Cfg,
    pub name: String,
    /// The path of the real module.
    pub real: Code,
    pub items: Vec<Item>,
    pub modules: Vec<ShadowModule>,
}
