//! Puts one fake together from its traits' items.

use std::collections::{BTreeMap, BTreeSet};

use super::double::plan_double;
use super::impls::async_trait;
use super::{Fake, Runners, impl_predicates, plan_runners, plan_wrapping, trait_impl};
use crate::model::{FakeId, Method, Origin, Predicate};
use crate::plan::methods::{Mapping, Signature, plan_method, read_signature, roles};
use crate::plan::outlines::{FamilyMember, Key, Outlines};
use crate::plan::{Part, Skip, Taken, bare, snake, words};
use crate::settings::Provided;

pub(crate) fn plan_fake(outlines: &Outlines, fake: FakeId) -> Result<Fake, Skip> {
    let mut planned = match outlines.double(fake) {
        Some(double) => plan_double(outlines, fake, double)?,
        None => plan_fake_of_traits(outlines, fake)?,
    };
    for member in 0..planned.impls.len() {
        planned.impls[member].async_trait = async_trait(outlines.world, &planned, member);
    }
    Ok(planned)
}

fn plan_fake_of_traits(outlines: &Outlines, fake: FakeId) -> Result<Fake, Skip> {
    let Outlines { world, selection, .. } = *outlines;
    let (outline, own_type) = (outlines.outline(fake)?, outlines.own_type(fake)?);
    let members = &outline.family.members;
    let (predicates, involves_self) = impl_predicates(outlines, fake)?;

    let (mut impls, mut signatures) = (Vec::new(), Vec::new());
    for (index, member) in members.iter().enumerate() {
        impls.push(trait_impl(outlines, fake, index)?);
        world.check_predicates(&predicates)?;
        for method in &member.definition.methods {
            let signature = faked_signature(outlines, fake, index, method, &predicates);
            signatures.extend(signature.map_err(|skip| within(skip, method))?);
        }
    }
    name_methods(&mut signatures, members);

    // Neither a runner nor a wrapped object could meet a bound that names the fake, and each
    // would have its `drop` run as the fake's.
    let has_others = !involves_self
        && !outline.family.all.iter().any(|it| it.is("std::ops::Drop"))
        && !selection.fallbacks.is_plain(&Part::Fake(outlines.label(fake)));
    let runners = if has_others { plan_runners(&signatures) } else { Runners::default() };
    let can_wrap = has_others && matches!(outlines.key(fake), Key::Trait(_));
    let wrapping = if can_wrap {
        plan_wrapping(outlines, (&outline, &own_type), &impls, &signatures, &predicates)?
    } else {
        None
    };

    let roles = roles(world, members, &signatures);
    let mut methods = Vec::new();
    for (at, (signature, role)) in signatures.into_iter().zip(roles).enumerate() {
        let (base, declared) = (runners.base(at, &signature), signature.declared.clone());
        let method = plan_method(outlines, fake, &own_type, (signature, role, base));
        methods.push(method.map_err(|skip| within(skip, &declared))?);
    }
    let defaults = outlines.defaults(fake)?;
    Ok(Fake { outline, defaults, predicates, impls, methods, runners, wrapping, double: None })
}

/// Nothing for a provided method that keeps its body.
fn faked_signature(
    outlines: &Outlines,
    fake: FakeId,
    member: usize,
    method: &Method,
    assumed: &[Predicate],
) -> Result<Option<Signature>, Skip> {
    let read = || read_signature(outlines, fake, member, method, assumed);
    if method.body.is_none() {
        return read().map(Some);
    }
    let declarer = &outlines.outline(fake)?.family.members[member].path.id;
    let choices = outlines.selection.choices_for(&outlines.key(fake), declarer);
    if choices.iter().any(|it| it.provided == Provided::Keep || it.keep.contains(&method.name)) {
        return Ok(None);
    }
    // An adapter such as `fn take(self) -> Take<Self>` is of use only as it is written.
    let is_adapter = |it: &Signature| {
        Mapping::recast(&it.output).is_none()
            && it.output.path().is_some_and(|it| it.id.origin != Origin::Std)
    };
    let can_be_named = |it: &Signature| outlines.world.check_method(&it.method).is_ok();
    Ok(read().ok().filter(|it| !it.asks_unknown && !is_adapter(it) && can_be_named(it)))
}

fn within(skip: Skip, method: &Method) -> Skip {
    let rest =
        skip.reason.strip_prefix("it ").map(|rest| format!("its method `{}` {rest}", method.name));
    Skip { reason: rest.unwrap_or(skip.reason), ..skip }
}

/// A name that two traits share gets its trait as a prefix.
pub(super) fn name_methods(signatures: &mut [Signature], members: &[FamilyMember]) {
    let mut uses: BTreeMap<String, usize> = BTreeMap::new();
    // One trait may declare a name twice, under `cfg`s that exclude each other.
    let declared: BTreeSet<_> = signatures.iter().map(|it| (&it.method.name, it.member)).collect();
    for (name, _) in declared {
        *uses.entry(name.clone()).or_default() += 1;
    }
    let mut aliases =
        Taken::of(uses.iter().filter(|(_, count)| **count == 1).map(|(name, _)| name.as_str()));
    for signature in signatures {
        if uses[&signature.method.name] > 1 {
            let path = &members[signature.member].path;
            let is_repeated = members.iter().filter(|it| it.path.id == path.id).count() > 1;
            let prefix = if is_repeated { words(&path.as_type()) } else { snake(path.id.name()) };
            signature.alias = aliases.take(&format!("{prefix}_{}", bare(&signature.method.name)));
        }
    }
}
