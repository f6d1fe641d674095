//! Turns an argument of a type that tests cannot name into one that they can use: an
//! `impl FnMut(u8)` into a `&mut dyn FnMut(u8)`, an `impl Into<String>` into a `String`.

use crate::model::{Bound, ItemId, Mutability, Path, Type};
use crate::plan::{BOX, runtime_type, traits};

pub(crate) struct Erasure {
    /// What stubs get.
    pub ty: Type,
    pub step: Step,
    /// Whether `ty` meets the bounds too, so that it can be passed on in the argument's place.
    pub meets_bounds: bool,
}

/// How the argument becomes what stubs get.
#[derive(PartialEq, Eq)]
pub(crate) enum Step {
    Borrow,
    BorrowMut,
    /// The argument is a reference already.
    Reborrow(Mutability),
    /// By this method of this bound, such as `as_ref` of `AsRef`.
    View(ItemId, &'static str, Mutability),
    Boxed,
    Pinned,
    /// A closure of this many arguments, whose future is boxed.
    Awaiting(usize),
    Into,
    /// Into a boxed iterator.
    Iterate(EachItem),
    /// Into a `Vec`.
    Collect(EachItem),
    /// Only its `Debug` text, or else its type's name, gets through.
    Opaque {
        is_debug: bool,
    },
    /// Only its text gets through or, if it is no text, its type's name.
    TextOrType,
    /// Into the `String` that it displays as.
    Text,
}

/// What makes an item of an iterator into a type with a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EachItem {
    AsItIs,
    Into,
    /// The owned form of what its `as_ref` shows.
    ToOwned,
}

/// The generic type of an argument.
pub(crate) struct Generic<'a> {
    pub bounds: &'a [Bound],
    /// Whether it is a parameter with a name, which a test could give by turbofish instead.
    pub is_named: bool,
    pub behind: Option<Mutability>,
}

impl Erasure {
    pub(crate) fn opaque(is_debug: bool) -> Self {
        Self {
            ty: runtime_type("Opaque", []),
            step: Step::Opaque { is_debug },
            meets_bounds: false,
        }
    }

    /// The closure's bound, if it is a closure.
    pub fn closure(&self) -> Option<&Path> {
        let Type::Dyn(bounds) = self.ty.inside(BOX).unwrap_or(self.ty.referent()) else {
            return None;
        };
        traits(bounds).find(|it| it.is_closure())
    }

    /// The type parameter that the closure returns.
    pub(crate) fn closure_output(&self) -> Option<&String> {
        match self.closure()?.binding("Output")? {
            Type::Param(name) => Some(name),
            _ => None,
        }
    }

    /// Whether the argument is gone afterwards.
    pub fn consumes(&self) -> bool {
        matches!(
            self.step,
            Step::Boxed
                | Step::Pinned
                | Step::Awaiting(_)
                | Step::Into
                | Step::Iterate(_)
                | Step::Collect(_)
        )
    }

    pub(crate) fn needs_mut(&self, declared: &Type) -> bool {
        let is_mutated = matches!(
            self.step,
            Step::BorrowMut | Step::Awaiting(_) | Step::View(.., Mutability::Mutable)
        );
        is_mutated && !matches!(declared.peeled(), Type::Ref(..))
    }
}
