//! Works out what a fake's associated types are.

use super::{AssocValue, FamilyMember, Outline, Outlines, Supplier};
use crate::model::{Bound, FakeId, ParamKind, Path, Predicate, Projection, Substitution, Type};
use crate::plan::solve::Scope;
use crate::plan::stand_in::{Purpose, find_stand_in};
use crate::plan::{BOX, PlanWorld, Skip, std_trait, unit};

/// Stands for an associated type in its own bounds.
const ITSELF: &str = "{itself}";
/// Stands in the list of open types for one that is not the fake's to choose.
const FIXED: usize = usize::MAX;
/// How many associated types one may be defined through.
const DEEPEST: usize = 32;

/// With each `Self::Name` replaced by what it is. `Self` itself stays.
pub(crate) fn resolved(outlines: &Outlines, fake: FakeId, ty: &Type) -> Result<Type, Skip> {
    resolved_within(outlines, fake, ty, &[])
}

/// A member's arguments, as its impl can write them: that impl knows no subtrait's `Self::Name`.
pub(crate) fn resolved_substitution(
    outlines: &Outlines,
    fake: FakeId,
    member: &FamilyMember,
) -> Result<Substitution, Skip> {
    let normal = resolved(outlines, fake, &member.path.as_type())?;
    Ok(Substitution::new(&member.definition.generics, &normal.path().unwrap_or(&member.path).args))
}

/// `open` has the associated types that are being worked out, innermost last.
fn resolved_within(
    outlines: &Outlines,
    fake: FakeId,
    ty: &Type,
    open: &[usize],
) -> Result<Type, Skip> {
    if !ty.mentions_self() {
        return Ok(ty.clone());
    }
    let outline = outlines.outline(fake)?;
    let mut failure = None;
    let normal = ty.replacing(&mut |ty| {
        let Type::Projection(projection) = ty else { return None };
        let value = project(outlines, fake, &outline, projection, open);
        Some(value.map_err(|skip| failure = Some(skip)).unwrap_or_else(|()| unit()))
    });
    failure.map_or(Ok(normal), Err)
}

fn project(
    outlines: &Outlines,
    fake: FakeId,
    outline: &Outline,
    projection: &Projection,
    open: &[usize],
) -> Result<Type, Skip> {
    let of = projection.of.clone().map(|of| of.as_type());
    let rest = Type::Tuple(
        [Path { args: projection.args.clone(), ..std_trait(BOX) }.as_type()]
            .into_iter()
            .chain(of)
            .collect(),
    );
    let Type::Tuple(rest) = resolved_within(outlines, fake, &rest, open)? else {
        unreachable!("a tuple stays one")
    };
    let (args, of) = (
        rest[0].path().map(|it| it.args.clone()).unwrap_or_default(),
        rest.get(1).and_then(Type::path).cloned(),
    );
    let base = resolved_within(outlines, fake, &projection.base, open)?;
    let on_reference = outline.assoc(projection).filter(|_| matches!(base, Type::Ref(..)));
    if base != Type::Implementor && on_reference.is_none() {
        return Ok(Type::Projection(Box::new(Projection {
            base,
            of,
            name: projection.name.clone(),
            args,
        })));
    }
    let Some(at) = outline.assoc(projection) else {
        let is_its = |it: &&Supplier| of.as_ref().is_none_or(|of| of.id == it.of);
        let supplied = outline
            .family
            .suppliers
            .iter()
            .filter(is_its)
            .find_map(|it| it.types.get(&projection.name));
        return match supplied.filter(|_| args.is_empty() && open.len() < DEEPEST) {
            Some(ty) => resolved_within(outlines, fake, ty, &[&[FIXED], open].concat()),
            None => Err(Skip::unwritable(&format!(
                "`Self::{}` of a trait that the fake does not implement",
                projection.name
            ))),
        };
    };
    if open.last() == Some(&at) {
        return Ok(Type::Param(ITSELF.into()));
    }
    let assoc = &outline.types[at];
    let mut arguments = Substitution::new(&assoc.declared.generics, &args);
    if let (Some(Type::Ref(own, ..)), Type::Ref(given, ..)) =
        (&outline.family.members[assoc.member].reference, base)
    {
        arguments.lifetimes.insert(own.name().into(), given);
    }
    Ok(assoc_value(outlines, fake, at, open)?.fold(&mut arguments))
}

/// What an associated type is, at its own parameters if it has any.
pub(crate) fn assoc_value(
    outlines: &Outlines,
    fake: FakeId,
    at: usize,
    open: &[usize],
) -> Result<Type, Skip> {
    let outline = outlines.outline(fake)?;
    let assoc = &outline.types[at];
    let unmet = || {
        let (name, bounds) = (&assoc.declared.name, outlines.world.describe_bounds(&assoc.bounds));
        let reason = format!("no type was found for `{name}: {bounds}`");
        if let Some(cause) = outlines.missing_dependency(&assoc.bounds) {
            return Skip { reason: format!("{reason}, whose fake lacks a dependency"), ..cause };
        }
        Skip::unsupported(
            "associated type",
            reason,
            &format!("choose one in the trait's settings: `types = {{ {name} = \"..\" }}`"),
        )
    };
    match &assoc.value {
        AssocValue::Param(name) => Ok(Type::Param(name.clone())),
        _ if open.contains(&at) => Err(unmet()),
        AssocValue::Given(ty) => {
            resolved_within(outlines, fake, ty, &[open, &[at, FIXED]].concat())
        }
        AssocValue::Chosen => choose(outlines, fake, at, open)?.ok_or_else(unmet),
    }
}

/// An associated type's bounds, in which `Self` is that type and the fake goes by its name.
fn own_bounds(
    outlines: &Outlines,
    fake: FakeId,
    at: usize,
    open: &[usize],
) -> Result<Vec<Bound>, Skip> {
    let bounds = Type::Impl(outlines.outline(fake)?.types[at].bounds.clone());
    let own_type = outlines.own_type(fake)?;
    let bounds =
        resolved_within(outlines, fake, &bounds, &[open, &[at]].concat())?.replacing(&mut |ty| {
            match ty {
                Type::Implementor => Some(own_type.clone()),
                Type::Param(name) if name == ITSELF => Some(Type::Implementor),
                _ => None,
            }
        });
    let Type::Impl(bounds) = bounds else { unreachable!("bounds stay bounds") };
    Ok(bounds)
}

fn choose(
    outlines: &Outlines,
    fake: FakeId,
    at: usize,
    open: &[usize],
) -> Result<Option<Type>, Skip> {
    let outline = outlines.outline(fake)?;
    let bounds = own_bounds(outlines, fake, at, open)?;
    let generics = &outline.types[at].declared.generics;
    let mut scope = Scope { predicates: outline.predicates.clone(), ..Scope::default() };
    scope.add(outlines.world, generics);
    Ok(find_stand_in(outlines, &bounds, &scope, Purpose::AssociatedType))
}

/// Only the last parameters of a fake can have defaults, as in any struct.
pub(crate) fn choose_defaults(
    outlines: &Outlines,
    fake: FakeId,
    outline: &Outline,
) -> Vec<Option<Type>> {
    let mut defaults = Vec::new();
    for (index, param) in outline.params.iter().enumerate() {
        let at = outline
            .types
            .iter()
            .position(|it| matches!(&it.value, AssocValue::Param(name) if *name == param.name));
        let default = match (&param.kind, at) {
            (ParamKind::Type { default: None }, Some(at)) => {
                choose(outlines, fake, at, &[]).ok().flatten()
            }
            (ParamKind::Type { default }, _) => default.clone(),
            (ParamKind::Const { default, .. }, _) => default.clone().map(Type::Param),
            (ParamKind::Lifetime, _) => None,
        };
        let is_usable = |ty: &Type| {
            // The struct has no bounds, so its defaults cannot project from its parameters.
            let projects = |it: &Type| matches!(it, Type::Projection(_)) && !it.params().is_empty();
            !outline.params[index..].iter().any(|later| ty.mentions(&later.name))
                && ty.lifetimes().is_empty()
                && !ty.any(&mut |it| {
                    it.fake() == Some(fake) || projects(it) || *it == Type::Implementor
                })
                && !ty.any(&mut |it| asks_of_params(outlines.world, it))
                && outlines.world.can_name(ty)
        };
        defaults.push(default.filter(is_usable));
    }
    let first = defaults.iter().rposition(Option::is_none).map_or(0, |last| last + 1);
    defaults[..first].fill(None);
    defaults
}

/// Whether a type is well formed only under bounds on the parameters in it.
fn asks_of_params(world: &PlanWorld, ty: &Type) -> bool {
    let definition = ty
        .path()
        .filter(|it| !it.id.is_generated() && !ty.params().is_empty())
        .and_then(|it| world.definition(&it.id));
    definition.is_some_and(|it| it.generics.predicates.iter().any(Predicate::asks_for_trait))
}
