//! Puts the fake that is a double together.

use std::rc::Rc;

use super::assemble::name_methods;
use super::{Fake, Runners, impl_predicates, trait_impl};
use crate::model::{FakeId, Method, Substitution};
use crate::plan::double::Refusal;
use crate::plan::doubles::{CallSite, Doubling, guarded_functions, pass_on};
use crate::plan::methods::{Argument, Base, plan_method, roles};
use crate::plan::outlines::Outlines;
use crate::plan::{Double, INHERENT, Skip, Unfaked};

pub(super) fn plan_double(
    outlines: &Outlines,
    fake: FakeId,
    double: Rc<Double>,
) -> Result<Fake, Skip> {
    let world = outlines.world;
    let (outline, own_type) = (outlines.outline(fake)?, outlines.own_type(fake)?);
    let members = &outline.family.members;
    let (predicates, _) = impl_predicates(outlines, fake)?;
    world.check_predicates(&predicates)?;

    // A method of the struct's own, or a provided one, need not be faked. A required one must.
    let mut unfaked = double.unfaked.clone();
    let mut without = |(member, at): (usize, usize), why: Refusal| {
        let Method { name, body, .. } = &members[member].definition.methods[at];
        if member == INHERENT {
            let (member, name) = (double.sources[at].member, name.clone());
            unfaked.push(Unfaked { member, name, why, is_passed_on: false });
        } else if body.is_none() {
            let reason = format!("its method `{name}` cannot be faked: {}", why.reason);
            return Err(Skip::unsupported("double", reason, "take it out of `structs`"));
        }
        Ok(())
    };
    let (mut impls, mut signatures, mut ways) = (Vec::new(), Vec::new(), Vec::new());
    for (index, member) in members.iter().enumerate() {
        impls.push(trait_impl(outlines, fake, index)?);
        for (at, method) in member.definition.methods.iter().enumerate() {
            let source = (index == INHERENT).then(|| &double.sources[at]);
            let site = CallSite { outlines, fake, double: &double, assumed: &predicates };
            match site.read(index, method, source) {
                Ok((signature, way)) => {
                    signatures.push(signature);
                    ways.push(((index, at), way));
                }
                Err(why) => without((index, at), why)?,
            }
        }
    }
    name_methods(&mut signatures, members);
    // The struct's own method hides a trait's, and so it does on `call_to(..)`.
    for signature in signatures.iter_mut().filter(|it| it.member == INHERENT) {
        signature.alias.clone_from(&signature.method.name);
    }

    let roles = roles(world, members, &signatures);
    let (mut methods, mut kept) = (Vec::new(), Vec::new());
    for ((signature, role), (place, way)) in signatures.into_iter().zip(roles).zip(ways) {
        let is_passable =
            |it: &Argument| it.erasure.as_ref().is_none_or(|it| it.meets_bounds || !it.consumes());
        let is_in_reach = signature.arguments.iter().all(is_passable);
        let base = match (way.is_never_real, is_in_reach) {
            (true, _) => Base::Required,
            (false, true) => Base::Real,
            (false, false) => Base::RealOutOfReach,
        };
        let own_type = own_type.fold(&mut signature.fixed.clone());
        match plan_method(outlines, fake, &own_type, (signature, role, base)) {
            Ok(method) => {
                methods.push(method);
                kept.push(way);
            }
            Err(skip) => without(place, skip.into())?,
        }
    }
    let passed_on = pass_on(outlines, &double, &outline.family.all, &mut unfaked);
    let guarded = guarded_functions(outlines, &double, &mut unfaked);
    let (defaults, runners) = (outlines.defaults(fake)?, Runners::default());
    let mut blocks = vec![Substitution::default()];
    for fixed in methods.iter().map(|method| &method.signature.fixed) {
        blocks.extend((!blocks.contains(fixed)).then(|| fixed.clone()));
    }
    let double = Some(Doubling { double, ways: kept, blocks, unfaked, passed_on, guarded });
    Ok(Fake { outline, defaults, predicates, impls, methods, runners, wrapping: None, double })
}
