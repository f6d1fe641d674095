//! How generated code turns one value into another, such as the `Option<String>` that a rule gave
//! into the `Option<&str>` that the method returns.

use crate::model::{ItemId, Mutability, Type};
use crate::plan::{ARC, BOX, OPTION, PIN, POLL, RC, RESULT, VEC, path_to};

#[derive(PartialEq)]
pub(crate) enum Mapping {
    Same,
    /// One mapping for each type argument of a container.
    Inside(Container, Vec<Mapping>),

    // From what a rule gave to the method's result.
    /// The fake keeps the `owned` value, and lends a reference to `target`.
    Lend {
        mutability: Mutability,
        owned: Type,
        target: Type,
    },
    /// To `self` or, where that is a reference to `Self` of this kind, to the fake that a rule names.
    ReturnSelf(Option<Mutability>),
    /// From `Infallible` to `!`.
    Unreachable,
    /// From a `Vec` to its own iterator, or else to the runtime's.
    Iterate {
        list: Box<Mapping>,
        is_std: bool,
    },

    /// To any type, in code that is only type-checked.
    Unchecked,

    // From a wrapped object's result to what a rule would give.
    /// From a reference to `target` to an `owned` copy.
    Copy {
        owned: Type,
        target: Type,
    },
    Discard,
    /// From `!` to `Infallible`.
    Infallible,
    /// From an iterator to a `Vec`.
    Collect(Box<Mapping>),

    // From a fake to the runner of its provided bodies, or back.
    Recast(Option<Mutability>),
    /// Into a new `Box`, `Rc` or `Arc`.
    RecastPointer(ItemId),
    RecastPinned(Box<Mapping>),
    /// To a reference to a new pointer, which lasts for the call.
    RecastBehindReference(Box<Mapping>),

    // From a double to its real value, or back.
    ToReal(Option<Mutability>),
    /// To a double of this type.
    ToDouble(Type),
    /// From a reference to the real value to `self`, which holds it.
    BackToSelf,
    /// As `BackToSelf`. A reference to another value becomes a double by this mapping.
    BackToSelfOr(Box<Mapping>),
    Reboxed(Box<Mapping>),
    /// From a double in an `Arc` or an `Rc` to the one that it keeps its real value in.
    ToHolder {
        is_cloned: bool,
    },
    /// From a pinned double to its pinned real value.
    ToPinned,
    /// From a reference to a value, to one to its mapping, which lasts for the call.
    Referenced(Mutability, Box<Mapping>),
    /// From a slice of references to one of their mappings, which lasts for the call.
    Relisted(Box<Mapping>),
    /// To one side of the runtime's `Either`.
    Either {
        is_real: bool,
    },
    /// To one side of the `EitherStream` that the method declares.
    EitherStream {
        is_real: bool,
    },
    /// From a real value in this pointer, an `Arc` or an `Rc`, to a double of this type in another.
    ToSharedDouble(ItemId, Type),
    /// From a shared reference to a real value, to one to a double of this type.
    ToBorrowedDouble {
        double: Type,
        is_copy: bool,
    },
    /// From a closure that takes doubles to one that takes real values.
    Callback(Box<Callback>),
    /// Of each item of an iterator, which may be in a box.
    EachItem {
        item: Box<Mapping>,
        is_boxed: bool,
    },
    /// Of each item of a stream of this trait.
    EachOfStream(ItemId, Box<Mapping>),
    /// Of each field of a struct, which is then built again.
    Rebuilt(ItemId, Vec<(String, Mapping)>),
    /// To a `PhantomData` of any type.
    Phantom,
    /// To any type, by a panic that says why there is no conversion.
    Inconvertible,
}

#[derive(PartialEq)]
pub(crate) struct Callback {
    pub passing: CallbackPassing,
    pub inputs: Vec<CallbackInput>,
    /// From what the closure returns to what the real method wants.
    pub output: Mapping,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum CallbackPassing {
    Value,
    Boxed,
    Reference(Mutability),
}

#[derive(PartialEq)]
pub(crate) enum CallbackInput {
    Mapped(Mapping),
    /// A `&mut` of a real value, which is moved into a double of this type for the call.
    Lent(Type),
}

/// The types of std whose contents can be mapped.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Container {
    Tuple,
    Vec,
    /// One with a `map` and, if it is a `Result`, a `map_err`.
    Mappable,
}

pub(crate) fn container(ty: &Type) -> Option<(Container, Vec<&Type>)> {
    match (ty.peeled(), ty.in_std()) {
        (Type::Tuple(parts), _) => Some((Container::Tuple, parts.iter().collect())),
        (_, Some((VEC, parts))) => Some((Container::Vec, parts)),
        (_, Some((OPTION | RESULT | POLL | "std::ops::Bound", parts))) => {
            Some((Container::Mappable, parts))
        }
        _ => None,
    }
}

/// The container with other parts. It keeps its alias if they are the same.
pub(crate) fn with_parts(ty: &Type, mut part: impl FnMut(&Type) -> Type) -> Type {
    let old = container(ty).map(|(_, parts)| parts).unwrap_or_default();
    let new: Vec<_> = old.iter().map(|it| part(it)).collect();
    match ty.peeled() {
        _ if old.into_iter().eq(&new) => ty.clone(),
        Type::Named(path) => path_to(path.id.clone(), new).as_type(),
        _ => Type::Tuple(new),
    }
}

impl Mapping {
    /// Applies `part` to what a container holds. Fails if `ty` is no container or `part` fails.
    pub fn inside(ty: &Type, part: &mut dyn FnMut(&Type) -> Option<Self>) -> Option<Self> {
        let (container, parts) = container(ty)?;
        let parts = parts.into_iter().map(part).collect::<Option<Vec<_>>>()?;
        let is_same = parts.iter().all(|it| *it == Self::Same);
        Some(if is_same { Self::Same } else { Self::Inside(container, parts) })
    }

    /// Turns each `Self` in a value from a fake into its runner, or back.
    pub fn recast(ty: &Type) -> Option<Self> {
        let is_self = |it: &Type| *it.peeled() == Type::Implementor;
        let points_to_self = |pointer| ty.inside(pointer).is_some_and(is_self);
        Some(match ty.peeled() {
            _ if !ty.mentions_self() => Self::Same,
            Type::Implementor => Self::Recast(None),
            Type::Ref(_, mutability, target) if is_self(target) => Self::Recast(Some(*mutability)),
            Type::Named(path) if [BOX, RC, ARC].into_iter().any(points_to_self) => {
                Self::RecastPointer(path.id.clone())
            }
            Type::Named(path) if path.is(PIN) => {
                Self::RecastPinned(Self::recast(path.types().next()?)?.into())
            }
            _ => Self::inside(ty, &mut Self::recast)?,
        })
    }

    /// Whether it gives a reference to a fake, which a rule may choose.
    pub fn refers_to_a_fake(&self) -> bool {
        self.leaves().iter().any(|it| matches!(it, Self::ReturnSelf(Some(_))))
    }

    /// The mappings that apply to single values, with the containers around them taken off.
    pub fn leaves(&self) -> Vec<&Self> {
        match self {
            Self::Inside(_, parts) => parts.iter().flat_map(Self::leaves).collect(),
            Self::Iterate { list, .. } | Self::Collect(list) => list.leaves(),
            leaf => vec![leaf],
        }
    }
}
