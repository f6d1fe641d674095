//! The impls for `&Fake` that a clause such as `where for<'a> &'a Self: IntoIterator` asks for.
//!
//! Each becomes one more member of the fake's family. Its definition is rewritten so that `Self`
//! means the fake, as it does everywhere else in a plan, and only the receiver keeps its meaning.

use std::rc::Rc;

use super::{Assoc, AssocValue, FamilyMember, Outline, family_of};
use crate::model::{
    AssocType, BindingKind, Bound, Lifetime, Method, Path, Predicate, Substitution, Trait, Type,
};
use crate::plan::solve::Solver;
use crate::plan::{Replace, traits};

/// Stands for the fake while `Self` means the reference.
const FAKE: &str = "{fake}";

/// Adds the members, and takes out the predicates that they meet. The others stay to be checked.
pub(crate) fn add_references(solver: &Solver, outline: &mut Outline) {
    for predicate in std::mem::take(&mut outline.predicates) {
        let Predicate::Type { binder, subject: subject @ Type::Ref(_, _, target), bounds } =
            &predicate
        else {
            outline.predicates.push(predicate);
            continue;
        };
        let mut unmet = bounds.clone();
        if **target == Type::Implementor {
            unmet.retain(|bound| implement(solver, outline, binder, subject, bound).is_none());
        }
        let (binder, subject) = (binder.clone(), subject.clone());
        outline.predicates.push(Predicate::Type { binder, subject, bounds: unmet });
    }
}

fn implement(
    solver: &Solver,
    outline: &mut Outline,
    binder: &[String],
    reference: &Type,
    bound: &Bound,
) -> Option<()> {
    let mut taken = outline.taken.clone();
    let renamed = Vec::from_iter(binder.iter().map(|name| taken.take(name)));
    let lifetimes = binder.iter().cloned().zip(renamed.iter().cloned().map(Lifetime::Named));
    let mut renaming = Substitution { lifetimes: lifetimes.collect(), ..Substitution::default() };
    let reference = reference.fold(&mut renaming);
    let mut hiding = Substitution { self_type: Some(Type::Param(FAKE.into())), ..renaming };
    let family = family_of(solver, &[bound.fold(&mut hiding)], &mut taken).ok()?;
    let mut restore = Substitution { self_type: Some(reference.clone()), ..Default::default() };
    restore.types.insert(FAKE.into(), Type::Implementor);

    let has_statics = |it: &FamilyMember| it.definition.methods.iter().any(is_required_static);
    if family.members.is_empty() || family.members.iter().any(has_statics) {
        return None;
    }
    for member in &family.members {
        let path = member.path.fold(&mut restore);
        let is_same = |it: &FamilyMember| {
            let plain = |of: &Path, ty: &Type| {
                (of.as_type().with_static_lifetimes(), ty.with_static_lifetimes())
            };
            it.reference
                .as_ref()
                .is_some_and(|own| plain(&it.path, own) == plain(&path, &reference))
        };
        if outline.family.members.iter().any(is_same)
            || is_forwarded(solver, outline, &path, &reference)
        {
            continue;
        }
        let definition = for_reference(member, &mut restore);
        for declared in &definition.types {
            let mut bindings = family.bindings.iter().filter(|(_, it)| it.name == declared.name);
            let given = bindings.find_map(|(_, binding)| match &binding.kind {
                BindingKind::Equals(ty) => Some(ty.fold(&mut restore)),
                BindingKind::Bounded(_) => None,
            });
            outline.types.push(Assoc {
                member: outline.family.members.len(),
                bounds: declared.bounds.clone(),
                declared: declared.clone(),
                value: given.map_or(AssocValue::Chosen, AssocValue::Given),
            });
        }
        let (definition, reference) = (Rc::new(definition), Some(reference.clone()));
        outline.family.members.push(FamilyMember { path, definition, reference });
    }
    let lifetimes = [renamed, family.higher_ranked].concat();
    outline.family.higher_ranked.extend_from_slice(&lifetimes);
    outline.lifetimes.extend(lifetimes);
    outline.taken = taken;
    Some(())
}

fn is_required_static(method: &Method) -> bool {
    method.receiver.is_none() && method.body.is_none()
}

/// Whether the reference has the trait already, as with `impl<T: Read> Read for &mut T`.
fn is_forwarded(solver: &Solver, outline: &Outline, of: &Path, reference: &Type) -> bool {
    let Type::Ref(_, mutability, _) = reference else { return false };
    let forwards = |ty: &Type| matches!(ty, Type::Ref(_, own, to) if own == mutability && matches!(**to, Type::Param(_)));
    outline.family.all.contains(of)
        && solver.world.impls_of(&of.id).iter().any(|it| forwards(&it.self_type))
}

/// The member's trait at its arguments, with its provided methods left to their bodies.
fn for_reference(member: &FamilyMember, restore: &mut Substitution) -> Trait {
    let mut arguments = member.substitution();
    // The short form `Self::Item` does not say which of two impls of one trait it means.
    let mut qualify = |ty: &Type| {
        let mut projection = ty.on_self()?.clone();
        projection.of.as_ref().filter(|of| of.id == member.path.id && of.args.is_empty())?;
        projection.of = Some(member.path.clone());
        Some(Type::Projection(projection.into()))
    };
    let mut definition = Trait::clone(&member.definition);
    definition.methods.retain(|method| method.body.is_none());
    for method in &mut definition.methods {
        let folded = method.fold(&mut arguments).fold(&mut Replace(&mut qualify)).fold(restore);
        *method = Method { receiver: method.receiver.take(), ..folded };
    }
    for AssocType { bounds, .. } in &mut definition.types {
        let mut rewrite =
            |it: &Bound| it.fold(&mut arguments).fold(&mut Replace(&mut qualify)).fold(restore);
        *bounds = bounds
            .iter()
            .filter(|it| traits(std::slice::from_ref(it)).count() > 0)
            .map(&mut rewrite)
            .collect();
    }
    Trait { generics: Default::default(), ..definition }
}
