//! What the declarations of traits and types say, with no impl to search.

use crate::model::{
    BindingKind, Bound, DefinitionKind, GenericParam, Lifetime, Origin, ParamKind, Path, Predicate,
    Substitution, Type,
};
use crate::plan::{BOX, PlanWorld, SIZED, bound, filled, is_static, predicate, std_type, traits};

impl PlanWorld<'_> {
    /// These traits and all their supertraits, each once.
    pub(crate) fn with_supertraits(&self, bounds: &[Bound]) -> Vec<Path> {
        let mut all: Vec<Path> = traits(bounds).cloned().collect();
        let mut next = 0;
        while let Some(path) = all.get(next).cloned() {
            if let Ok(definition) = self.trait_(&path.id) {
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
    pub(crate) fn imply_static(&self, bounds: &[Bound]) -> bool {
        let says_so =
            |path: &Path| self.trait_(&path.id).is_ok_and(|it| is_static(&it.supertraits));
        is_static(bounds) || self.with_supertraits(bounds).iter().any(says_so)
    }

    pub(crate) fn is_sized(&self, ty: &Type, assumed: &[Predicate]) -> bool {
        match ty.peeled() {
            Type::Param(_) => !bounds_on(ty, assumed).contains(&Bound::MaybeSized),
            Type::Projection(projection) => {
                let of = projection.of.clone().map(bound);
                let is_relaxed = |it: &Path| {
                    self.trait_(&it.id).is_ok_and(|it| {
                        let mut named = it.types.iter().filter(|it| it.name == projection.name);
                        named.any(|it| it.bounds.contains(&Bound::MaybeSized))
                    })
                };
                traits(&bounds_on(ty, assumed)).any(|it| it.is(SIZED))
                    || !self.with_supertraits(of.as_slice()).iter().any(is_relaxed)
            }
            Type::Named(path) if !ty.is_plainly_unsized() && !path.id.is_generated() => {
                let Some(definition) = self.definition(&path.id) else {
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

    /// Whether `dyn` of this bound is a type.
    pub(crate) fn is_object(&self, path: &Path) -> bool {
        let family = self.with_supertraits(&[bound(path.clone())]);
        let is_bound = |name: &String| family.iter().any(|it| it.binding(name).is_some());
        let is_whole = |it: &Path| {
            self.trait_(&it.id).is_ok_and(|own| {
                // `dyn Add` does not mean `dyn Add<Self>`.
                let args = filled(&own.generics, &it.args);
                let lacks_default = Path { args, ..it.unbound() }
                    .types()
                    .skip(it.types().count())
                    .any(Type::mentions_self);
                own.is_dyn_compatible
                    && !lacks_default
                    && own.types.iter().all(|assoc| is_bound(&assoc.name))
            })
        };
        path.bindings.iter().all(|it| matches!(it.kind, BindingKind::Equals(_)))
            && family.iter().all(|it| is_whole(it) || self.trait_(&it.id).is_err())
            && is_whole(path)
    }

    /// The type that owns a `target`.
    pub(crate) fn owned(&self, target: &Type, assumed: &[Predicate], prefers_std: bool) -> Type {
        match target.owned_in_std().filter(|_| prefers_std) {
            Some(owned) => owned,
            None if self.is_sized(target, assumed) => target.clone(),
            None => std_type(BOX, [target.clone()]),
        }
    }

    /// The target of a reference, with the lifetime that a trait object has there without saying.
    pub(crate) fn explicit(&self, target: &Type) -> Type {
        let says_lifetime = |all: &[Bound]| all.iter().any(|it| matches!(it, Bound::Outlives(_)));
        match target {
            Type::Dyn(bounds) if !says_lifetime(bounds) && !self.imply_static(bounds) => {
                Type::Dyn([bounds.as_slice(), &[Bound::Outlives(Lifetime::Elided)]].concat())
            }
            other => other.clone(),
        }
    }
}

/// All that these predicates ask of `ty`.
pub(crate) fn bounds_on(ty: &Type, predicates: &[Predicate]) -> Vec<Bound> {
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

/// `T: 'static` for each type parameter.
pub(crate) fn all_static(params: &[GenericParam]) -> impl Iterator<Item = Predicate> {
    let types = params.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. }));
    types.map(|it| predicate(Type::Param(it.name.clone()), vec![Bound::Outlives(Lifetime::Static)]))
}

/// With one predicate for each subject.
pub(crate) fn merged(predicates: Vec<Predicate>) -> Vec<Predicate> {
    let mut merged: Vec<Predicate> = Vec::new();
    for predicate in predicates {
        let earlier = merged.iter_mut().find_map(|it| match (it, &predicate) {
            (
                Predicate::Type { binder, subject, bounds },
                Predicate::Type { binder: b, subject: s, bounds: more },
            ) if binder == b && subject == s => Some((bounds, more)),
            _ => None,
        });
        match earlier {
            Some((bounds, more)) => {
                let more: Vec<_> = more.iter().filter(|it| !bounds.contains(it)).cloned().collect();
                bounds.extend(more);
            }
            None => merged.push(predicate),
        }
    }
    merged
}
