//! Follows impls, supertraits and fields to say whether a bound holds.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

use super::{Unifier, bounds_on, known_of_std};
use crate::model::{Bound, FakeId, Generics, Impl, ItemId, Origin, Path, Predicate, Type};
use crate::plan::{PlanWorld, SEND, SIZED, SYNC, UNPIN, is_given, self_as, traits};

/// How many impls deep a proof may go.
const DEPTH: usize = 6;
/// How many bounds one proof may look at. Impls that compute with types branch without end.
const STEPS: usize = 64;

/// What is left to one proof.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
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
pub(crate) enum Truth {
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

/// Answers whether a type has a trait.
pub(crate) struct Solver<'a> {
    pub world: &'a PlanWorld<'a>,
    /// The traits of each fake that has been outlined. No metadata has those.
    pub fakes: RefCell<BTreeMap<FakeId, Vec<ItemId>>>,
}

impl Solver<'_> {
    /// Whether `ty: of`, given what is assumed of type parameters.
    pub(crate) fn holds(&self, ty: &Type, of: &Path, assumed: &[Predicate]) -> Truth {
        self.prove(ty, of, assumed, Effort { depth: DEPTH, steps: &Cell::new(STEPS) })
    }

    pub(crate) fn meets(&self, ty: &Type, bounds: &[Bound], assumed: &[Predicate]) -> bool {
        traits(bounds).all(|of| self.holds(ty, of, assumed) == Truth::Yes)
    }

    pub(crate) fn prove(
        &self,
        ty: &Type,
        of: &Path,
        assumed: &[Predicate],
        effort: Effort,
    ) -> Truth {
        let ty = ty.peeled();
        if of.is(SIZED) {
            return Truth::of(self.world.is_sized(ty, assumed));
        }
        let own = match ty {
            Type::Dyn(bounds) | Type::Impl(bounds) => bounds.clone(),
            _ => bounds_on(ty, assumed),
        };
        let is_it = |path: &Path| {
            Unifier::new(&Generics::default()).path(path, of)
                && of.bindings.iter().all(|it| path.bindings.contains(it))
        };
        if self.world.with_supertraits(&own).iter().any(is_it) {
            return Truth::Yes;
        }
        let Some(effort) = effort.spend() else { return Truth::Maybe };
        if let Some(known) =
            self.of_generated(ty, of).or_else(|| known_of_std(self, ty, of, assumed, effort))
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
        ty.path().filter(|path| path.id.is_generated())?;
        let Some(fake) = ty.fake() else {
            return (of.id.origin == Origin::Std).then(|| {
                if of.is(SEND) || of.is(SYNC) || of.is(UNPIN) { Truth::Yes } else { Truth::Maybe }
            });
        };
        let is_member = self.fakes.borrow().get(&fake)?.contains(&of.id);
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
        if !unifier.ty(&it.self_type, ty) || !unifier.path(&it.of, &of.fold(&mut self_as(ty))) {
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
    pub(crate) fn satisfies(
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
            let may_be_unsized =
                !self.world.is_sized(&Type::Param(name.clone()), &generics.predicates);
            Truth::of(may_be_unsized || self.world.is_sized(ty, assumed))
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
