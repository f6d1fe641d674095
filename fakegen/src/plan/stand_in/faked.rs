//! Finds the fake that meets some bounds: one trait's own, or one made for them all.

use crate::model::{
    BindingKind, Bound, FakeId, GenericArg, Lifetime, Origin, Path, Substitution, Type,
};
use crate::plan::outlines::{AssocValue, Key, Outlines};
use crate::plan::solve::Scope;
use crate::plan::{DEBUG, filled, is_given, std_trait, traits};

/// The index of an item in a list, to which it is added if it is new.
fn place<T: Clone + PartialEq>(list: &mut Vec<T>, item: &T) -> usize {
    list.iter().position(|it| it == item).unwrap_or_else(|| {
        list.push(item.clone());
        list.len() - 1
    })
}

pub(crate) fn faked(outlines: &Outlines, bounds: &[Bound], scope: &Scope) -> Option<Type> {
    let is_implied = |own: &Bound| {
        let Bound::Trait { path, .. } = own else { return true };
        let others: Vec<_> = bounds.iter().filter(|it| *it != own).cloned().collect();
        path.bindings.is_empty()
            && (is_given(path)
                || outlines.world.with_supertraits(&others).iter().any(|it| it.unbound() == *path))
    };
    let needed: Vec<_> = bounds.iter().filter(|it| !is_implied(it)).cloned().collect();
    let is_skipped =
        |it: &Path| outlines.selection.skipped.contains(&it.id) && it.id.origin != Origin::Subject;
    // What every fake is given has types that a bound cannot choose.
    if traits(&needed).any(|it| is_skipped(it) || is_given(it)) {
        return None;
    }
    let own = match needed.as_slice() {
        [Bound::Trait { binder, path }] => own_fake(outlines, binder, path, scope),
        [] => own_fake(outlines, &[], &std_trait(DEBUG), scope),
        _ => None,
    };
    let (fake, args) = own.or_else(|| combined_fake(outlines, &needed, scope))?;

    Some(outlines.fake_type(fake, args))
}

/// Whether a type can stand for a parameter of a fake, which is `'static`.
fn can_be_argument(ty: &Type, scope: &Scope) -> bool {
    !ty.mentions_self() && ty.lifetimes().is_empty() && !scope.may_borrow(ty)
}

/// The trait's own fake, if its parameters can say all that the bound does.
fn own_fake(
    outlines: &Outlines,
    binder: &[String],
    path: &Path,
    scope: &Scope,
) -> Option<(FakeId, Vec<GenericArg>)> {
    let definition = outlines.world.trait_(&path.id).ok()?;
    let fake = outlines.fake(Key::Trait(path.id.clone()));
    let outline = outlines.outline(fake).ok()?;
    let mut known = Substitution::default();
    for (own, given) in
        outline.family.all.first()?.args.iter().zip(filled(&definition.generics, &path.args))
    {
        match (own, given) {
            (GenericArg::Type(Type::Param(name)), GenericArg::Type(ty)) => {
                drop(known.types.insert(name.clone(), ty))
            }
            (GenericArg::Const(name), GenericArg::Const(value)) => {
                drop(known.consts.insert(name.clone(), value))
            }
            (GenericArg::Type(fixed), GenericArg::Type(ty)) if *fixed != ty => return None,
            (GenericArg::Lifetime(Lifetime::Static), GenericArg::Lifetime(given))
                if given != Lifetime::Static =>
            {
                return None;
            }
            _ => {}
        }
    }
    for binding in &path.bindings {
        let assoc = outline.types.iter().find(|it| it.declared.name == binding.name)?;
        let (AssocValue::Param(name), BindingKind::Equals(ty)) = (&assoc.value, &binding.kind)
        else {
            return None;
        };
        known.types.insert(name.clone(), ty.clone());
    }
    let fits = |(name, ty): (&String, &Type)| {
        let is_relaxed = !outlines.world.is_sized(&Type::Param(name.clone()), &outline.predicates);
        can_be_argument(ty, scope) && (is_relaxed || outlines.world.is_sized(ty, &scope.predicates))
    };
    let is_bound_lifetime_free = binder.is_empty()
        || outline.predicates.iter().all(|it| it.as_type().lifetimes().is_empty());
    if !known.types.iter().all(fits) || !is_bound_lifetime_free {
        return None;
    }
    with_defaults(outlines, fake, known)
}

fn with_defaults(
    outlines: &Outlines,
    fake: FakeId,
    mut known: Substitution,
) -> Option<(FakeId, Vec<GenericArg>)> {
    let (outline, defaults) = (outlines.outline(fake).ok()?, outlines.defaults(fake).ok()?);
    for (param, default) in outline.params.iter().zip(defaults) {
        if !known.types.contains_key(&param.name) && !known.consts.contains_key(&param.name) {
            let default = default?.fold(&mut known);
            known.types.insert(param.name.clone(), default);
        }
    }
    Some((fake, outline.arguments().iter().map(|arg| arg.fold(&mut known)).collect()))
}

/// A fake of just these bounds, with a parameter for each type in them that is not plain.
fn combined_fake(
    outlines: &Outlines,
    bounds: &[Bound],
    scope: &Scope,
) -> Option<(FakeId, Vec<GenericArg>)> {
    let mut arguments: Vec<Type> = Vec::new();
    let mut lifetimes: Vec<Lifetime> = Vec::new();
    let mut is_possible = true;
    let general = Type::Impl(bounds.to_vec()).replacing(&mut |ty| {
        let is_plain = ty.params().is_empty()
            && !ty.any(&mut |it| it.path().is_some_and(|it| it.id.is_generated()));
        if is_plain || matches!(ty, Type::Impl(_)) {
            return None;
        }
        if !can_be_argument(ty, scope) || !outlines.world.is_sized(ty, &scope.predicates) {
            // Its parts may do, where it asks nothing of them.
            let is_loose = ty.path().is_none_or(|it| it.id.origin == Origin::Std)
                && !matches!(ty, Type::Param(_) | Type::Projection(_) | Type::Array(..));
            is_possible &= is_loose;
            return None;
        }
        Some(Type::Param(format!("P{}", place(&mut arguments, ty))))
    });
    let general = general
        .with_lifetimes(&mut |it| Lifetime::Named(format!("'p{}", place(&mut lifetimes, it))));
    let Type::Impl(general) = general else { return None };
    // An impl's lifetime must be in its trait to be used in an associated type.
    let in_trait = |path: &Path| path.unbound().as_type().lifetimes();
    let is_constrained =
        |path: &Path| path.as_type().lifetimes().iter().all(|it| in_trait(path).contains(it));
    let has_consts = Type::Impl(general.clone())
        .params()
        .iter()
        .any(|name| !(0..arguments.len()).any(|at| *name == format!("P{at}")));
    if !is_possible || has_consts || !traits(&general).all(is_constrained) {
        return None;
    }
    let fake = outlines.fake(Key::Bounds(general));
    let types = arguments.into_iter().enumerate().map(|(at, ty)| (format!("P{at}"), ty)).collect();
    with_defaults(outlines, fake, Substitution { types, ..Substitution::default() })
}
