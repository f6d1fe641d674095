//! What the templates are given. A [`Code`] is a piece of Rust, ready to be laid out.

use serde::Serialize;

/// A type, an expression, a signature or a list of such, as Rust source.
pub(crate) type Code = String;

/// The predicate of a `#[cfg(..)]`, if one is needed.
pub(crate) type Cfg = Option<Code>;

pub(crate) struct Output {
    pub root: RootCode,
    pub fakes: Vec<FakeCode>,
    pub distances: DistancesCode,
    pub recipes: RecipesCode,
}

#[derive(Serialize)]
pub(crate) struct RootCode {
    /// The names of the three modules that are not fakes, which give way to the user's.
    pub support: String,
    pub distances: String,
    pub recipes: String,
    pub module: ModuleCode,
    /// The fakes whose names are unique.
    pub exports: Vec<ExportCode>,
}

#[derive(Default, Serialize)]
pub(crate) struct ModuleCode {
    pub name: String,
    pub files: Vec<FileCode>,
    pub modules: Vec<ModuleCode>,
}

#[derive(Serialize)]
pub(crate) struct FileCode {
    pub name: String,
    pub visibility: &'static str,
    pub cfg: Cfg,
}

#[derive(Serialize)]
pub(crate) struct ExportCode {
    pub path: Code,
    pub visibility: &'static str,
    pub cfg: Cfg,
}

#[derive(Default, Serialize)]
pub(crate) struct FakeCode {
    /// The modules on the way to its file, then the file's.
    #[serde(skip)]
    pub file: Vec<String>,
    /// The path of the module that every file imports from.
    pub support: Code,
    /// The path of its trait, for people.
    pub label: String,
    pub name: String,
    pub visibility: &'static str,
    pub is_copy: bool,
    pub has_unsafe: bool,
    pub generics: GenericsCode,
    /// The `impl` that has `new`.
    pub defaults: ImplHead,
    /// An `impl` under the bounds that its traits ask for.
    pub bounded: ImplHead,
    pub wrapping: Option<WrappingCode>,
    pub impls: Vec<ImplCode>,
    pub calls: Vec<CallCode>,
    pub statics: Vec<CallCode>,
    pub methods: Vec<DescriptorCode>,
    pub twins: Vec<TwinCode>,
}

#[derive(Default, Serialize)]
pub(crate) struct GenericsCode {
    /// With their defaults.
    pub declared: Code,
    pub params: Code,
    pub arguments: Code,
    /// A type that uses every parameter.
    pub marker: Code,
}

#[derive(Clone, Default, Serialize)]
pub(crate) struct ImplHead {
    pub params: Code,
    pub arguments: Code,
    pub predicates: Code,
}

#[derive(Serialize)]
pub(crate) struct WrappingCode {
    /// The name of the wrapped object's type.
    pub real: String,
    pub bounds: Code,
    pub arms: Vec<ArmCode>,
}

#[derive(Serialize)]
pub(crate) struct ArmCode {
    pub cfg: Cfg,
    pub method: String,
    pub answer: Code,
}

#[derive(Clone, Default, Serialize)]
pub(crate) struct ImplCode {
    pub is_unsafe: bool,
    pub head: ImplHead,
    #[serde(rename = "trait")]
    pub of: Code,
    /// Associated types and consts, each whole.
    pub items: Vec<ItemCode>,
    pub functions: Vec<FunctionCode>,
}

#[derive(Clone, Serialize)]
pub(crate) struct ItemCode {
    pub cfg: Cfg,
    pub code: Code,
}

#[derive(Clone, Serialize)]
pub(crate) struct FunctionCode {
    pub cfg: Cfg,
    pub signature: Code,
    pub body: Code,
}

/// A method of `call_to(..)`.
#[derive(Serialize)]
pub(crate) struct CallCode {
    pub cfg: Cfg,
    pub name: String,
    pub params: Code,
    pub predicates: Code,
    pub arguments: Vec<ArgumentCode>,
    pub result: Code,
    pub descriptor: Code,
}

#[derive(Serialize)]
pub(crate) struct ArgumentCode {
    pub name: String,
    /// What follows `impl Arg`, between the angle brackets.
    pub subject: Code,
    pub form: Code,
}

/// What the runtime is told of a method: a constant or, if it has type parameters, a function.
#[derive(Serialize)]
pub(crate) struct DescriptorCode {
    pub cfg: Cfg,
    pub name: String,
    pub params: Code,
    pub predicates: Code,
    pub value: Code,
}

/// A second type around a fake's handle, which leaves some provided methods as they are.
#[derive(Serialize)]
pub(crate) struct TwinCode {
    pub name: String,
    pub keeps: String,
    pub impls: Vec<ImplCode>,
}

#[derive(Serialize)]
pub(crate) struct DistancesCode {
    pub support: String,
    pub views: Vec<ViewCode>,
    pub tables: Vec<EntryCode>,
    /// Whether a generic fake may look the tables up by type.
    pub is_registered: bool,
}

#[derive(Clone, Serialize)]
pub(crate) struct ViewCode {
    pub cfg: Cfg,
    pub name: String,
    #[serde(rename = "trait")]
    pub of: Code,
    /// How a value that is not sized is made into an object.
    pub wrapper: Option<String>,
    /// The impls of a wrapper that is generated.
    pub impls: Vec<ImplCode>,
}

#[derive(Serialize)]
pub(crate) struct RecipesCode {
    pub support: String,
    pub recipes: Vec<EntryCode>,
}

/// The table or the recipe of one type.
#[derive(Clone, Serialize)]
pub(crate) struct EntryCode {
    pub cfg: Cfg,
    pub name: String,
    /// The type, for people.
    #[serde(rename = "type")]
    pub ty: String,
    pub value: Code,
}
