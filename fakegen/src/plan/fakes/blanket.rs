//! Whether a blanket impl gives a fake a trait, or would clash with the fake's own impl of it.

use super::family::{Family, filled, is_given};
use crate::model::*;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::solve::{Truth, Unifier, may_overlap};

pub(super) enum Supply {
    Blanket(Option<Location>),
    /// No blanket impl applies. One would, if the fake had these bounds too.
    Never(Option<Vec<Bound>>),
    /// The compiler must allow that one might apply. It would for certain with these bounds.
    Unsure(Option<Vec<Bound>>),
}

/// Marks a parameter of the impl that nothing has fixed, apart from the fake's own.
const OPEN: &str = "?";

impl Planner<'_> {
    pub(super) fn supply(&self, of: &Path, family: &Family) -> Supply {
        self.supply_within(of, family, 4)
    }

    fn supply_within(&self, of: &Path, family: &Family, depth: usize) -> Supply {
        let (mut worst, mut wanted) = (Truth::No, None);
        for it in self.world.impls_of(&of.id).iter() {
            let Type::Param(subject) = it.self_type.peeled() else { continue };
            let mut unifier = Unifier::new(&it.generics);
            unifier.found.self_type = Some(Type::Implementor);
            unifier.found.types.insert(subject.clone(), Type::Implementor);
            let pattern = self.whole(&it.of);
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
                predicates.iter().map(|it| self.true_of_fake(it, family, depth)).collect();
            let truth = Truth::all(truths.iter().copied()).min(if is_general {
                Truth::Yes
            } else {
                Truth::Maybe
            });
            if truth == Truth::Yes {
                return Supply::Blanket(it.location.clone());
            }
            worst = worst.max(truth);
            let unmet = predicates.iter().zip(truths).filter(|(_, truth)| *truth != Truth::Yes);
            let more: Option<Vec<_>> = unmet.map(|(predicate, _)| addable(predicate)).collect();
            wanted = wanted.or(more.filter(|_| is_general).map(|it| it.concat()));
        }
        if worst == Truth::No { Supply::Never(wanted) } else { Supply::Unsure(wanted) }
    }

    fn whole(&self, path: &Path) -> Path {
        match self.world.trait_(&path.id) {
            Ok(definition) => {
                Path { args: filled(&definition.generics, &path.args), ..path.clone() }
            }
            Err(_) => path.clone(),
        }
    }

    /// `No` only where the compiler, checking for overlap, can be sure of it.
    fn true_of_fake(&self, predicate: &Predicate, family: &Family, depth: usize) -> Truth {
        let Predicate::Type { subject, bounds, .. } = predicate else { return Truth::Yes };
        Truth::all(traits(bounds).map(|of| match subject.peeled() {
            Type::Implementor => self.fake_has(&self.whole(of), family, depth),
            _ if of.is(SIZED) || self.is_asked_by(family, subject, of) => Truth::Yes,
            Type::Param(_) | Type::Projection(_) => Truth::Maybe,
            // Only this crate could write such an impl for the fake, and it does not.
            _ if predicate.as_type().mentions_self() && predicate.as_type().params().is_empty() => {
                self.holds(subject, of, &[]).min(if of.id.origin == Origin::Std && !is_given(of) {
                    Truth::No
                } else {
                    Truth::Maybe
                })
            }
            _ => self.holds(subject, of, &[]).max(Truth::Maybe),
        }))
    }

    /// Whether one of the traits asks this itself, so that the fake's impls assume it.
    fn is_asked_by(&self, family: &Family, subject: &Type, of: &Path) -> bool {
        family.all.iter().any(|path| {
            let Ok(definition) = self.world.trait_(&path.id) else { return false };
            let predicates = definition
                .generics
                .fold(&mut Substitution::new(&definition.generics, &path.args))
                .predicates;
            !subject.params().is_empty() && self.holds(subject, of, &predicates) == Truth::Yes
        })
    }

    fn fake_has(&self, of: &Path, family: &Family, depth: usize) -> Truth {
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
        let plain = |path: &Path| path.unbound().as_type().expanded().immortal();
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
        let is_open =
            of.types().any(is_uncovered) || family.all.iter().any(|own| may_overlap(own, of));
        match depth.checked_sub(1).map(|depth| self.supply_within(&of.unbound(), family, depth)) {
            Some(Supply::Blanket(_)) if of.bindings.iter().all(is_met) => Truth::Yes,
            Some(Supply::Never(_)) if !is_open => Truth::No,
            _ => Truth::Maybe,
        }
    }
}

/// The bounds of a predicate that a fake could meet by implementing more traits.
fn addable(predicate: &Predicate) -> Option<Vec<Bound>> {
    let Predicate::Type { subject: Type::Implementor, .. } = predicate else { return None };
    let bounds = crate::plan::solve::bounds_on(&Type::Implementor, std::slice::from_ref(predicate));
    let is_fixed = !predicate.as_type().params().iter().any(|name| name.starts_with(OPEN));
    (is_fixed && !traits(&bounds).any(Path::is_callable)).then_some(bounds)
}
