//! What a function may assume of its lifetimes, just because a type is in its signature.
//!
//! `&'b &'a str` says that `'a` outlives `'b`. If a closure's type has `'static` for `'b`, the closure
//! may take `'a` for `'static` too.

use super::intake::DEEPEST;
use super::variance::has_unknown_field;
use crate::model::{Bound, GenericArg, Lifetime, Origin, Path, Predicate, Substitution, Type};
use crate::plan::{PlanWorld, outlives, traits};

/// The bound `longer: shorter`.
pub(crate) struct ImpliedBound {
    pub longer: Lifetime,
    pub shorter: Lifetime,
}

/// Every bound that the type may imply. Where a definition is not known, that is all that it could.
pub(crate) fn implied_bounds(world: &PlanWorld, ty: &Type) -> Vec<ImpliedBound> {
    let mut search = Search { world, seen: Vec::new(), found: Vec::new() };
    search.ty(ty, 0);
    search.found
}

struct Search<'a> {
    world: &'a PlanWorld<'a>,
    seen: Vec<Path>,
    found: Vec<ImpliedBound>,
}

impl Search<'_> {
    /// Notes that each of `longer` outlives each of `shorter`.
    fn add<'l>(&mut self, longer: &[Lifetime], shorter: impl IntoIterator<Item = &'l Lifetime>) {
        for shorter in shorter {
            let longer = longer.iter().filter(|it| *it != shorter && **it != Lifetime::Static);
            let bound =
                |it: &Lifetime| ImpliedBound { longer: it.clone(), shorter: shorter.clone() };
            self.found.extend(longer.map(bound));
        }
    }

    fn ty(&mut self, ty: &Type, depth: usize) {
        for part in ty.walk().filter(|part| !part.lifetimes().is_empty()) {
            match &part {
                Type::Ref(outer, _, target) => self.add(&target.lifetimes(), [outer]),
                Type::Named(path) => self.named(&self.world.undoubled(path), depth),
                Type::Dyn(bounds) => self.object(bounds),
                Type::Projection(it) => self.add(&part.lifetimes(), lifetime_arguments(&it.args)),
                _ => {}
            }
        }
    }

    fn named(&mut self, path: &Path, depth: usize) {
        if self.seen.contains(path) {
            return;
        }
        self.seen.push(path.clone());
        let is_readable =
            path.id.origin != Origin::Std && !path.id.is_generated() && depth < DEEPEST;
        let definition = is_readable.then(|| self.world.definition(&path.id)).flatten();
        let Some(definition) = definition.filter(|it| !has_unknown_field(self.world, &path.id, it))
        else {
            return self.add(&path.as_type().lifetimes(), lifetime_arguments(&path.args));
        };
        let mut arguments = Substitution::new(&definition.generics, &path.args);
        for predicate in &definition.generics.predicates {
            match predicate.fold(&mut arguments) {
                Predicate::Lifetime { subject, outlives } => self.add(&[subject], &outlives),
                Predicate::Type { subject, bounds, .. } => {
                    let is_static = self.world.imply_static(&bounds).then_some(&Lifetime::Static);
                    self.add(&subject.lifetimes(), outlives(&bounds).chain(is_static));
                }
            }
        }
        // The compiler infers the bounds that the fields need.
        for field in definition.variants().iter().flat_map(|variant| &variant.fields) {
            self.ty(&field.ty.fold(&mut arguments), depth + 1);
        }
    }

    /// With `trait Node<'a>: 'a`, the type `dyn Node<'a> + 'b` says that `'b` outlives `'a`.
    fn object(&mut self, bounds: &[Bound]) {
        let own = Vec::from_iter(outlives(bounds).cloned());
        let is_bounded = |of: &Path| {
            self.world.trait_(&of.id).is_ok_and(|declared| {
                outlives(&declared.supertraits).any(|lifetime| *lifetime != Lifetime::Static)
            })
        };
        if self.world.with_supertraits(bounds).iter().any(is_bounded) {
            self.add(&own, traits(bounds).flat_map(|of| lifetime_arguments(&of.args)));
        }
    }
}

fn lifetime_arguments(arguments: &[GenericArg]) -> impl Iterator<Item = &Lifetime> {
    arguments
        .iter()
        .filter_map(|it| if let GenericArg::Lifetime(it) = it { Some(it) } else { None })
}
