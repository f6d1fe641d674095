//! Types, bounds and generics, as a signature spells them.

use std::rc::Rc;

use crate::extract::PackageKey;

/// The crate that defines an item.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Origin {
    /// `core`, `alloc` or `std`.
    Std,
    /// The package whose fakes are generated.
    Subject,
    Dependency(PackageKey),
    /// A fake, which planning makes up.
    Fake(FakeId),
    /// The private type in the file of a fake that runs its provided bodies.
    Runner,
    /// What `fakegen-runtime` has for generated code.
    Runtime,
}

/// Tells the fakes of one plan apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum FakeId {
    /// The double of a struct. The model can name it before there is a plan.
    Double(DoubleId),
    /// Any other fake, numbered in the order in which the plan asked for them.
    Planned(usize),
}

/// Identifies one of the structs that the settings double. Only the model can make one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DoubleId(pub(super) usize);

/// The identity of a trait, type or alias, the same whichever crate's JSON mentions it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ItemId {
    /// Where it is defined, from its crate's name on. For std, whose definitions move between
    /// releases, its shortest public path, such as `std::collections::HashMap`.
    pub path: Rc<str>,
    pub origin: Origin,
}

impl ItemId {
    pub fn std(path: &str) -> Self {
        Self { path: path.into(), origin: Origin::Std }
    }

    /// The public path, if this is an item of std.
    pub fn std_path(&self) -> Option<&str> {
        (self.origin == Origin::Std).then_some(&self.path)
    }

    pub fn name(&self) -> &str {
        self.path.rsplit("::").next().unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Lifetime {
    Static,
    /// Left out or written `'_`.
    Elided,
    /// Stands for any lifetime, as `Elided` does, but is written `'static`. In `fn(&'a str)`, leaving
    /// the lifetime out would make another type.
    Erased,
    /// With its apostrophe.
    Named(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mutability {
    Shared,
    Mutable,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Type {
    /// A struct, enum or union, or an alias whose target is unknown or differs between platforms.
    Named(Path),
    /// An alias with what it stands for, its arguments filled in.
    Alias(Path, Box<Type>),
    /// `u8`, `str`, `bool` and the like.
    Primitive(String),
    Never,
    /// `Self`.
    Implementor,
    Param(String),
    Tuple(Vec<Type>),
    Slice(Box<Type>),
    /// The length is a literal, the name of a const parameter, or an expression of full paths.
    Array(Box<Type>, String),
    Ref(Lifetime, Mutability, Box<Type>),
    Pointer(Mutability, Box<Type>),
    Function(Box<FunctionPointer>),
    /// Auto traits and a written lifetime are among the bounds. The principal trait comes first.
    Dyn(Vec<Bound>),
    Impl(Vec<Bound>),
    Projection(Box<Projection>),
    /// What stable Rust cannot spell, with a description of it.
    Unwritable(String),
}

/// An item with its arguments. Lifetime arguments are always there, elided ones too.
///
/// `Fn(A, B) -> R` is held as `Fn<(A, B), Output = R>`, and always has its `Output`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Path {
    pub id: ItemId,
    pub args: Vec<GenericArg>,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum GenericArg {
    Lifetime(Lifetime),
    Type(Type),
    /// A literal, the name of a const parameter, or an expression of full paths in braces.
    Const(String),
}

/// `Item = u32` or `Item: Send`, in a bound.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Binding {
    pub name: String,
    pub args: Vec<GenericArg>,
    pub kind: BindingKind,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum BindingKind {
    Equals(Type),
    Bounded(Vec<Bound>),
}

/// `<base as of>::name<args>`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Projection {
    pub base: Type,
    /// For the short form `T::Name`, the trait that declares `Name`, with no arguments.
    pub of: Option<Path>,
    pub name: String,
    pub args: Vec<GenericArg>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FunctionPointer {
    /// The lifetimes of a `for<..>`.
    pub binder: Vec<String>,
    pub is_unsafe: bool,
    /// The string after `extern`.
    pub abi: Option<String>,
    pub inputs: Vec<Type>,
    pub is_variadic: bool,
    pub output: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Bound {
    /// A trait, under the lifetimes of a `for<..>`.
    Trait {
        binder: Vec<String>,
        path: Path,
    },
    MaybeSized,
    Outlives(Lifetime),
    /// `use<..>`, with the names it lists.
    Captures(Vec<String>),
}

/// Parameters and what is asked of them. A bound written on a parameter is among the predicates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Generics {
    /// Without those that stand for an `impl Trait` argument.
    pub params: Vec<GenericParam>,
    pub predicates: Vec<Predicate>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GenericParam {
    /// A lifetime's has its apostrophe.
    pub name: String,
    pub kind: ParamKind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ParamKind {
    Lifetime,
    Type { default: Option<Type> },
    Const { ty: Type, default: Option<String> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Predicate {
    Type { binder: Vec<String>, subject: Type, bounds: Vec<Bound> },
    Lifetime { subject: Lifetime, outlives: Vec<Lifetime> },
}
