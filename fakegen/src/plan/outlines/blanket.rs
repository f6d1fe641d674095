//! Whether a blanket impl gives a fake a trait, or would clash with the fake's own impl of it.

use std::cell::Cell;
use std::collections::BTreeMap;

use super::Family;
use crate::model::{
    Binding, Bound, Impl, ItemId, Location, Origin, ParamKind, Path, Predicate, Substitution, Type,
};
use crate::plan::solve::{Effort, Solver, Truth, Unifier, bounds_on, may_overlap};
use crate::plan::{BOX, PIN, PlanWorld, SIZED, bound, filled, is_given, traits};

pub(crate) enum Supply {
    Blanket(Supplier),
    /// No blanket impl applies. One would, if the fake had these bounds too.
    Never(Option<Vec<Bound>>),
    /// The compiler must allow that one might apply. It would for certain with these bounds.
    Unsure(Option<Vec<Bound>>),
}

/// A blanket impl that applies to the fake.
pub(crate) struct Supplier {
    pub of: ItemId,
    pub location: Option<Location>,
    /// What it asks of the fake's associated types, which the fake's impls then assume.
    pub conditions: Vec<Predicate>,
    /// Its associated types.
    pub types: BTreeMap<String, Type>,
}

/// Marks a parameter of the impl that nothing has fixed, apart from the fake's own.
const OPEN: &str = "?";
/// How many blanket impls deep an answer may go.
const DEPTH: usize = 4;
/// How many traits' impls one answer may search. Each may have hundreds, with many bounds each.
const STEPS: usize = 256;

pub(crate) fn supply(solver: &Solver, of: &Path, family: &Family) -> Supply {
    supply_within(solver, of, family, Effort { depth: DEPTH, steps: &Cell::new(STEPS) })
}

fn supply_within(solver: &Solver, of: &Path, family: &Family, effort: Effort<'_>) -> Supply {
    let (mut worst, mut wanted) = (Truth::No, None);
    for it in solver.world.impls_of(&of.id).iter() {
        let subject = match it.self_type.peeled() {
            Type::Param(subject) => subject,
            // The compiler allows that a projection could be any type.
            Type::Projection(_) if may_overlap(&opened(&whole(solver.world, &it.of), it), of) => {
                worst = Truth::Maybe;
                continue;
            }
            _ => continue,
        };
        let mut unifier = Unifier::new(&it.generics);
        unifier.found.self_type = Some(Type::Implementor);
        unifier.found.types.insert(subject.clone(), Type::Implementor);
        let pattern = whole(solver.world, &it.of);
        let is_general = unifier.path(&pattern, of);
        let mut found = unifier.found;
        if !is_general {
            found.types.retain(|name, _| name == subject);
        }
        for param in
            it.generics.params.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. }))
        {
            found
                .types
                .entry(param.name.clone())
                .or_insert_with(|| Type::Param(format!("{OPEN}{}", param.name)));
        }
        if !is_general && !may_overlap(&pattern.fold(&mut found), of) {
            continue;
        }
        let predicates: Vec<_> =
            it.generics.predicates.iter().map(|it| it.fold(&mut found)).collect();
        let truths: Vec<_> =
            predicates.iter().map(|it| true_of_fake(solver, it, family, effort)).collect();
        let truth = Truth::all(truths.iter().copied()).min(if is_general {
            Truth::Yes
        } else {
            Truth::Maybe
        });
        worst = worst.max(truth);
        let unmet = predicates.iter().zip(truths).filter(|(_, truth)| *truth != Truth::Yes);
        let unmet: Vec<_> = unmet.map(|(predicate, _)| predicate.clone()).collect();
        if is_general && unmet.iter().all(is_assumable) {
            let types = it.types.iter().map(|(name, ty)| (name.clone(), ty.fold(&mut found)));
            let types = types
                .filter(|(_, ty)| !ty.params().iter().any(|it| it.starts_with(OPEN)))
                .collect();
            let (of, location) = (of.id.clone(), it.location.clone());
            return Supply::Blanket(Supplier { of, location, conditions: unmet, types });
        }
        let more: Option<Vec<_>> = unmet.iter().map(addable).collect();
        wanted = wanted.or(more.filter(|_| is_general).map(|it| it.concat()));
    }
    if worst == Truth::No { Supply::Never(wanted) } else { Supply::Unsure(wanted) }
}

fn whole(world: &PlanWorld, path: &Path) -> Path {
    match world.trait_(&path.id) {
        Ok(definition) => Path { args: filled(&definition.generics, &path.args), ..path.clone() },
        Err(_) => path.clone(),
    }
}

/// `No` only where the compiler, checking for overlap, can be sure of it.
fn true_of_fake(
    solver: &Solver,
    predicate: &Predicate,
    family: &Family,
    effort: Effort<'_>,
) -> Truth {
    let Predicate::Type { subject, bounds, .. } = predicate else { return Truth::Yes };
    Truth::all(traits(bounds).map(|of| match subject.peeled() {
        Type::Implementor => fake_has(solver, &whole(solver.world, of), family, effort),
        _ if of.is(SIZED) || is_asked_by(solver.world, family, subject, of) => Truth::Yes,
        Type::Param(_) | Type::Projection(_) => Truth::Maybe,
        _ if predicate.as_type().mentions_self() && predicate.as_type().params().is_empty() => {
            true_with_fake(solver, subject, of, family, effort)
        }
        _ => solver.holds(subject, of, &[]).max(Truth::Maybe),
    }))
}

/// For a bound such as `String: From<Self>`. Only the fakes could write that impl, and they do
/// not, so it takes a generic impl.
fn true_with_fake(
    solver: &Solver,
    subject: &Type,
    of: &Path,
    family: &Family,
    effort: Effort<'_>,
) -> Truth {
    // `Option<Self>` is `From<Self>` by an impl of std's that the catalogue does not list.
    let is_of_std = subject.path().is_none_or(|it| it.id.origin == Origin::Std);
    if subject.mentions_self() && is_of_std && of.id.origin == Origin::Std {
        return Truth::Maybe;
    }
    let Some(effort) = effort.spend() else { return Truth::Maybe };
    let of_type = subject.path().map(|it| solver.world.impls_for(&it.id)).unwrap_or_default();
    let of_trait = solver.world.impls_of(&of.id);
    let impls = of_type.iter().chain(of_trait.iter()).filter(|it| it.of.id == of.id);
    let truths = impls.map(|it| {
        let mut unifier = Unifier::new(&it.generics);
        if !unifier.ty(&it.self_type, subject) || !unifier.path(&it.of, of) {
            return Truth::No;
        }
        Truth::all(it.generics.predicates.iter().map(|predicate| {
            match unifier.knows(&predicate.as_type()) {
                true => true_of_fake(solver, &predicate.fold(&mut unifier.found), family, effort),
                false => Truth::Maybe,
            }
        }))
    });
    truths.max().unwrap_or(Truth::No)
}

/// Whether one of the traits asks this itself, so that the fake's impls assume it.
fn is_asked_by(world: &PlanWorld, family: &Family, subject: &Type, of: &Path) -> bool {
    family.all.iter().any(|path| {
        let Ok(definition) = world.trait_(&path.id) else { return false };
        let predicates = definition
            .generics
            .fold(&mut Substitution::new(&definition.generics, &path.args))
            .predicates;
        !subject.params().is_empty()
            && traits(&bounds_on(subject, &predicates))
                .any(|asked| world.with_supertraits(&[bound(asked.clone())]).contains(of))
    })
}

fn fake_has(solver: &Solver, of: &Path, family: &Family, effort: Effort<'_>) -> Truth {
    if is_given(of) {
        return Truth::Yes;
    }
    if of.is_callable() {
        return Truth::No;
    }
    let is_free = |ty: &Type| matches!(ty, Type::Param(name) if name.starts_with(OPEN));
    let is_met = |binding: &Binding| {
        of.binding(&binding.name).is_some_and(is_free)
            || family.bindings.iter().any(|(_, own)| own == binding)
    };
    let plain = |path: &Path| path.unbound().as_type().expanded().with_static_lifetimes();
    if family.all.iter().any(|own| plain(own) == plain(of)) {
        return if of.bindings.iter().all(is_met) { Truth::Yes } else { Truth::Maybe };
    }
    // Another crate may implement a trait for the fake at a type of its own.
    let is_uncovered = |ty: &Type| {
        let mut ty = ty.peeled();
        while let Some(inner) = ty.inside(BOX).or(ty.inside(PIN)).or(match ty {
            Type::Ref(_, _, it) => Some(it),
            _ => None,
        }) {
            ty = inner.peeled();
        }
        matches!(ty, Type::Param(_) | Type::Projection(_))
    };
    let is_open = of.types().any(is_uncovered) || family.all.iter().any(|own| may_overlap(own, of));
    match effort.spend().map(|effort| supply_within(solver, &of.unbound(), family, effort)) {
        Some(Supply::Blanket(it)) if it.conditions.is_empty() && of.bindings.iter().all(is_met) => {
            Truth::Yes
        }
        Some(Supply::Never(_)) if !is_open => Truth::No,
        _ => Truth::Maybe,
    }
}

/// An impl's trait, with its parameters apart from the fake's.
fn opened(of: &Path, it: &Impl) -> Path {
    let names = it.generics.params.iter().map(|param| &param.name);
    let types = names.map(|name| (name.clone(), Type::Param(format!("{OPEN}{name}")))).collect();
    of.fold(&mut Substitution { types, ..Substitution::default() })
}

/// Whether a predicate only narrows one of the fake's associated types.
fn is_assumable(predicate: &Predicate) -> bool {
    let is_own = predicate.subject().and_then(Type::on_self).is_some();
    is_own && !predicate.as_type().params().iter().any(|name| name.starts_with(OPEN))
}

/// The bounds of a predicate that a fake could meet by implementing more traits.
fn addable(predicate: &Predicate) -> Option<Vec<Bound>> {
    let Predicate::Type { subject: Type::Implementor, .. } = predicate else { return None };
    let bounds = bounds_on(&Type::Implementor, std::slice::from_ref(predicate));
    let is_fixed = !predicate.as_type().params().iter().any(|name| name.starts_with(OPEN));
    (is_fixed && !traits(&bounds).any(Path::is_callable)).then_some(bounds)
}
