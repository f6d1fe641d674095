//! What turns each double in a call into its real value, and each real value in the result back.

use super::converter::Converter;
use super::sequences::{closure_in, item_of_iterator};
use super::{Double, Holder, Others, Refusal, require};
use crate::model::{Lifetime, Method, Mutability, Type};
use crate::plan::methods::Mapping;
use crate::plan::outlines::Outlines;
use crate::plan::solve::bounds_on;
use crate::plan::{ARC, PIN, RC};

pub(crate) struct Conversions {
    pub receiver: Option<Mapping>,
    pub arguments: Vec<Mapping>,
    /// Of what is awaited, if the method is async or returns a future.
    pub result: Mapping,
}

impl Conversions {
    /// Whether the real method gets an argument of another type than the double's type parameter.
    pub fn change_a_type_argument(&self) -> bool {
        self.arguments
            .iter()
            .any(|mapping| matches!(mapping, Mapping::Callback(_) | Mapping::EachItem { .. }))
    }
}

/// What becomes of a method that has a double inside a type which cannot be converted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lacking {
    Refused,
    /// Its trait requires it, so it is written, and fails where it would call the real one.
    Panics,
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
    (method, arguments): (&Method, &[&Type]),
    (result, awaited): (&Type, Awaited),
    lacking: Lacking,
) -> Result<Conversions, Refusal> {
    let receiver = method.receiver.as_ref();
    // A parameter such as `F: Fn(&Row)` is converted as `impl Fn(&Row)` is.
    let spelt_out = |ty: &&Type| match (ty, bounds_on(ty, &method.generics.predicates)) {
        (Type::Param(_), bounds)
            if closure_in(&bounds).is_some() || item_of_iterator(&bounds).is_some() =>
        {
            Type::Impl(bounds)
        }
        _ => (*ty).clone(),
    };
    let arguments = Vec::from_iter(arguments.iter().map(spelt_out));
    let mut named = arguments.iter().chain([result]).flat_map(|it| it.fakes());
    require(named.all(|it| outlines.outline(it).is_ok()), "it names a struct that has no double")?;
    let (converter, holder) = (Converter { outlines, own: double, others, lacking }, double.holder);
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
    let lifetimes_of_self = receiver.map(Type::lifetimes).unwrap_or_default();
    let has_borrowed_self = !lifetimes_of_self.is_empty();
    let takes_shared_self = matches!(receiver.map(Type::peeled), Some(Type::Ref(_, Mutability::Shared, it)) if **it == Type::Implementor);
    // Whether a generic struct is `Copy` is known only to the compiler.
    let can_lend_another = takes_shared_self
        && (!double.original.is_copy() || double.original.generics.params.is_empty());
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
        Type::Ref(lifetime, _, it)
            if **it == Type::Implementor
                && awaited == Awaited::Never
                && has_borrowed_self
                && (*lifetime == Lifetime::Elided || lifetimes_of_self.contains(lifetime))
                && *lifetime != Lifetime::Static =>
        {
            let other = converter.to_double(result).filter(|_| can_lend_another);
            Some(other.map_or(Mapping::BackToSelf, |other| Mapping::BackToSelfOr(other.into())))
        }
        _ => converter.to_double(result),
    };
    let arguments = arguments.iter().map(|it| converter.to_real(it)).collect::<Option<_>>();
    let (arguments, result) =
        arguments.zip(result).ok_or("it has a double where none can be converted")?;
    Ok(Conversions { receiver: receiver.transpose()?, arguments, result })
}
