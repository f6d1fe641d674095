//! The variables of the file of one fake.

use serde::Serialize;

use super::{Cfg, Code, DoubleParts, Impl, ImplHead, Import};

/// The variables of `fake.hbs` and of `double.hbs`.
#[derive(Serialize)]
pub(crate) struct FakeFile {
    /// The path of the module that the file imports everything from.
    pub support: Code,
    pub imports: Vec<Import>,
    /// The path of the trait or struct, as messages show it.
    pub label: String,
    pub name: String,
    /// A second name for the fake.
    pub alias: Option<String>,
    /// The name of the type that `call_to(&fake)` returns.
    pub calls_name: String,
    /// The same for the functions that have no receiver.
    pub statics_name: String,
    pub visibility: &'static str,
    pub is_copy: bool,
    pub has_unsafe: bool,
    pub generics: FakeGenerics,
    /// The head of the impl in which the fake's parameters have their defaults.
    pub defaults: ImplHead,
    /// The head of the impl in which they have the trait's bounds.
    pub bounded: ImplHead,
    pub wrapping: Option<WrappingFunction>,
    pub impls: Vec<Impl>,
    pub methods: Vec<Descriptor>,
    pub runners: Vec<Runner>,
    /// The runners again, under the name that templates of format 1 use.
    pub twins: Vec<Runner>,
    pub calls: Vec<CallMethod>,
    pub statics: Vec<CallMethod>,
    /// `None` for the fake of a trait.
    pub double: Option<DoubleParts>,
}

#[derive(Serialize)]
pub(crate) struct FakeGenerics {
    /// The parameters with their defaults, for the struct's declaration.
    pub declared: Code,
    pub params: Code,
    pub arguments: Code,
    /// A type for `PhantomData` that uses each type parameter.
    pub marker: Code,
}

/// What the runtime is told of a method. It is a function if it has `params`, and otherwise a constant.
#[derive(Serialize)]
pub(crate) struct Descriptor {
    pub cfg: Cfg,
    pub name: String,
    pub params: Code,
    pub predicates: Code,
    pub value: Code,
}

/// A type that leaves some provided methods as the trait has them, so that a fake can run their bodies.
#[derive(Clone, Serialize)]
pub(crate) struct Runner {
    pub name: String,
    /// The names of those methods, for a doc comment.
    pub keeps: String,
    pub impls: Vec<Impl>,
}

/// The function `wrapping`.
#[derive(Serialize)]
pub(crate) struct WrappingFunction {
    /// The name of the type parameter for the wrapped object.
    pub real: String,
    pub bounds: Code,
    pub arms: Vec<WrappingArm>,
    /// The trait through which calls with lifetimes reach the wrapped object, and its impl.
    pub typed: Code,
}

/// The match arm that passes on the calls of one method.
#[derive(Serialize)]
pub(crate) struct WrappingArm {
    pub cfg: Cfg,
    pub method: String,
    pub answer: Code,
}

/// One method of `call_to(&fake)`. `calls.hbs` is given a list of these.
#[derive(Serialize)]
pub(crate) struct CallMethod {
    pub cfg: Cfg,
    /// The first paragraph of the real method's documentation.
    pub summary: Option<String>,
    /// The real method's signature, for a doc comment.
    pub declared: Code,
    pub name: String,
    pub params: Code,
    pub predicates: Code,
    pub arguments: Vec<CallArgument>,
    pub result: Code,
    pub descriptor: Code,
    /// The runtime's function that takes this many arguments directly, if it has one.
    pub short_form: Option<String>,
    /// The paths of the runtime's `Arg` and `Call`.
    pub arg: Code,
    pub call: Code,
}

#[derive(Serialize)]
pub(crate) struct CallArgument {
    pub name: String,
    /// The type that a constraint sees.
    pub subject: Code,
    /// How a closure receives the argument, such as `Ref<str>`.
    pub form: Code,
}
