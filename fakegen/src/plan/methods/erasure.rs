//! Turns an argument of a type that tests cannot name into one that they can use: an
//! `impl FnMut(u8)` into a `&mut dyn FnMut(u8)`, an `impl Into<String>` into a `String`.

use crate::model::*;
use crate::plan::Code;
use crate::plan::names::bare;
use crate::plan::shapes::*;

pub(in crate::plan) struct Erasure {
    /// What stubs get.
    pub ty: Type,
    pub step: Step,
    /// Whether `ty` meets the bounds too, so that it can be passed on in the argument's place.
    pub meets_bounds: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Step {
    Borrow,
    BorrowMut,
    /// The argument is a reference already.
    Reborrow(Mutability),
    /// By this method of the bound.
    View(&'static str, Mutability),
    Boxed,
    Pinned,
    /// A closure of this many arguments, whose future is boxed.
    Awaiting(usize),
    Into,
    /// With the function that makes each item of an `impl Trait` into a plain one.
    Iterate(Option<&'static str>),
    /// Only its `Debug` text, or else its type's name, gets through.
    Opaque {
        is_debug: bool,
    },
}

/// The generic type of an argument.
pub(super) struct Generic<'a> {
    pub bounds: &'a [Bound],
    /// Whether it is a parameter with a name, which a test could give by turbofish instead.
    pub is_named: bool,
    pub behind: Option<Mutability>,
}

impl Erasure {
    pub(super) fn opaque(is_debug: bool) -> Self {
        Self {
            ty: runtime_type("Opaque", []),
            step: Step::Opaque { is_debug },
            meets_bounds: false,
        }
    }

    /// The closure's bound, if it is a closure.
    pub fn closure(&self) -> Option<&Path> {
        let Type::Dyn(bounds) = self.ty.inside(BOX).unwrap_or(super::subject(&self.ty)) else {
            return None;
        };
        traits(bounds).find(|it| it.is_closure())
    }

    /// The type parameter that the closure returns.
    pub(super) fn closure_output(&self) -> Option<&String> {
        match self.closure()?.binding("Output")? {
            Type::Param(name) => Some(name),
            _ => None,
        }
    }

    /// Whether the argument is gone afterwards.
    pub fn consumes(&self) -> bool {
        matches!(
            self.step,
            Step::Boxed | Step::Pinned | Step::Awaiting(_) | Step::Into | Step::Iterate(_)
        )
    }

    pub(super) fn needs_mut(&self, declared: &Type) -> bool {
        let is_mutated = matches!(
            self.step,
            Step::BorrowMut | Step::Awaiting(_) | Step::View(_, Mutability::Mutable)
        );
        is_mutated && !matches!(declared.peeled(), Type::Ref(..))
    }

    /// The expression from the argument `name` to the erased value.
    pub(super) fn apply(&self, name: &str, declared: &Type) -> Code {
        let place = if matches!(declared.peeled(), Type::Ref(..)) {
            format!("*{name}")
        } else {
            name.into()
        };
        match self.step {
            Step::Borrow => format!("&{name}"),
            Step::BorrowMut => format!("&mut {name}"),
            Step::Reborrow(Mutability::Shared) => name.into(),
            Step::Reborrow(Mutability::Mutable) => format!("&mut *{name}"),
            Step::View(method, Mutability::Shared) => format!("{method}(&{place})"),
            Step::View(method, Mutability::Mutable) => format!("{method}(&mut {place})"),
            Step::Boxed => format!("Box::new({name})"),
            Step::Pinned => format!("Box::pin({name})"),
            Step::Awaiting(count) => {
                let values: Vec<_> = (0..count).map(|at| format!("{}_{at}", bare(name))).collect();
                format!("Box::new(move |{0}| Box::pin({name}({0})))", values.join(", "))
            }
            Step::Into => format!("std::convert::Into::into({name})"),
            Step::Iterate(each) => {
                let each = each.map(|it| format!(".map({it})")).unwrap_or_default();
                format!("Box::new(std::iter::IntoIterator::into_iter({name}){each})")
            }
            Step::Opaque { is_debug: true } => format!("rt::Opaque::debug(&{name})"),
            Step::Opaque { is_debug: false } => format!("rt::Opaque::of(&{name})"),
        }
    }
}
