//! Finds a type that meets some bounds: a plain one of std where that will do, or else a fake.

use super::{faked, function_pointer, slice_owner, smart_pointer};
use crate::model::{BindingKind, Bound, Impl, Origin, Path, Type};
use crate::plan::outlines::Outlines;
use crate::plan::solve::{Scope, Solver, bounds_on};
use crate::plan::{
    BOX, DEBUG, FUTURE, PIN, PlanWorld, Replace, SEND, SIZED, STRING, SYNC, UNPIN, bound,
    runtime_type, std_type, traits, unit,
};

/// What the type is sought for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// For what is put behind a `dyn`, so no box.
    Object,
    AssociatedType,
    /// For an `impl Trait` result, which a test gives in full.
    Result,
}

/// A type that meets `bounds`, such as `String` for `Display + Clone` or `FakeClock` for `Clock`.
/// `Self` in the bounds is the type sought.
pub(crate) fn find_stand_in(
    outlines: &Outlines,
    bounds: &[Bound],
    scope: &Scope,
    purpose: Purpose,
) -> Option<Type> {
    let mut distinct: Vec<Bound> = Vec::new();
    for bound in bounds {
        if matches!(bound, Bound::Trait { path, .. } if !path.is(SIZED))
            && !distinct.contains(bound)
        {
            distinct.push(bound.clone());
        }
    }
    // A type inside the bounds is known only by bounds of its own.
    let mut is_lost = false;
    let bounds: Vec<_> = distinct
        .iter()
        .map(|bound| {
            bound.fold(&mut Replace(&mut |ty| {
                let Type::Impl(inner) = ty else { return None };
                let inner = find_stand_in(outlines, inner, scope, purpose);
                is_lost |= inner.is_none();
                inner
            }))
        })
        .collect();
    if is_lost {
        return None;
    }
    slice_owner(outlines.solver, &bounds, scope)
        .or_else(|| of_std(outlines, &bounds, scope, purpose))
        .or_else(|| faked(outlines, &bounds, scope))
        .or_else(|| boxed(outlines.world, &bounds).filter(|_| purpose != Purpose::Object))
        .or_else(|| function_pointer(&bounds))
        .or_else(|| smart_pointer(outlines.solver, &bounds, scope))
        .or_else(|| implementor(outlines.solver, &bounds, scope))
}

fn of_std(outlines: &Outlines, bounds: &[Bound], scope: &Scope, purpose: Purpose) -> Option<Type> {
    let mut candidates =
        vec![std_type(STRING, []), Type::Primitive("u64".into()), std_type("std::io::Error", [])];
    if traits(bounds).all(|it| it.is_auto() || it.is("std::any::Any")) {
        candidates.insert(0, unit());
    }
    // Every type converts from and to itself.
    let conversions =
        traits(bounds).filter(|it| it.is("std::convert::From") || it.is("std::convert::Into"));
    let is_plain = |it: &&Type| it.is_concrete() && !it.mentions_self();
    candidates.extend(conversions.filter_map(|it| it.types().next()).filter(is_plain).cloned());
    let is_std = traits(bounds).all(|it| it.id.origin == Origin::Std);
    if let Some(plain) =
        candidates.into_iter().find(|ty| is_std && outlines.solver.meets(ty, bounds, &[]))
    {
        return Some(plain);
    }
    let is_main = |it: &&Path| {
        it.is(FUTURE)
            || (it.id.origin == Origin::Std
                && it.id.name().ends_with("Iterator")
                && it.id.name() != "FromIterator")
    };
    let main: Vec<_> = traits(bounds).filter(is_main).collect();
    let others: Vec<_> = traits(bounds).filter(|it| !is_main(it)).cloned().map(bound).collect();
    let name = if main.first()?.is(FUTURE) { "Output" } else { "Item" };
    let mut item = None;
    for binding in main.iter().flat_map(|it| &it.bindings) {
        match &binding.kind {
            BindingKind::Equals(ty) if binding.name == name => item = Some(ty.clone()),
            BindingKind::Bounded(own) if binding.name == name => {
                item = Some(find_stand_in(outlines, own, scope, purpose)?)
            }
            _ => return None,
        }
    }
    let item = item.unwrap_or_else(unit);
    if item.mentions_self() || main.iter().any(|it| it.is(FUTURE) != (name == "Output")) {
        return None;
    }
    if name == "Output" {
        return traits(&others)
            .all(|it| it.is(SEND) || it.is(SYNC) || it.is(UNPIN) || it.is(DEBUG))
            .then(|| runtime_type("Reply", [item]));
    }
    let plain = std_type("std::vec::IntoIter", [item.clone()]);
    if outlines.solver.meets(&plain, &others, &scope.predicates) {
        return Some(plain);
    }
    traits(&others)
        .all(|it| it.is(SEND) || it.is(SYNC) || it.is(UNPIN) || it.is(DEBUG))
        .then(|| runtime_type("Items", [item]))
}

/// A box of the trait's object, where the trait is implemented for one.
fn boxed(world: &PlanWorld, bounds: &[Bound]) -> Option<Type> {
    let main: Vec<_> = traits(bounds).filter(|it| !it.is_auto()).collect();
    let [main] = main.as_slice() else { return None };
    if !world.is_object(main) || main.as_type().mentions_self() {
        return None;
    }
    let mut object: Vec<_> = bounds
        .iter()
        .filter(|it| traits(std::slice::from_ref(it)).all(|it| !it.is(UNPIN)))
        .cloned()
        .collect();
    object.sort_by_key(|it| traits(std::slice::from_ref(it)).all(Path::is_auto));
    object.extend(main.as_type().lifetimes().into_iter().take(1).map(Bound::Outlives));
    let boxed = std_type(BOX, [Type::Dyn(object)]);
    let wraps = |outer: &str| {
        // `impl PartialEq for Box<T>` says nothing of `PartialEq<u8>`.
        let is_general = |it: &&Impl| {
            it.of.types().count() >= main.types().count()
                && it
                    .of
                    .types()
                    .zip(main.types())
                    .all(|(own, asked)| own == asked || matches!(own, Type::Param(_)))
        };
        world.impls_of(&main.id).iter().filter(is_general).any(|it| {
            let inner = it.self_type.inside(outer);
            inner.is_some_and(|inner| {
                let predicates = &it.generics.predicates;
                let asks_it = traits(&bounds_on(inner, predicates)).any(|it| it.id == main.id);
                // To reach the object, a box must ask the trait of its contents and a pin of its
                // pointer's target. Any other impl, such as `Deref`, is about the pointer.
                matches!(inner, Type::Param(_))
                    && if outer == PIN {
                        !asks_it
                    } else {
                        asks_it && !world.is_sized(inner, predicates)
                    }
            })
        })
    };
    if wraps(PIN) {
        Some(std_type(PIN, [boxed]))
    } else {
        (main.is_closure() || wraps(BOX)).then_some(boxed)
    }
}

/// A type that the crate of a sealed trait implements it for.
fn implementor(solver: &Solver, bounds: &[Bound], scope: &Scope) -> Option<Type> {
    /// A trait that counts with types has hundreds of impls, each slow to prove.
    const TRIED: usize = 8;
    let impls: Vec<_> = traits(bounds)
        .filter(|it| it.id.origin != Origin::Std)
        .map(|it| solver.world.impls_of(&it.id))
        .collect();
    let is_plain = |ty: &&Type| {
        ty.is_concrete() && solver.world.is_sized(ty, &[]) && solver.world.can_name(ty)
    };
    let types = impls
        .iter()
        .flat_map(|it| it.iter())
        .filter(|it| it.cfgs.is_empty())
        .map(|it| &it.self_type);
    types
        .filter(is_plain)
        .take(TRIED)
        .find(|ty| solver.meets(ty, bounds, &scope.predicates))
        .cloned()
}
