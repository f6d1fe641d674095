//! Decides which arguments are erased, and which type parameters go with them.

use super::{Argument, EachItem, Erasure, Generic, Step, awaiting, erase};
use crate::model::{Bound, Generics, Method, Path, Predicate, Type};
use crate::plan::solve::{Solver, bounds_on};
use crate::plan::{BOX, DEBUG, DISPLAY, FUTURE, PlanWorld, STRING, VEC, std_type, traits};

/// Each argument, and the names of the parameters that were erased.
pub(crate) fn erased_arguments(
    solver: &Solver,
    method: &Method,
    generics: &Generics,
    declared: &[Type],
    output: &Type,
) -> (Vec<Argument>, Vec<String>) {
    let mut uses: Vec<String> = declared.iter().chain([output]).flat_map(Type::params).collect();
    for predicate in &generics.predicates {
        match predicate {
            Predicate::Type { subject: Type::Param(_), bounds, .. } => {
                uses.extend(Type::Impl(bounds.clone()).params())
            }
            other => uses.extend(other.as_type().params()),
        }
    }
    let mut erased = Vec::new();
    let arguments = method.params.iter().zip(declared).map(|(param, ty)| {
        let (behind, bare) = match ty.peeled() {
            Type::Ref(_, mutability, target) => (Some(*mutability), target.peeled()),
            other => (None, other),
        };
        let is_lone = |name: &String| {
            generics.params.iter().any(|it| it.name == *name)
                && uses.iter().filter(|it| *it == name).count() == 1
        };
        let erasure = match bare {
            Type::Param(name) if is_lone(name) => {
                let bounds = bounds_on(bare, &generics.predicates);
                let erasure = erase(solver, &Generic { bounds: &bounds, is_named: true, behind });
                // No test could name an async closure, or one whose result is an `impl Trait`.
                let erasure = erasure.or_else(|| {
                    traits(&bounds).any(Path::is_callable).then(|| Erasure::opaque(false))
                });
                erasure.inspect(|_| erased.push(name.clone()))
            }
            Type::Impl(bounds) => {
                let erasure = erase(solver, &Generic { bounds, is_named: false, behind });
                Some(
                    erasure
                        .unwrap_or_else(|| Erasure::opaque(traits(bounds).any(|it| it.is(DEBUG)))),
                )
            }
            _ => ty.has_impl_trait().then(|| Erasure::opaque(false)),
        };
        // The future of a closure is a parameter that no test could name either.
        let future =
            erasure.as_ref().and_then(Erasure::closure_output).filter(|it| is_lone(it)).cloned();
        let bounds = future
            .iter()
            .flat_map(|it| bounds_on(&Type::Param(it.clone()), &generics.predicates))
            .collect::<Vec<_>>();
        let erasure = match (erasure, future) {
            (Some(closure), Some(future)) if traits(&bounds).any(|it| it.is(FUTURE)) => {
                let boxed = awaiting(solver, &closure, &future, &bounds);
                erased.push(future);
                Some(boxed.unwrap_or_else(|| Erasure::opaque(false)))
            }
            (erasure, _) => erasure,
        };
        // `F: Fn() -> K + 'static` holds of a function whatever `K` is, but not of a box of one.
        let is_static = |ty: &Type| match ty {
            Type::Impl(bounds) => solver.world.imply_static(bounds),
            _ => solver.world.imply_static(&bounds_on(ty, &generics.predicates)),
        };
        let erasure = erasure.map(|it| {
            let mut own = generics.params.iter().filter(|own| it.ty.params().contains(&own.name));
            let is_too_brief =
                is_static(bare) && own.any(|own| !is_static(&Type::Param(own.name.clone())));
            Erasure { meets_bounds: it.meets_bounds && !is_too_brief, ..it }
        });
        Argument { name: param.name.clone(), declared: ty.clone(), erasure }
    });
    (arguments.collect(), erased)
}

/// Erases each further parameter that only one argument has, so that a rule for a double needs no
/// type argument. Clients are full of bounds that no test could use, such as `IntoUrl`.
pub(crate) fn erase_the_rest(
    world: &PlanWorld,
    (arguments, erased): (&mut [Argument], &mut Vec<String>),
    generics: &Generics,
    output: &Type,
) {
    let is_own = |name: &String| generics.params.iter().any(|it| it.name == *name);
    let uses = |arguments: &[Argument], name: &str| {
        let types = arguments.iter().map(Argument::ty).chain([output]);
        types.flat_map(Type::params).filter(|it| it == name).count()
    };
    // One that the bounds tie to the result must stay with it.
    let is_tied = |name: &String| {
        let tying = generics
            .predicates
            .iter()
            .map(|it| it.as_type().params())
            .filter(|it| it.contains(name));
        tying.flatten().any(|other| output.mentions(&other))
    };
    // An object of a trait with no method of its own, such as a sealed one, shows a test nothing.
    let is_blank = |it: &Path| {
        it.id.std_path().is_none() && world.trait_(&it.id).is_ok_and(|it| it.methods.is_empty())
    };
    let is_object_of = |ty: &Type, is_it: &dyn Fn(&Path) -> bool| {
        let Type::Dyn(bounds) = ty.inside(BOX).unwrap_or(ty.referent()) else { return false };
        traits(bounds).all(|it| it.is_auto() || is_it(it))
    };
    for at in 0..arguments.len() {
        let declared = arguments[at].declared.referent().peeled().clone();
        if let Some(list) = as_list(&arguments[at], generics, &|name| {
            is_own(name) && uses(arguments, name) == 1 && !is_tied(name)
        }) {
            arguments[at].erasure = Some(list);
            continue;
        }
        match (&arguments[at].erasure, &declared) {
            (Some(Erasure { step: Step::Opaque { is_debug: false }, .. }), _) => {}
            // An object could not be kept for a later assertion, and its text says as much.
            (Some(erasure), _) if is_object_of(&erasure.ty, &|it| it.is(DISPLAY)) => {
                let text =
                    Erasure { ty: std_type(STRING, []), step: Step::Text, meets_bounds: false };
                arguments[at].erasure = Some(text);
                continue;
            }
            (Some(erasure), _) if is_object_of(&erasure.ty, &|it| it.is(DEBUG)) => {
                arguments[at].erasure = Some(Erasure::opaque(true));
                continue;
            }
            (Some(erasure), _) if is_object_of(&erasure.ty, &is_blank) => {}
            (None, Type::Param(name))
                if is_own(name) && uses(arguments, name) == 1 && !is_tied(name) =>
            {
                erased.push(name.clone());
            }
            _ => continue,
        }
        let is_debug = traits(&bounds_on(&declared, &generics.predicates)).any(|it| it.is(DEBUG));
        let opaque = Erasure::opaque(true);
        arguments[at].erasure =
            Some(if is_debug { opaque } else { Erasure { step: Step::TextOrType, ..opaque } });
    }
    // So go those that only an erased one's bounds name, as the `S` of `I: IntoIterator<Item = S>`.
    let of_erased = generics.predicates.iter().filter(|it| {
        it.subject().is_some_and(|it| it.params().iter().any(|it| erased.contains(it)))
    });
    let named: Vec<_> = of_erased.flat_map(|it| it.as_type().params()).collect();
    erased.extend(named.into_iter().filter(|name| is_own(name) && uses(arguments, name) == 0));
}

/// An `IntoIterator` of strings or paths as a `Vec`, which can be recorded and compared. `is_lone`
/// says whether a type parameter is of this argument alone.
fn as_list(
    argument: &Argument,
    generics: &Generics,
    is_lone: &dyn Fn(&String) -> bool,
) -> Option<Erasure> {
    let Erasure { ty, step: Step::Iterate(each), meets_bounds } = argument.erasure.as_ref()? else {
        return None;
    };
    let bounds = match argument.declared.peeled() {
        Type::Impl(bounds) => bounds.clone(),
        declared => bounds_on(declared, &generics.predicates),
    };
    let Type::Dyn(object) = ty.inside(BOX)? else { return None };
    let (item, each) = match traits(object).next()?.binding("Item")? {
        item @ Type::Param(name) if is_lone(name) => {
            match &bounds_on(item, &generics.predicates)[..] {
                [Bound::Trait { path, .. }] if path.is("std::convert::AsRef") => {
                    (path.types().next()?.owned_in_std()?, EachItem::ToOwned)
                }
                _ => return None,
            }
        }
        item => (item.clone(), *each),
    };
    let is_string = item.in_std().is_some_and(|(path, _)| {
        [STRING, "std::path::PathBuf", "std::ffi::OsString"].contains(&path)
    });
    (is_string && traits(&bounds).all(|bound| bound.is("std::iter::IntoIterator"))).then(|| {
        Erasure {
            ty: std_type(VEC, [item]),
            step: Step::Collect(each),
            meets_bounds: *meets_bounds,
        }
    })
}
