//! Follows impls, supertraits and fields to say whether a bound holds.

use std::cell::Cell;

use super::{Unifier, of_std};
use crate::model::*;
use crate::plan::fakes::is_given;
use crate::plan::planner::Planner;
use crate::plan::shapes::*;

/// How many impls deep a proof may go.
const DEPTH: usize = 6;
/// How many bounds one proof may look at. Impls that compute with types branch without end.
const STEPS: usize = 64;

/// What is left to one proof.
#[derive(Clone, Copy)]
pub(in crate::plan) struct Effort<'a> {
    pub depth: usize,
    pub steps: &'a Cell<usize>,
}

impl Effort<'_> {
    pub fn spend(self) -> Option<Self> {
        self.steps.set(self.steps.get().checked_sub(1)?);
        Some(Self { depth: self.depth.checked_sub(1)?, ..self })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::plan) enum Truth {
    No,
    /// The metadata does not say, as for most impls of std.
    Maybe,
    Yes,
}

impl Truth {
    pub fn of(fact: bool) -> Self {
        if fact { Self::Yes } else { Self::No }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut all = Self::Yes;
        for part in parts {
            all = all.min(part);
            if all == Self::No {
                break;
            }
        }
        all
    }
}

impl Planner<'_> {
    /// Whether `ty: of`, given what is assumed of type parameters.
    pub(in crate::plan) fn holds(&self, ty: &Type, of: &Path, assumed: &[Predicate]) -> Truth {
        self.prove(ty, of, assumed, Effort { depth: DEPTH, steps: &Cell::new(STEPS) })
    }

    pub(in crate::plan) fn meets(
        &self,
        ty: &Type,
        bounds: &[Bound],
        assumed: &[Predicate],
    ) -> bool {
        traits(bounds).all(|of| self.holds(ty, of, assumed) == Truth::Yes)
    }

    /// These traits and all their supertraits, each once.
    pub(in crate::plan) fn with_supertraits(&self, bounds: &[Bound]) -> Vec<Path> {
        let mut all: Vec<Path> = traits(bounds).cloned().collect();
        let mut next = 0;
        while let Some(path) = all.get(next).cloned() {
            if let Ok(definition) = self.world.trait_(&path.id) {
                let mut substitution = Substitution::new(&definition.generics, &path.args);
                for parent in traits(&definition.supertraits).map(|it| it.fold(&mut substitution)) {
                    if !all.contains(&parent) {
                        all.push(parent);
                    }
                }
            }
            next += 1;
        }
        all
    }

    /// Whether these bounds say `'static`, themselves or through a supertrait.
    pub(in crate::plan) fn imply_static(&self, bounds: &[Bound]) -> bool {
        let says_so =
            |path: &Path| self.world.trait_(&path.id).is_ok_and(|it| is_static(&it.supertraits));
        is_static(bounds) || self.with_supertraits(bounds).iter().any(says_so)
    }

    pub(in crate::plan) fn is_sized(&self, ty: &Type, assumed: &[Predicate]) -> bool {
        match ty.peeled() {
            Type::Param(_) => !bounds_on(ty, assumed).contains(&Bound::MaybeSized),
            Type::Projection(projection) => {
                let of = projection.of.clone().map(bound);
                let is_relaxed = |it: &Path| {
                    self.world.trait_(&it.id).is_ok_and(|it| {
                        let mut named = it.types.iter().filter(|it| it.name == projection.name);
                        named.any(|it| it.bounds.contains(&Bound::MaybeSized))
                    })
                };
                traits(&bounds_on(ty, assumed)).any(|it| it.is(SIZED))
                    || !self.with_supertraits(of.as_slice()).iter().any(is_relaxed)
            }
            Type::Named(path)
                if !ty.is_plainly_unsized() && path.id.origin != Origin::Generated =>
            {
                let Some(definition) = self.world.definition(&path.id) else {
                    let holds_in_place = path.id.std_path().is_some_and(|it| {
                        it.ends_with("Cell") || it.ends_with("Mutex") || it.ends_with("RwLock")
                    });
                    return !holds_in_place || path.types().all(|ty| self.is_sized(ty, assumed));
                };
                let DefinitionKind::Struct(body) = &definition.kind else { return true };
                let mut substitution = Substitution::new(&definition.generics, &path.args);
                // A type of another crate at the end would mean reading that crate, and is all
                // but always sized.
                let is_near = |ty: &Type| {
                    ty.path().is_none_or(|it| [Origin::Std, path.id.origin].contains(&it.id.origin))
                };
                let last = body.fields.last().map(|field| field.ty.fold(&mut substitution));
                last.filter(is_near).is_none_or(|ty| self.is_sized(&ty, assumed))
            }
            _ => !ty.is_plainly_unsized(),
        }
    }

    pub(super) fn prove(
        &self,
        ty: &Type,
        of: &Path,
        assumed: &[Predicate],
        effort: Effort,
    ) -> Truth {
        let ty = ty.peeled();
        if of.is(SIZED) {
            return Truth::of(self.is_sized(ty, assumed));
        }
        let own = match ty {
            Type::Dyn(bounds) | Type::Impl(bounds) => bounds.clone(),
            _ => bounds_on(ty, assumed),
        };
        let is_it = |path: &Path| {
            Unifier::new(&Generics::default()).path(path, of)
                && of.bindings.iter().all(|it| path.bindings.contains(it))
        };
        if self.with_supertraits(&own).iter().any(is_it) {
            return Truth::Yes;
        }
        let Some(effort) = effort.spend() else { return Truth::Maybe };
        if let Some(known) =
            self.of_generated(ty, of).or_else(|| of_std::prove(self, ty, of, assumed, effort))
        {
            return known;
        }
        let is_foreign = |it: &&Path| {
            matches!(it.id.origin, Origin::Dependency(_)) && of.id.origin != Origin::Subject
        };
        let of_trait = self.world.impls_of(&of.id);
        let of_type = ty.path().filter(is_foreign).map(|path| self.world.impls_for(&path.id));
        let impls = of_trait.iter().chain(of_type.iter().flat_map(|it| it.iter()));
        let best = impls
            .filter(|it| it.of.id == of.id)
            .map(|it| self.applies(it, ty, of, assumed, effort))
            .max();
        let is_unknown = match ty {
            Type::Param(_) | Type::Projection(_) | Type::Implementor => true,
            Type::Named(path) => path.id.origin == Origin::Std && of.id.origin == Origin::Std,
            // rustdoc also leaves out some impls of std's traits for `dyn` types.
            _ => of.id.origin == Origin::Std,
        };
        best.unwrap_or(Truth::No).max(if is_unknown { Truth::Maybe } else { Truth::No })
    }

    fn of_generated(&self, ty: &Type, of: &Path) -> Option<Truth> {
        let path = ty.path().filter(|path| path.id.origin == Origin::Generated)?;
        let Some(fake) = self.fake_named(&path.id) else {
            return (of.id.origin == Origin::Std).then(|| {
                if of.is(SEND) || of.is(SYNC) || of.is(UNPIN) { Truth::Yes } else { Truth::Maybe }
            });
        };
        let outline = self.slot(fake).outline.as_ref()?.as_ref().ok()?;
        let is_member = outline.family.all.iter().any(|member| member.id == of.id);
        match is_given(of) || (is_member && of.types().next().is_none() && of.bindings.is_empty()) {
            true => Some(Truth::Yes),
            false => is_member.then_some(Truth::Maybe),
        }
    }

    fn applies(
        &self,
        it: &Impl,
        ty: &Type,
        of: &Path,
        assumed: &[Predicate],
        effort: Effort,
    ) -> Truth {
        if it.self_type.path().is_some_and(|own| ty.path().is_none_or(|it| it.id != own.id)) {
            return Truth::No;
        }
        let mut unifier = Unifier::new(&it.generics);
        unifier.found.self_type = Some(ty.clone());
        let own_self = |path: &Path| {
            path.fold(&mut Replace(&mut |it| (*it == Type::Implementor).then(|| ty.clone())))
        };
        if !unifier.ty(&it.self_type, ty) || !unifier.path(&it.of, &own_self(of)) {
            return Truth::No;
        }
        let bindings = of.bindings.iter().map(|binding| {
            match (it.types.get(&binding.name), of.binding(&binding.name)) {
                (Some(own), Some(wanted)) if unifier.ty(own, wanted) => Truth::Yes,
                _ => Truth::Maybe,
            }
        });
        Truth::all(bindings).min(self.prove_all(&it.generics, &mut unifier, assumed, effort))
    }

    /// Whether the predicates of an impl hold for what its parameters were found to be.
    pub(in crate::plan) fn satisfies(
        &self,
        generics: &Generics,
        unifier: &mut Unifier,
        assumed: &[Predicate],
    ) -> Truth {
        self.prove_all(
            generics,
            unifier,
            assumed,
            Effort { depth: DEPTH, steps: &Cell::new(STEPS) },
        )
    }

    fn prove_all(
        &self,
        generics: &Generics,
        unifier: &mut Unifier,
        assumed: &[Predicate],
        effort: Effort,
    ) -> Truth {
        let mut all = Truth::all(unifier.found.types.iter().map(|(name, ty)| {
            let may_be_unsized = !self.is_sized(&Type::Param(name.clone()), &generics.predicates);
            Truth::of(may_be_unsized || self.is_sized(ty, assumed))
        }));
        for predicate in &generics.predicates {
            let is_known = unifier.knows(&predicate.as_type());
            if let (Predicate::Type { subject, bounds, .. }, true) =
                (predicate.fold(&mut unifier.found), all > Truth::No)
            {
                let proofs = traits(&bounds).map(|of| self.prove(&subject, of, assumed, effort));
                let is_callable = traits(&bounds).any(Path::is_callable);
                all = all.min(if is_known || is_callable {
                    Truth::all(proofs)
                } else {
                    Truth::Maybe
                });
            }
        }
        all
    }
}

pub(in crate::plan) fn bounds_on(ty: &Type, predicates: &[Predicate]) -> Vec<Bound> {
    let own = predicates.iter().filter_map(|predicate| match predicate {
        Predicate::Type { binder, subject, bounds } if subject == ty => Some((binder, bounds)),
        _ => None,
    });
    let under = |outer: &[String], bound: &Bound| match bound {
        Bound::Trait { binder, path } => {
            Bound::Trait { binder: [outer, binder].concat(), path: path.clone() }
        }
        other => other.clone(),
    };
    own.flat_map(|(outer, bounds)| bounds.iter().map(move |bound| under(outer, bound))).collect()
}
