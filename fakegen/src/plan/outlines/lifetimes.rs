//! Which lifetimes a fake's impls can declare, and under which names.

use std::collections::BTreeSet;

use super::{Family, FamilyMember, Key, family_of};
use crate::model::{BindingKind, Bound, Fold, GenericParam, Lifetime, Substitution, Type};
use crate::plan::solve::Solver;
use crate::plan::{PlanWorld, Skip, Taken};

#[derive(Default)]
struct Binders(BTreeSet<String>);

impl Fold for Binders {
    fn binder(&mut self, lifetimes: &[String]) {
        self.0.extend(lifetimes.iter().cloned());
    }
}

impl Family {
    /// Those that a bound puts in an associated type, though its trait does not have them.
    fn unconstrained_lifetimes(&self) -> BTreeSet<String> {
        let mut found = BTreeSet::new();
        for (_, binding) in self.bindings.iter().filter(|(_, it)| it.args.is_empty()) {
            let BindingKind::Equals(ty) = &binding.kind else { continue };
            let declares =
                |it: &&FamilyMember| it.definition.types.iter().any(|it| it.name == binding.name);
            let declarers: Vec<_> = self.members.iter().filter(declares).collect();
            for lifetime in ty.lifetimes() {
                let has_it = |it: &&FamilyMember| it.path.as_type().lifetimes().contains(&lifetime);
                let is_free = !declarers.is_empty() && !declarers.iter().any(has_it);
                if let (true, Lifetime::Named(name)) = (is_free, lifetime) {
                    found.insert(name);
                }
            }
        }
        found
    }
}

/// `Lexer<'a>: Iterator<Item = &'a str>` can be implemented at one lifetime only, so such a
/// lifetime leaves `params` and becomes `'static`.
pub(crate) fn family_of_params(
    solver: &Solver,
    key: &Key,
    roots: &[Bound],
    params: &mut Vec<GenericParam>,
    taken: &mut Taken,
) -> Result<Family, Skip> {
    let family = family_of(solver, roots, taken)?;
    let mut pinned = Substitution::default();
    for name in family.unconstrained_lifetimes() {
        if matches!(key, Key::Bounds(_)) || params.iter().all(|it| it.name != name) {
            let what = format!("`{name}` in an associated type of a trait that lacks it");
            return Err(Skip::unwritable(&what));
        }
        pinned.lifetimes.insert(name, Lifetime::Static);
    }
    if pinned.lifetimes.is_empty() {
        return Ok(family);
    }
    params.retain(|it| !pinned.lifetimes.contains_key(&it.name));
    let roots: Vec<_> = roots.iter().map(|it| it.fold(&mut pinned)).collect();
    family_of(solver, &roots, taken)
}

/// The lifetimes of every `for<..>` that the impls repeat. Rust lets none shadow an impl's own.
pub(crate) fn binders(world: &PlanWorld, family: &Family) -> BTreeSet<String> {
    let mut found = Binders::default();
    for path in &family.all {
        path.fold(&mut found);
        let Ok(definition) = world.trait_(&path.id) else { continue };
        definition.generics.fold(&mut found);
        for assoc in &definition.types {
            assoc.generics.fold(&mut found);
            Type::Impl(assoc.bounds.clone()).fold(&mut found);
        }
        for method in &definition.methods {
            method.fold(&mut found);
        }
    }
    found.0
}
