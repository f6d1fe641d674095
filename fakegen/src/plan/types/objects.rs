//! Recipes for pointers to trait objects, and for function pointers.

use super::checks::takes_borrows;
use super::{Build, Making, RecipeContext, Way, repeated};
use crate::model::{Bound, FunctionPointer, ItemId, Lifetime, Path, Substitution, Type};
use crate::plan::solve::{Scope, Solver, Truth};
use crate::plan::stand_in::Purpose;
use crate::plan::{ARC, BOX, ERROR, FUTURE, PIN, RC, bound, traits, unit};

/// Nothing for a type of another kind.
pub(crate) fn as_object_pointer(site: RecipeContext, ty: &Type) -> Option<Making> {
    if let Type::Function(function) = ty.peeled() {
        let FunctionPointer { binder, inputs, output, abi: None, is_variadic: false, .. } =
            &**function
        else {
            return None;
        };
        return closure(site, None, binder, inputs, output).map(Making::Structure);
    }
    let pointer = ty.inside(PIN).unwrap_or(ty);
    let (path, target) =
        [BOX, RC, ARC].into_iter().find_map(|it| Some((it, pointer.inside(it)?)))?;
    let Type::Dyn(bounds) = target.peeled() else { return None };
    let wrap = ItemId::std(&format!("{path}::{}", if pointer == ty { "new" } else { "pin" }));
    let main = traits(bounds).find(|it| !it.is_auto());
    for bound in bounds {
        let Bound::Trait { binder, path } = bound else { continue };
        if let (true, Some(Type::Tuple(inputs))) = (path.is_closure(), path.types().next()) {
            let way = closure(
                site,
                Some(wrap),
                binder,
                inputs,
                path.binding("Output").unwrap_or(&unit()),
            );
            return Some(
                way.map_or(
                    Making::Lacks("is a closure whose result has no recipe"),
                    Making::Object,
                ),
            );
        }
    }
    if main.is_some_and(|it| lacks_bounds(site.solver(), it, site.scope)) {
        return Some(Making::Lacks("gives an associated type a type that lacks its bounds"));
    }
    let Some(inner) = site.fakes.stand_in(bounds, site.scope, Purpose::Object) else {
        return Some(Making::Lacks("is an object of a trait that cannot be faked"));
    };
    let is_given_borrows = inner.fake().is_some() && takes_borrows(site.world(), ty);
    let mut arguments = inner.path().into_iter().flat_map(Path::types);
    if is_given_borrows && arguments.any(|it| takes_borrows(site.world(), it)) {
        return Some(Making::Refused);
    }
    let way = Way { parts: vec![site.ingredient("", &inner)?], build: Build::Object(wrap) };
    Some(match main {
        Some(main) if main.is(FUTURE) || main.is(ERROR) => Making::Structure(way),
        _ if repeated(&inner).is_some() => Making::Sequence(way),
        _ => Making::Object(way),
    })
}

/// `dyn Store<Key = K>` is a type whatever `K` is, but has an implementor only if `K` fits.
fn lacks_bounds(solver: &Solver, object: &Path, scope: &Scope) -> bool {
    let family = solver.world.with_supertraits(&[bound(object.clone())]);
    let mut family = family.iter().filter_map(|it| Some((it, solver.world.trait_(&it.id).ok()?)));
    family.any(|(path, definition)| {
        definition.types.iter().any(|assoc| {
            let Some(ty) = object.binding(&assoc.name) else { return false };
            let mut arguments = Substitution::new(&definition.generics, &path.args);
            let asked = traits(&assoc.bounds).map(|it| it.fold(&mut arguments));
            // The metadata lacks most impls of std, so a type with no parameter gets the benefit
            // of the doubt.
            let least = if ty.params().is_empty() { Truth::Maybe } else { Truth::Yes };
            let mut asked = asked.filter(|it| !it.as_type().mentions_self());
            asked.any(|of| solver.holds(ty, &of, &scope.predicates) < least)
        })
    })
}

/// A closure that returns a dummy.
fn closure(
    site: RecipeContext,
    pointer: Option<ItemId>,
    binder: &[String],
    inputs: &[Type],
    output: &Type,
) -> Option<Way> {
    let is_bound = |it: &Lifetime| binder.iter().any(|name| name == it.name());
    let output =
        output.with_lifetimes(&mut |it| if is_bound(it) { Lifetime::Elided } else { it.clone() });
    // Its result's lifetimes are its own, and no recipe can name them.
    let is_plain = output.lifetimes().iter().all(|it| *it == Lifetime::Elided)
        && site.scope.borrowing.is_empty();
    let result = match output.is_unit() {
        true => None,
        false => Some(is_plain.then(|| site.ingredient("", &output))??.recipe),
    };
    let result_takes_borrows = takes_borrows(site.world(), &output);
    let build = Build::Closure { pointer, inputs: inputs.len(), result, result_takes_borrows };
    Some(Way { parts: Vec::new(), build })
}
