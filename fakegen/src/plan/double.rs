//! What is known of a double once it is declared. The folder `doubles` works it out, and every
//! pass may read it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Literal, Skip};
use crate::model::{AssocConst, FakeId, Method, Origin, Original, Rename, Substitution, Type};

/// The index of the trait that stands for the original, among the members of a double's family.
pub(crate) const INHERENT: usize = 0;

/// What a double has beside its trait.
pub(crate) struct Double {
    /// The struct at its own parameters, or none for a module's functions.
    pub real: Option<Type>,
    pub holder: Holder,
    /// Whether an `impl Trait` that it returns borrows from every argument, as in edition 2024,
    /// while the fakes are of an earlier one.
    pub captures_all: bool,
    /// The aliases of the struct, with the double in its place.
    pub aliases: Vec<Rename>,
    pub consts: Vec<AssocConst>,
    pub given: Vec<Given>,
    /// With [`Holder::WithFields`], how a fake builds the value for its fields, and their types.
    pub fields: Option<(Literal, Vec<Type>)>,
    /// The types that it converts into, as its struct does.
    pub converts_into: Vec<Type>,
    /// Whether it can be compared with a real value by `==` and `<`.
    pub compares_with_real: bool,
    /// The doubles that stand for other structs in the traits that it fakes.
    pub swapped_in_traits: BTreeSet<FakeId>,
    /// One for each method of its trait.
    pub sources: Vec<Source>,
    pub unfaked: Vec<Unfaked>,
    pub original: Rc<Original>,
}

/// The form in which a double keeps its real value, which its methods' receivers decide.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Holder {
    InPlace,
    /// In the `Arc` or the `Rc` with this path.
    Shared(&'static str),
    /// In the runtime's `Pinnable`, for `Pin<&mut Self>`.
    Pinnable,
    /// In the runtime's `WithFields`, so that a fake has the public fields too.
    WithFields,
}

/// A trait that the runtime writes for every double.
pub(crate) struct Given {
    pub name: &'static str,
    /// Whether the struct has it, so that the double's must go by the real value's.
    pub is_real: bool,
}

/// Where a method of a double's trait comes from.
pub(crate) struct Source {
    pub member: DoubleMember,
    /// The struct's parameters that its impl fixes, as `impl Request<Get>` does.
    pub fixed: Substitution,
    pub others: Others,
}

/// A member of an original, by its indexes there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DoubleMember {
    Method { block: usize, at: usize },
    Constant,
    Impl(usize),
}

/// A member of the original that no rule can be about.
#[derive(Clone)]
pub(crate) struct Unfaked {
    pub member: DoubleMember,
    pub name: String,
    pub why: Refusal,
    /// If not, the double lacks it.
    pub is_passed_on: bool,
}

/// Why a member is not faked, or not passed on.
#[derive(Clone)]
pub(crate) struct Refusal {
    pub reason: String,
    /// The crate that it names and that is no direct dependency.
    pub missing: Option<Origin>,
    /// Whether it names an item that the fakes cannot see.
    pub names_private_item: bool,
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self { reason: reason.into(), missing: None, names_private_item: false }
    }
}

impl From<Skip> for Refusal {
    /// With the fix, where it is one that brings the member back.
    fn from(Skip { reason, fix, missing, kind, .. }: Skip) -> Self {
        let reason =
            if missing.is_some() { format!("{reason}. To have it, {fix}") } else { reason };
        Self { reason, missing, names_private_item: kind == Skip::SEALED }
    }
}

/// Which doubles of other structs stand for a real value in a method, and are converted when the
/// real method is called.
pub(crate) enum Others {
    /// A trait's signatures leave no such choice.
    None,
    /// The real method has these doubles itself, as its module imports them.
    AllBut(BTreeSet<FakeId>),
    /// Those that a faked trait has as its associated types.
    Only(BTreeSet<FakeId>),
}

impl Others {
    /// For a method that a struct or a module declares itself.
    pub fn of(real: &Method) -> Self {
        let types = real.params.iter().map(|it| &it.ty).chain([&real.output]);
        Self::AllBut(types.flat_map(Type::fakes).collect())
    }

    pub fn are_converted(&self, double: FakeId) -> bool {
        match self {
            Self::None => false,
            Self::AllBut(own) => !own.contains(&double),
            Self::Only(swapped) => swapped.contains(&double),
        }
    }
}
