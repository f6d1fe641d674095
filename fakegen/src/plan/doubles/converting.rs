//! What turns each double in a call into its real value, and each real value in the result back.

use super::swapping::Others;
use super::{Double, Holder, Refusal, require};
use crate::model::{Lifetime, Mutability, Type};
use crate::plan::methods::Mapping;
use crate::plan::outlines::Outlines;
use crate::plan::{ARC, BOX, PIN, RC};

pub(crate) struct Conversions {
    pub receiver: Option<Mapping>,
    pub arguments: Vec<Mapping>,
    /// Of what is awaited, if the method is async or returns a future.
    pub result: Mapping,
}

/// How the result of a real method is waited for before it is converted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Awaited {
    Never,
    /// In the body of an `async fn`.
    InPlace,
    /// In an `async` block, which is returned as an `impl Future`.
    InBlock,
    /// In an `async` block, which is returned in a box.
    InBox,
}

/// Whether it is `Pin<&mut Self>`.
pub(super) fn is_pinned_self(ty: &Type) -> bool {
    let pointer = ty.inside(PIN).map(Type::peeled);
    matches!(pointer, Some(Type::Ref(_, Mutability::Mutable, it)) if **it == Type::Implementor)
}

pub(super) fn conversions(
    outlines: &Outlines,
    (double, others): (&Double, &Others),
    (receiver, arguments): (Option<&Type>, &[&Type]),
    (result, awaited): (&Type, Awaited),
) -> Result<Conversions, Refusal> {
    let mut named = arguments.iter().chain([&result]).flat_map(|it| it.fakes());
    require(named.all(|it| outlines.outline(it).is_ok()), "it names a struct that has no double")?;
    let (converter, holder) = (Converter { outlines, own: double, others }, double.holder);
    let is_shared = |it: &Type| [ARC, RC].iter().any(|pointer| it.inside(pointer).is_some());
    let is_held = |it: &Type| match holder {
        Holder::Shared(pointer) => it.inside(pointer) == Some(&Type::Implementor),
        _ => false,
    };
    // What is converted behind a further reference lasts only for the call.
    let is_lent_on = |ty: &Type, is_elided_to: bool| match (ty.peeled(), converter.to_real(ty)) {
        (Type::Ref(own, ..), Some(Mapping::Referenced(..) | Mapping::Relisted(_))) => {
            let is_own =
                |it: &Lifetime| if *it == Lifetime::Elided { is_elided_to } else { it == own };
            result.lifetimes().iter().any(is_own)
        }
        _ => false,
    };
    let has_borrowed_self = receiver.is_some_and(|it| !it.lifetimes().is_empty());
    require(
        !receiver.is_some_and(|it| is_lent_on(it, true))
            && !arguments.iter().any(|it| is_lent_on(it, !has_borrowed_self)),
        "its result borrows from a reference to a reference to a double",
    )?;
    let receiver = receiver.map(|ty| match ty.peeled() {
        Type::Ref(_, Mutability::Shared, it) if is_held(it) => {
            Ok(Mapping::ToHolder { is_cloned: false })
        }
        _ if holder == Holder::Pinnable && is_pinned_self(ty) => Ok(Mapping::ToPinned),
        _ if is_held(ty) => Ok(Mapping::ToHolder { is_cloned: true }),
        _ => converter.to_real(ty).ok_or(match is_shared(ty.referent()) {
            true => "it takes `self` in another pointer than its neighbours do",
            false => "it takes `self` in a form that cannot be converted",
        }),
    });
    let result = match result.peeled() {
        Type::Ref(_, _, it) if **it == Type::Implementor && awaited == Awaited::Never => {
            Some(Mapping::BackToSelf)
        }
        _ => converter.to_double(result),
    };
    let arguments = arguments.iter().map(|it| converter.to_real(it)).collect::<Option<_>>();
    let (arguments, result) =
        arguments.zip(result).ok_or("it has a double where none can be converted")?;
    Ok(Conversions { receiver: receiver.transpose()?, arguments, result })
}

#[derive(Clone, Copy)]
struct Converter<'a> {
    outlines: &'a Outlines<'a>,
    own: &'a Double,
    others: &'a Others,
}

impl Converter<'_> {
    /// Whether it is a double in whose place the real method has the struct.
    fn is_double(self, ty: &Type) -> bool {
        let Some(fake) = ty.fake() else { return *ty.peeled() == Type::Implementor };
        self.outlines.double(fake).is_some_and(|it| match self.others {
            Others::None => it.original.id == self.own.original.id,
            others => others.are_converted(fake),
        })
    }

    fn has_double(self, ty: &Type) -> bool {
        ty.any(&mut |it| self.is_double(it))
    }

    fn to_real(self, ty: &Type) -> Option<Mapping> {
        let inner = |it: &Type| self.to_real(it).map(Box::new);
        Some(match ty.peeled() {
            _ if !self.has_double(ty) => Mapping::Same,
            _ if self.is_double(ty) => Mapping::ToReal(None),
            Type::Ref(_, mutability, target) => match target.peeled() {
                _ if self.is_double(target) => Mapping::ToReal(Some(*mutability)),
                Type::Ref(..) => Mapping::Referenced(*mutability, inner(target)?),
                Type::Slice(item) if matches!(item.peeled(), Type::Ref(..)) => {
                    Mapping::Relisted(inner(item)?)
                }
                _ => return None,
            },
            Type::Named(path) if path.is(BOX) => Mapping::Reboxed(inner(path.types().next()?)?),
            Type::Named(path) if path.is(PIN) => {
                Mapping::RecastPinned(inner(path.types().next()?)?)
            }
            _ => Mapping::inside(ty, &mut |it| self.to_real(it))?,
        })
    }

    fn to_double(self, ty: &Type) -> Option<Mapping> {
        Some(match ty.peeled() {
            _ if !self.has_double(ty) => Mapping::Same,
            _ if self.is_double(ty) => Mapping::ToDouble(ty.clone()),
            Type::Named(path) if path.is(BOX) => {
                Mapping::Reboxed(self.to_double(path.types().next()?)?.into())
            }
            _ => Mapping::inside(ty, &mut |it| self.to_double(it))?,
        })
    }
}
