//! Plans the methods of a double, each with its way to the real one.

use std::rc::Rc;

use super::{Double, LeftOut};
use crate::model::{FakeId, Method, Predicate, Type};
use crate::plan::fakes::{Base, Fake, Runners, impl_predicates, name_methods, trait_impl};
use crate::plan::methods::{
    Argument, Mapping, Signature, Timing, plan_method, read_signature, roles,
};
use crate::plan::outlines::Outlines;
use crate::plan::{BOX, PIN, Skip};

/// The part of a fake's plan that makes it a double.
pub(crate) struct Doubling {
    pub double: Rc<Double>,
    /// One for each method.
    pub passings: Vec<Passing>,
    pub left_out: Vec<LeftOut>,
}

/// What turns each double in a call into its real value, and each real value in the result back.
pub(crate) struct Passing {
    pub receiver: Option<Mapping>,
    pub arguments: Vec<Mapping>,
    pub result: Mapping,
}

pub(crate) fn plan_double(
    outlines: &Outlines,
    fake: FakeId,
    double: Rc<Double>,
) -> Result<Fake, Skip> {
    let Outlines { world, selection, .. } = *outlines;
    let (outline, own_type) = (outlines.outline(fake)?, outlines.own_type(fake)?);
    if !outline.lifetimes.is_empty() {
        let reason = "it has a lifetime parameter, which a double cannot have".into();
        return Err(Skip::unsupported("lifetime", reason, "add the trait to `skip`"));
    }
    let members = &outline.family.members;
    let (predicates, _) = impl_predicates(outlines, fake)?;
    world.check_predicates(&predicates)?;

    // A method of the struct's own, or a provided one, can be left out. A required one cannot.
    let mut left_out = double.left_out.clone();
    let mut without = |member: usize, method: &Method, skip: Skip| match (member, &method.body) {
        (0, _) => {
            left_out.push(LeftOut { name: method.name.clone(), reason: LeftOut::reason(skip) });
            Ok(())
        }
        (_, Some(_)) => Ok(()),
        (_, None) => Err(skip),
    };
    let (mut impls, mut signatures, mut ways) = (Vec::new(), Vec::new(), Vec::new());
    for (index, member) in members.iter().enumerate() {
        impls.push(trait_impl(outlines, fake, index)?);
        for method in &member.definition.methods {
            match passed_signature(outlines, fake, index, method, &predicates) {
                Ok((signature, passing)) => {
                    signatures.push(signature);
                    ways.push(passing);
                }
                Err(skip) => without(index, method, skip)?,
            }
        }
    }
    name_methods(&mut signatures, members);
    // The struct's own method hides a trait's, and so it does on `call_to(..)`.
    for signature in signatures.iter_mut().filter(|it| it.member == 0) {
        signature.alias.clone_from(&signature.method.name);
    }

    let roles = roles(world, members, &signatures);
    let (mut methods, mut passings) = (Vec::new(), Vec::new());
    for ((signature, role), passing) in signatures.into_iter().zip(roles).zip(ways) {
        let is_passable =
            |it: &Argument| it.erasure.as_ref().is_none_or(|it| it.meets_bounds || !it.consumes());
        let base = if signature.arguments.iter().all(is_passable) {
            Base::Real
        } else {
            Base::RealOutOfReach
        };
        let (member, declared) = (signature.member, signature.declared.clone());
        match plan_method(world, selection, &own_type, (signature, role, base)) {
            Ok(method) => {
                methods.push(method);
                passings.push(passing);
            }
            Err(skip) => without(member, &declared, skip)?,
        }
    }
    let (defaults, runners) = (outlines.defaults(fake)?, Runners::default());
    let double = Some(Doubling { double, passings, left_out });
    Ok(Fake { outline, defaults, predicates, impls, methods, runners, wrapping: None, double })
}

fn passed_signature(
    outlines: &Outlines,
    fake: FakeId,
    member: usize,
    method: &Method,
    assumed: &[Predicate],
) -> Result<(Signature, Passing), Skip> {
    let refuse =
        |reason: &str| Skip::unsupported("double", reason.into(), "take it out of the settings");
    let signature = read_signature(outlines, fake, member, method, assumed)?;
    let types = signature.arguments.iter().map(|it| &it.declared).chain([&signature.output]);
    if types.flat_map(Type::fakes).any(|it| outlines.outline(it).is_err()) {
        return Err(refuse("it names a struct that has no double"));
    }
    if signature.is_refined
        || signature.asks_unknown
        || matches!(signature.timing, Timing::Reply { .. })
    {
        return Err(refuse(
            "it returns an `impl Trait` that is no plain future, or asks for a trait that the double lacks",
        ));
    }
    let to_real = |ty: &Type| to_real(outlines, ty);
    let passing = (|| {
        Some(Passing {
            receiver: signature
                .method
                .receiver
                .as_ref()
                .map_or(Some(None), |it| to_real(it).map(Some))?,
            arguments: signature
                .arguments
                .iter()
                .map(|it| to_real(&it.declared))
                .collect::<Option<_>>()?,
            result: match signature.output.peeled() {
                Type::Ref(_, _, it)
                    if **it == Type::Implementor && signature.timing == Timing::Now =>
                {
                    Mapping::BackToSelf
                }
                _ => to_double(outlines, &signature.output)?,
            },
        })
    })();
    Ok((signature, passing.ok_or_else(|| refuse("it has a double where none can be converted"))?))
}

fn is_double(outlines: &Outlines, ty: &Type) -> bool {
    *ty.peeled() == Type::Implementor || ty.fake().is_some_and(|it| outlines.double(it).is_some())
}

fn has_double(outlines: &Outlines, ty: &Type) -> bool {
    ty.any(&mut |it| is_double(outlines, it))
}

fn to_real(outlines: &Outlines, ty: &Type) -> Option<Mapping> {
    Some(match ty.peeled() {
        _ if !has_double(outlines, ty) => Mapping::Same,
        _ if is_double(outlines, ty) => Mapping::ToReal(None),
        Type::Ref(_, mutability, it) if is_double(outlines, it) => {
            Mapping::ToReal(Some(*mutability))
        }
        Type::Named(path) if path.is(BOX) => {
            Mapping::Reboxed(to_real(outlines, path.types().next()?)?.into())
        }
        Type::Named(path) if path.is(PIN) => {
            Mapping::RecastPinned(to_real(outlines, path.types().next()?)?.into())
        }
        _ => Mapping::inside(ty, &mut |it| to_real(outlines, it))?,
    })
}

fn to_double(outlines: &Outlines, ty: &Type) -> Option<Mapping> {
    Some(match ty.peeled() {
        _ if !has_double(outlines, ty) => Mapping::Same,
        _ if is_double(outlines, ty) => Mapping::ToDouble(ty.clone()),
        Type::Named(path) if path.is(BOX) => {
            Mapping::Reboxed(to_double(outlines, path.types().next()?)?.into())
        }
        _ => Mapping::inside(ty, &mut |it| to_double(outlines, it))?,
    })
}
