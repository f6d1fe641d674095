//! Chooses the erasure that a generic argument's bounds allow.

use super::{EachItem, Erasure, Generic, Step};
use crate::model::{Bound, Lifetime, Mutability, Origin, Path, Type};
use crate::plan::solve::{Solver, Truth};
use crate::plan::{
    BOX, DEBUG, DEREF, DEREF_MUT, DISPLAY, FUTURE, ITERATOR, PIN, PlanWorld, SIZED, bound,
    std_trait, std_type, traits,
};

fn reference(mutability: Mutability, target: Type) -> Type {
    Type::Ref(Lifetime::Elided, mutability, target.into())
}

fn items(item: Type) -> Type {
    let iterator = bound(std_trait(ITERATOR).with_binding("Item", item));
    std_type(BOX, [Type::Dyn(vec![iterator, Bound::Outlives(Lifetime::Elided)])])
}

fn autos(bounds: &[Bound]) -> Vec<Bound> {
    let mut autos: Vec<_> = traits(bounds).filter(|it| it.is_auto()).cloned().map(bound).collect();
    autos.sort();
    autos.dedup();
    autos
}

pub(crate) fn erase(solver: &Solver, generic: &Generic<'_>) -> Option<Erasure> {
    let is_main =
        |it: &&Bound| matches!(it, Bound::Trait { path, .. } if !path.is_auto() && !path.is(SIZED));
    let main: Vec<&Bound> = generic.bounds.iter().filter(is_main).collect();
    let usable = main.iter().filter_map(|it| Some((*it, traits(std::slice::from_ref(it)).next()?)));
    let usable: Vec<_> = usable
        .filter(|(_, path)| {
            !path.as_type().has_impl_trait() && solver.world.can_name(&path.as_type())
        })
        .collect();
    let found = usable.iter().find_map(|(own, path)| adapt(solver, generic, own, path));
    let found = found.or_else(|| items_of_impl(solver.world, generic));
    let mut erasure = found.or_else(|| {
        let is_plain =
            |path: &Path| path.is(DEBUG) || path.is(DISPLAY) || path.is("std::string::ToString");
        let objects = usable.iter().filter(|(_, path)| solver.world.is_object(path));
        let (own, path) = objects.min_by_key(|(_, path)| (is_plain(path), path.is(DEBUG)))?;
        // A named parameter stays if its type says more than the object would.
        let says_all = main.iter().all(|it| {
            traits(std::slice::from_ref(it)).all(|it| {
                solver.world.is_object(it) || (!is_plain(path) && it.id.origin == Origin::Std)
            })
        });
        (!generic.is_named || (says_all && !solver.world.imply_static(generic.bounds)))
            .then(|| as_object(solver, generic, own, path))?
    })?;
    erasure.meets_bounds &= main.len() == 1;
    Some(erasure)
}

/// For the traits of std that stand for "something that gives a `T`".
fn adapt(solver: &Solver, generic: &Generic<'_>, own: &Bound, path: &Path) -> Option<Erasure> {
    let target = path.types().next();
    let is_alone =
        !traits(generic.bounds).any(Path::is_auto) && !solver.world.imply_static(generic.bounds);
    // Stubs get a `BorrowMut` as an object or at its own type, as any other bound.
    if let Some((target, method, mutability)) = path.view().filter(|it| it.1 != "borrow_mut") {
        if generic.behind == Some(Mutability::Shared) && mutability == Mutability::Mutable {
            return None;
        }
        let is_reflexive = target.owned_in_std().is_some() || path.is("std::borrow::Borrow");
        let is_sized = generic.behind.is_none() || generic.bounds.contains(&Bound::MaybeSized);
        let is_pointer = path.is(DEREF) || path.is(DEREF_MUT);
        let meets_bounds = is_alone
            && if is_pointer { generic.behind.is_none() } else { is_reflexive && is_sized };
        return Some(Erasure {
            ty: reference(mutability, target.clone()),
            step: Step::View(path.id.clone(), method, mutability),
            meets_bounds,
        });
    }
    if path.is_closure() || path.is(ITERATOR) {
        return solver.world.is_object(path).then(|| as_object(solver, generic, own, path))?;
    }
    if generic.behind.is_some() {
        return None;
    }
    let (ty, step, meets_bounds) = if path.is("std::convert::Into") {
        let target = target?;
        let is_plain = target.is_concrete();
        (
            target.clone(),
            Step::Into,
            is_alone || (is_plain && solver.meets(target, &autos(generic.bounds), &[])),
        )
    } else if path.is("std::iter::IntoIterator") {
        (
            items(path.binding("Item")?.clone()),
            Step::Iterate(EachItem::AsItIs),
            is_alone && path.bindings.len() == 1,
        )
    } else if path.is(FUTURE) && solver.world.is_object(path) {
        (
            std_type(PIN, [std_type(BOX, [dyn_of(solver.world, generic, own, true)])]),
            Step::Pinned,
            true,
        )
    } else {
        return None;
    };
    Some(Erasure { ty, step, meets_bounds })
}

/// A boxed closure that boxes its `future` too. One that borrows could be kept for too long.
pub(crate) fn awaiting(
    solver: &Solver,
    closure: &Erasure,
    future: &str,
    bounds: &[Bound],
) -> Option<Erasure> {
    let generic = Generic { bounds, is_named: true, behind: None };
    let boxed = erase(solver, &generic)
        .filter(|it| it.step == Step::Pinned && solver.world.imply_static(bounds))?;
    let Type::Tuple(inputs) = closure.closure()?.types().next()? else { return None };
    let ty = closure
        .ty
        .replacing(&mut |it| (*it == Type::Param(future.into())).then(|| boxed.ty.clone()));
    let meets_bounds = closure.meets_bounds && boxed.meets_bounds;
    (closure.step == Step::Boxed).then_some(Erasure {
        ty,
        step: Step::Awaiting(inputs.len()),
        meets_bounds,
    })
}

/// For `impl IntoIterator<Item = impl Into<T>>` and `Item = impl AsRef<str>`.
fn items_of_impl(world: &PlanWorld, generic: &Generic<'_>) -> Option<Erasure> {
    let own =
        traits(generic.bounds).find(|it| it.is(ITERATOR) || it.is("std::iter::IntoIterator"))?;
    let Type::Impl(bounds) = own.binding("Item").filter(|_| generic.behind.is_none())? else {
        return None;
    };
    let (item, each) = traits(bounds).find_map(|it| {
        let target = it.types().next().filter(|it| !it.has_impl_trait() && world.can_name(it))?;
        match it.id.std_path()? {
            "std::convert::Into" => Some((target.clone(), EachItem::Into)),
            "std::convert::AsRef"
                if target.params().is_empty()
                    && !matches!(target, Type::Slice(it) if !it.is_primitive("u8")) =>
            {
                Some((target.owned_in_std()?, EachItem::ToOwned))
            }
            _ => None,
        }
    })?;
    let is_alone = bounds.len() == 1 && generic.bounds.len() == 1;
    (traits(bounds).filter(|it| !it.is_auto()).count() == 1).then(|| Erasure {
        ty: items(item),
        step: Step::Iterate(each),
        meets_bounds: is_alone,
    })
}

fn dyn_of(world: &PlanWorld, generic: &Generic<'_>, own: &Bound, is_owned: bool) -> Type {
    let lifetime = (is_owned && !world.imply_static(generic.bounds))
        .then_some(Bound::Outlives(Lifetime::Elided));
    Type::Dyn([own.clone()].into_iter().chain(autos(generic.bounds)).chain(lifetime).collect())
}

fn as_object(solver: &Solver, generic: &Generic<'_>, own: &Bound, path: &Path) -> Option<Erasure> {
    let has_autos = traits(generic.bounds).any(Path::is_auto);
    let is_static = solver.world.imply_static(generic.bounds);
    let object = dyn_of(solver.world, generic, own, false);
    let receivers = solver
        .world
        .with_supertraits(std::slice::from_ref(own))
        .into_iter()
        .filter_map(|it| solver.world.trait_(&it.id).ok());
    let is_mutated = path.is("std::ops::FnMut")
        || receivers.into_iter().any(|it| {
            it.methods.iter().any(|method| {
                method.receiver.as_ref().is_some_and(|it| {
                    it.any(&mut |it| matches!(it, Type::Ref(_, Mutability::Mutable, _)))
                })
            })
        });
    let forwards =
        |ty: &Type| path.is_closure() || solver.holds(ty, &path.unbound(), &[]) == Truth::Yes;
    let may_be_unsized = generic.bounds.contains(&Bound::MaybeSized);
    let (ty, step) = match generic.behind {
        // What is not sized cannot become an object, but a reference to it can.
        Some(Mutability::Shared) if may_be_unsized => {
            let is_forwarded = forwards(&reference(Mutability::Shared, object.clone()))
                && !has_autos
                && !is_static;
            (is_forwarded.then(|| reference(Mutability::Shared, object))?, Step::Borrow)
        }
        Some(Mutability::Mutable) if may_be_unsized => return None,
        Some(mutability) => {
            let ty = reference(mutability, object);
            return Some(Erasure { ty, step: Step::Reborrow(mutability), meets_bounds: false });
        }
        None if is_static || path.is("std::ops::FnOnce") || (path.is_closure() && has_autos) => {
            (std_type(BOX, [dyn_of(solver.world, generic, own, true)]), Step::Boxed)
        }
        None if is_mutated || has_autos => {
            (reference(Mutability::Mutable, object), Step::BorrowMut)
        }
        None => (reference(Mutability::Shared, object), Step::Borrow),
    };
    let is_safe = traits(generic.bounds).all(|it| !it.id.name().ends_with("UnwindSafe"));
    Some(Erasure { meets_bounds: is_safe && forwards(&ty), ty, step })
}
