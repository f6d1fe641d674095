//! The ways to build a struct or an enum: as a literal, or by its `new`.

use super::real_values::holds_real_value;
use super::{Build, Making, RecipeContext, Way};
use crate::model::{
    Bound, Constructor, DefinitionKind, Obstacle, Origin, ParamKind, Path, Predicate, Substitution,
    Type, Variant,
};
use crate::plan::solve::{Solver, Truth, Unifier, bounds_on, elided};
use crate::plan::stand_in::Purpose;
use crate::plan::{OPTION, RESULT, STRING, VEC, literals, std_type, traits};
use crate::plan::{Replace, filled};

/// What a `new` returns.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Value,
    Result,
    Option,
}

pub(crate) fn as_data(site: RecipeContext, ty: &Type) -> Making {
    let found = ty.path().and_then(|path| Some((path, site.world().definition(&path.id)?)));
    let Some((path, definition)) = found else { return Making::Data(Vec::new()) };
    let (mut ways, mut has_end) = (Vec::new(), false);
    // Those under a `cfg` are a last resort, so that a dummy is the same in every build if it can be.
    let (constant, conditional): (Vec<_>, Vec<_>) =
        literals(site.world(), path).into_iter().partition(|(it, _)| it.cfgs.is_empty());
    let has_constant = !constant.is_empty();
    for (literal, types) in if has_constant { constant } else { conditional } {
        // Another crate's enum may be the root of a large tree, of which one ending is enough.
        let is_foreign = |it: &Type| it.path().is_some_and(|it| it.id.origin != Origin::Std);
        let is_end = !types.iter().any(|ty| ty.any(&mut { is_foreign }));
        if !is_end && has_end && path.id.origin != Origin::Subject {
            continue;
        }
        let parts = literal.fields.iter().zip(&types).map(|(field, ty)| {
            let is_numbered = field.starts_with(|c: char| c.is_ascii_digit());
            site.ingredient(literal.variant.as_ref().filter(|_| is_numbered).unwrap_or(field), ty)
        });
        if let Some(parts) = parts.collect() {
            has_end |= is_end;
            ways.push(Way { parts, build: Build::Literal(literal) });
        }
    }
    let holds_real_value = holds_real_value(site, ty, 0);
    if (ways.is_empty() || !has_constant) && !holds_real_value {
        ways.extend(
            definition
                .constructors
                .iter()
                .filter_map(|it| by_new(site, it, ty))
                .min_by_key(|it| it.cfgs().len()),
        );
    }
    match &definition.kind {
        _ if !ways.is_empty() => Making::Data(ways),
        _ if holds_real_value => {
            Making::Lacks("holds a struct that has a double, and a fake never makes the real thing")
        }
        DefinitionKind::Enum(variants) if variants.is_empty() => Making::Lacks("has no values"),
        DefinitionKind::Enum(_) => {
            Making::Lacks("has no `Default`, and no variant that the fakes can write")
        }
        _ if !definition.constructors.is_empty() => {
            Making::Lacks("has no `Default`, and a `new` that dummies cannot be given to")
        }
        DefinitionKind::Struct(Variant { obstacle: Some(Obstacle::NonExhaustive), .. }) => {
            Making::Lacks("has no `Default` and no `new`, and is `#[non_exhaustive]`")
        }
        DefinitionKind::Struct(Variant { obstacle: Some(Obstacle::ConditionalField), .. }) => {
            Making::Lacks("has no `Default`, no `new`, and a field under a `cfg`")
        }
        _ => Making::Lacks("has no `Default`, no `new`, and fields that are not public"),
    }
}

fn by_new(site: RecipeContext, constructor: &Constructor, ty: &Type) -> Option<Way> {
    let (solver, scope) = (site.solver(), site.scope);
    let Constructor { generics, self_type, function } = constructor;
    let mut unifier = Unifier::new(generics);
    // `Response` may stand for `Response<Body>`.
    let whole =
        |ty: &Type| match ty.path().and_then(|it| Some((it, solver.world.definition(&it.id)?))) {
            Some((path, it)) => {
                Path { args: filled(&it.generics, &path.args), ..path.clone() }.as_type()
            }
            None => ty.clone(),
        };
    let applies = unifier.ty(&whole(self_type), &whole(ty))
        && solver.satisfies(generics, &mut unifier, &scope.predicates) == Truth::Yes;
    if !applies || function.receiver.is_some() {
        return None;
    }
    let own = &function.generics;
    if own.params.iter().any(|it| ty.mentions(&it.name)) {
        return None;
    }
    let function = function
        .fold(&mut Replace(&mut |it| Some(solver.world.spelt_out(it, &generics.predicates))));
    let function =
        function.fold(&mut Substitution { self_type: Some(ty.clone()), ..unifier.found });
    let (mut parts, mut is_generic, mut chosen) = (Vec::new(), Vec::new(), Vec::new());
    for param in &function.params {
        let bounds = match param.ty.peeled() {
            Type::Impl(bounds) => Some(bounds.clone()),
            Type::Param(name)
                if own.params.iter().any(|it| it.name == *name) && !chosen.contains(name) =>
            {
                chosen.push(name.clone());
                Some(bounds_on(&param.ty, &function.generics.predicates))
            }
            _ => None,
        };
        let part = match bounds {
            Some(bounds) => plain_argument(solver, &bounds).or_else(|| {
                let is_closed = Type::Impl(bounds.clone()).params().is_empty();
                // A dependency's `new` would bring in fakes that nobody asked for.
                let is_own = ty.path().is_some_and(|it| it.id.origin == Origin::Subject);
                (is_closed && is_own)
                    .then(|| site.fakes.stand_in(&bounds, scope, Purpose::Result))?
            })?,
            None => param.ty.clone(),
        };
        let part =
            if part.params().is_empty() { part.with_static_lifetimes() } else { elided(&part) };
        if own.params.iter().any(|it| part.mentions(&it.name)) {
            return None;
        }
        is_generic.push(param.ty.has_impl_trait() || matches!(param.ty, Type::Param(_)));
        parts.push(site.ingredient(&param.name, &part)?);
    }
    let is_settled = |it: &Predicate| match it {
        Predicate::Type { subject: Type::Param(name), .. } if chosen.contains(name) => true,
        Predicate::Type { subject, bounds, .. } => solver.meets(subject, bounds, &scope.predicates),
        Predicate::Lifetime { .. } => true,
    };
    let all_chosen =
        own.params.iter().all(|it| it.kind == ParamKind::Lifetime || chosen.contains(&it.name));
    let is_it = |it: &Type| {
        whole(it).expanded().with_static_lifetimes() == whole(ty).expanded().with_static_lifetimes()
    };
    let outcome = match &function.output {
        _ if !all_chosen || !function.generics.predicates.iter().all(is_settled) => {
            return None;
        }
        output if is_it(output) => Outcome::Value,
        output if output.inside(RESULT).is_some_and(is_it) => Outcome::Result,
        output if output.inside(OPTION).is_some_and(is_it) => Outcome::Option,
        _ => return None,
    };
    Some(Way { parts, build: Build::New { outcome, is_generic, cfgs: function.cfgs } })
}

/// A type that a constructor's generic parameter can be.
fn plain_argument(solver: &Solver, bounds: &[Bound]) -> Option<Type> {
    let main: Vec<_> = traits(bounds).collect();
    let direct = match main.as_slice() {
        [only] if only.is("std::convert::Into") => only.types().next().cloned(),
        [only] if only.is("std::iter::IntoIterator") && only.bindings.len() == 1 => {
            only.binding("Item").map(|it| std_type(VEC, [it.clone()]))
        }
        _ => None,
    };
    direct.or_else(|| {
        [std_type(STRING, []), Type::Primitive("u64".into())]
            .into_iter()
            .find(|it| solver.meets(it, bounds, &[]))
    })
}
