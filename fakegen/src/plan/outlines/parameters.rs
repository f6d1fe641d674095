//! Decides which of a trait's parameters and associated types become parameters of its fake.

use std::collections::BTreeSet;

use super::{Assoc, AssocValue, FamilyMember, Key, Outline, Outlines, argument, rename_params};
use crate::model::{
    AssocType, BindingKind, Bound, GenericArg, GenericParam, ItemId, ParamKind, Path, Predicate,
    Substitution, Type, Unreachable,
};
use crate::plan::solve::bounds_on;
use crate::plan::{FUTURE, PlanWorld, Selection, Skip, Taken, bound, traits, unit};

/// The parameters of a trait's own fake, and the trait at those parameters.
pub(crate) fn own_params(
    outlines: &Outlines,
    id: &ItemId,
    fallback: Option<&Type>,
    taken: &mut Taken,
) -> Result<(Vec<GenericParam>, Vec<Bound>), Skip> {
    let definition = outlines.world.import(id).and_then(|_| outlines.world.trait_(id)).map_err(
        |why| match why {
            Unreachable::Private => Skip::closed(
                "private",
                "it is not visible where the fakes stand".into(),
                if outlines.world.is_inside() {
                    "make it and its modules `pub(crate)`, or add the trait to `skip`"
                } else {
                    "make it public, or add the trait to `skip`"
                },
            ),
            why => Skip::unnameable(&outlines.world.display(id), &why),
        },
    )?;
    let (mut params, mut args) = (Vec::new(), Vec::new());
    for param in &definition.generics.params {
        let mut so_far = Substitution::new(&definition.generics, &args);
        let default = match &param.kind {
            ParamKind::Type { default } => default.as_ref().map(|it| it.fold(&mut so_far)),
            _ => None,
        };
        let own_bounds =
            bounds_on(&Type::Param(param.name.clone()), &definition.generics.predicates);
        let fallback = fallback.filter(|it| {
            matches!(param.kind, ParamKind::Type { .. })
                && outlines.solver.meets(it, &own_bounds, &[])
        });
        // A fake cannot be the default of its own parameter, nor can a type with no path.
        let is_fixed =
            |it: &Type| it.mentions_self() || !outlines.world.can_name(it) || fallback.is_some();
        let fixed = outlines.selection.choices(id).types.get(&param.name).cloned();
        match fixed.or(default.clone().filter(is_fixed)).or(fallback.cloned()) {
            Some(fixed) => args.push(GenericArg::Type(fixed)),
            None => {
                let kind = match &param.kind {
                    ParamKind::Type { .. } => {
                        ParamKind::Type { default: default.filter(|it| it.lifetimes().is_empty()) }
                    }
                    other => other.clone(),
                };
                params.push(GenericParam { name: taken.take(&param.name), kind });
                args.extend(params.last().map(argument));
            }
        }
    }
    Ok((params, vec![bound(Path { id: id.clone(), args, bindings: Vec::new() })]))
}

pub(crate) fn assoc_type(
    outlines: &Outlines,
    key: &Key,
    outline: &mut Outline,
    index: usize,
    member: &FamilyMember,
    declared: &AssocType,
) -> Assoc {
    let mut substitution = member.substitution();
    let mut declared = declared.clone();
    rename_params(&mut declared.generics, &mut substitution, &mut outline.taken.clone());
    declared.generics = declared.generics.fold(&mut substitution);
    let mut bounds: Vec<_> = declared.bounds.iter().map(|it| it.fold(&mut substitution)).collect();
    bounds.retain(|bound| *bound != Bound::MaybeSized);
    for predicate in &outline.predicates {
        if let Predicate::Type { subject: subject @ Type::Projection(it), .. } = predicate {
            if it.base == Type::Implementor && it.name == declared.name {
                bounds.extend(bounds_on(subject, std::slice::from_ref(predicate)));
            }
        }
    }
    let mut given = None;
    for (on, binding) in &outline.family.bindings {
        let is_above = |it: &Path| {
            it.id == member.path.id && it.types().zip(member.path.types()).all(|(a, b)| a == b)
        };
        if binding.name == declared.name
            && outlines.world.with_supertraits(&[bound(on.clone())]).iter().any(is_above)
        {
            match &binding.kind {
                BindingKind::Equals(ty) => given = given.or(Some(ty.clone())),
                BindingKind::Bounded(more) => bounds.extend(more.iter().cloned()),
            }
        }
    }
    let is_own = |ty: &Type| matches!(ty, Type::Projection(it) if it.base == Type::Implementor);
    let outer = Type::Impl(traits(&bounds).cloned().map(bound).collect())
        .replacing(&mut |ty| is_own(ty).then(unit));
    let has_lifetimes = !Type::Impl(
        bounds.iter().filter(|it| matches!(it, Bound::Trait { .. })).cloned().collect(),
    )
    .lifetimes()
    .is_empty();
    let is_fixed = !declared.generics.params.is_empty()
        || !declared.cfgs.is_empty()
        || outer.mentions_self()
        || has_lifetimes
        || traits(&bounds).any(|it| it.is(FUTURE))
        || leads_back(outlines.world, &bounds, &member.path.id);
    let value = match (given, set_type(outlines.selection, key, member, &declared.name)) {
        (Some(ty), _) => AssocValue::Given(ty),
        (None, Some(ty)) if is_fixed || ty.is_plainly_unsized() => AssocValue::Given(ty),
        (None, None) if is_fixed => AssocValue::Chosen,
        (None, default) => {
            let name = outline.taken.take(&declared.name);
            outline
                .params
                .push(GenericParam { name: name.clone(), kind: ParamKind::Type { default } });
            AssocValue::Param(name)
        }
    };
    Assoc { member: index, declared, bounds, value }
}

/// What the settings of the fake's trait, or else of the declaring one, say a type is.
fn set_type(selection: &Selection, key: &Key, member: &FamilyMember, name: &str) -> Option<Type> {
    let Key::Trait(id) = key else { return None };
    [id, &member.path.id].iter().find_map(|id| selection.choices(id).types.get(name)).cloned()
}

/// Whether a fake for these bounds would have a type that needs a fake of `owner` again.
fn leads_back(world: &PlanWorld, bounds: &[Bound], owner: &ItemId) -> bool {
    let mut seen = BTreeSet::new();
    let mut open: Vec<_> = traits(bounds).map(|it| it.id.clone()).collect();
    while let Some(id) = open.pop() {
        if let (true, Ok(definition)) = (seen.insert(id.clone()), world.trait_(&id)) {
            let bounds = definition.types.iter().flat_map(|it| traits(&it.bounds));
            open.extend(bounds.chain(traits(&definition.supertraits)).map(|it| it.id.clone()));
        }
    }
    seen.contains(owner)
}
