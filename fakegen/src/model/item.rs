//! Traits, type definitions and impls.

use std::collections::{BTreeMap, BTreeSet};

use super::{Bound, Generics, ItemId, Origin, Path, Type};

/// A place in the source, for messages.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    /// Relative to its package, with `/`. A dependency's starts with `name-version/`.
    pub file: String,
    pub line: usize,
}

/// The predicate of a `#[cfg(..)]`, as normalized source text such as `feature = "stats"`.
///
/// It is given only where it means the same to the fakes as to the item. So a dependency's
/// features are left out, and its `unix` stays.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct CfgPredicate(pub String);

/// How the fakes can name an item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Import {
    /// `crate`, `std` or the name of an extern crate, then the rest. Keywords have their `r#`.
    pub segments: Vec<String>,
    /// The conditions on the item and on every module and re-export on the way to it.
    pub cfgs: BTreeSet<CfgPredicate>,
    /// Whether a crate outside the subject could name it too.
    pub is_public: bool,
}

/// Why the fakes cannot name an item, or why its definition cannot be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unreachable {
    /// No path to it is visible from where the fakes stand.
    Private,
    /// It is public in this crate, which is no direct dependency, and none re-exports it.
    NotADependency(String, Origin),
    /// It belongs to std and is unstable, or is a trait that the catalogue lacks.
    NotInCatalogue,
    /// Its crate could not be documented, for this reason.
    Undocumented(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Trait {
    pub id: ItemId,
    pub location: Option<Location>,
    pub is_unsafe: bool,
    pub is_dyn_compatible: bool,
    /// Without the predicates on `Self`.
    pub generics: Generics,
    /// Its direct supertraits and lifetime bounds, those of a `where Self:` too.
    pub supertraits: Vec<Bound>,
    /// In source order. Of a trait of std, only the required ones.
    pub methods: Vec<Method>,
    pub types: Vec<AssocType>,
    pub consts: Vec<AssocConst>,
    /// Members that the source has and a false `cfg` hid from rustdoc.
    pub hidden: Vec<HiddenItem>,
}

#[derive(Clone, Debug)]
pub(crate) struct Method {
    /// With its `r#`, if it is a keyword in any edition.
    pub name: String,
    pub cfgs: BTreeSet<CfgPredicate>,
    pub is_unsafe: bool,
    pub is_async: bool,
    pub abi: Option<String>,
    pub generics: Generics,
    /// The type of `self`, such as `&Self` or `Pin<&mut Self>`.
    pub receiver: Option<Type>,
    pub params: Vec<Param>,
    /// The empty tuple where the source has none.
    pub output: Type,
    pub body: Option<Body>,
    /// Its doc comment, as Markdown.
    pub docs: Option<std::rc::Rc<str>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Param {
    /// A valid identifier, unique in its method. A pattern or `_` is `argN`, counted from 1.
    pub name: String,
    pub ty: Type,
}

/// What the source says of a provided method's body.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    /// Every identifier in it that is also the name of a method of its trait.
    pub mentions: BTreeSet<String>,
    /// Whether it may call others too: it hands `self` or `Self` on, or it could not be read.
    pub is_opaque: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct AssocType {
    pub name: String,
    pub cfgs: BTreeSet<CfgPredicate>,
    pub generics: Generics,
    pub bounds: Vec<Bound>,
}

#[derive(Clone, Debug)]
pub(crate) struct AssocConst {
    pub name: String,
    pub cfgs: BTreeSet<CfgPredicate>,
    pub ty: Type,
    pub has_default: bool,
}

/// A trait or a member of one that a false `cfg` hid from rustdoc.
#[derive(Clone, Debug)]
pub(crate) struct HiddenItem {
    /// A member's name, or a trait's path from `crate` on.
    pub name: String,
    pub cfgs: BTreeSet<CfgPredicate>,
    pub location: Option<Location>,
    /// Whether it is a member with no default, which an impl must have where the condition holds.
    pub is_required: bool,
}

impl HiddenItem {
    /// What the user can do to have it read.
    pub fn fix(&self) -> String {
        let cfgs = self.cfgs.iter().map(|CfgPredicate(cfg)| cfg);
        let features = Vec::from_iter(cfgs.clone().filter_map(|it| it.strip_prefix("feature = ")));
        let table = "`[package.metadata.fakegen]`";
        if !features.is_empty() {
            let list = features.join(", ");
            format!(
                "add `features = [{list}]` to {table}, or `feature-sets = [[{list}]]` to read the \
                 crate both with and without"
            )
        } else if cfgs.clone().any(|cfg| cfg.contains("feature = ")) {
            format!("add a set of features under which that holds to `feature-sets` in {table}")
        } else if self.cfgs.contains(&CfgPredicate("test".into())) {
            "fix the code under `cfg(test)` that keeps it from being read".into()
        } else {
            "generate where that condition holds, or add `doc` to it with `any(..)`".into()
        }
    }
}

/// How the subject uses its own items, anywhere in its fields, impls and signatures.
pub(crate) struct Uses {
    /// The traits that it uses as trait objects.
    pub objects: BTreeSet<ItemId>,
    /// For each generic item, the types that it gives it as arguments.
    pub arguments: BTreeMap<ItemId, BTreeSet<ItemId>>,
}

/// A struct, enum or union of the subject or of a dependency.
#[derive(Clone, Debug)]
pub(crate) struct Definition {
    pub generics: Generics,
    pub kind: DefinitionKind,
    /// Its inherent `new`s that the fakes can call.
    pub constructors: Vec<Constructor>,
}

#[derive(Clone, Debug)]
pub(crate) enum DefinitionKind {
    Struct(Variant),
    Enum(Vec<Variant>),
    Union,
}

/// An enum's variant, or the body of a struct.
#[derive(Clone, Debug)]
pub(crate) struct Variant {
    pub name: String,
    pub cfgs: BTreeSet<CfgPredicate>,
    /// All of them, private ones too. Those of a tuple are named `0`, `1` and so on.
    pub fields: Vec<Param>,
    pub obstacle: Option<Obstacle>,
}

/// What keeps the fakes from writing a struct or a variant as a literal under every `cfg`.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Obstacle {
    Private,
    NonExhaustive,
    ConditionalField,
}

/// An inherent function named `new`, neither unsafe nor async.
#[derive(Clone, Debug)]
pub(crate) struct Constructor {
    /// Of its `impl` block.
    pub generics: Generics,
    pub self_type: Type,
    pub function: Method,
}

/// A trait impl that someone wrote or derived: not one that rustdoc inferred.
#[derive(Clone, Debug)]
pub(crate) struct Impl {
    pub location: Option<Location>,
    pub cfgs: BTreeSet<CfgPredicate>,
    pub generics: Generics,
    pub of: Path,
    pub self_type: Type,
    /// Its associated types.
    pub types: BTreeMap<String, Type>,
    /// Whether a `#[derive]` wrote it.
    pub is_derived: bool,
}
