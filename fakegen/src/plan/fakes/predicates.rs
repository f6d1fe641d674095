//! What a fake's impls ask of its parameters.

use crate::model::{Bound, FakeId, Lifetime, Method, Mutability, Path, Predicate, Type};
use crate::plan::methods::ASYNC_TRAIT;
use crate::plan::outlines::{AssocValue, Outlines, resolved};
use crate::plan::solve::{Solver, Truth, all_static, merged};
use crate::plan::{BOX, PIN, SEND, SYNC, Skip, bound, predicate, self_as, std_trait, traits};

/// The where clause of the fake's impls, and whether any of it is about the fake itself.
pub(crate) fn impl_predicates(
    outlines: &Outlines,
    fake: FakeId,
) -> Result<(Vec<Predicate>, bool), Skip> {
    let outline = outlines.outline(fake)?;
    let own_type = outlines.own_type(fake)?;
    let mut asked = outline.predicates.clone();
    let mut involves_self = outline.family.members.iter().any(|it| it.reference.is_some());
    for assoc in &outline.types {
        match &assoc.value {
            AssocValue::Chosen => {
                involves_self |= resolved(outlines, fake, &Type::Impl(assoc.bounds.clone()))?
                    .any(&mut |ty| *ty == Type::Implementor)
            }
            AssocValue::Given(_) if !assoc.declared.generics.params.is_empty() => {}
            AssocValue::Given(ty) => asked.push(predicate(ty.clone(), assoc.bounds.clone())),
            AssocValue::Param(name) => {
                asked.push(predicate(Type::Param(name.clone()), assoc.bounds.clone()))
            }
        }
    }
    let mut predicates = Vec::new();
    for predicate in asked {
        let Predicate::Type { mut binder, subject, mut bounds } = predicate else {
            predicates.push(predicate);
            continue;
        };
        if subject.on_self().is_some_and(|it| outline.assoc(it).is_some()) {
            continue; // It is among the bounds of that associated type.
        }
        bounds.retain(|bound| {
            !matches!(bound, Bound::Outlives(_)) || !subject.lifetimes().is_empty()
        });
        let whole = resolved(outlines, fake, &Type::Tuple(vec![subject, Type::Impl(bounds)]))?;
        let is_about_self = whole.mentions_self();
        // Every impl has this clause, so what one trait asks for all lifetimes is asked so here.
        let whole = whole.fold(&mut self_as(&own_type)).with_lifetimes(&mut |it| match it {
            Lifetime::Named(name) if outline.family.higher_ranked.contains(name) => {
                let each = format!("{name}_each");
                binder.extend((!binder.contains(&each)).then(|| each.clone()));
                Lifetime::Named(each)
            }
            other => other.clone(),
        });
        let Type::Tuple(parts) = &whole else { unreachable!("a tuple stays one") };
        let [subject, Type::Impl(bounds)] = parts.as_slice() else {
            unreachable!("so do its parts")
        };
        if *subject == own_type || bounds.is_empty() {
            continue; // It is among the supertraits.
        }
        involves_self |= is_about_self;
        if whole.params().is_empty() || (is_about_self && !matches!(subject, Type::Param(_))) {
            expect_true(outlines.solver, subject, bounds, is_about_self)?;
        } else {
            predicates.push(Predicate::Type {
                binder,
                subject: subject.clone(),
                bounds: bounds.clone(),
            });
        }
    }
    predicates.extend(all_static(&outline.params));
    for (subject, auto) in sent_with_futures(outlines, fake)? {
        if outlines.solver.holds(&subject, &auto, &predicates) != Truth::Yes {
            predicates.push(predicate(subject, vec![bound(auto)]));
        }
    }
    Ok((merged(predicates), involves_self))
}

/// Each parameter of the fake that a future of `#[async_trait]` holds, with the `Send` or `Sync`
/// that it then needs. The trait need not say so, but every impl must.
fn sent_with_futures(outlines: &Outlines, fake: FakeId) -> Result<Vec<(Type, Path)>, Skip> {
    let (outline, mut all) = (outlines.outline(fake)?, Vec::new());
    let is_send = |it: Type| matches!(&it, Type::Dyn(all) if traits(all).any(|it| it.is(SEND)));
    for member in &outline.family.members {
        let is_expanded = |it: &&Method| it.generics.params.iter().any(|it| it.name == ASYNC_TRAIT);
        for method in member.definition.methods.iter().filter(is_expanded) {
            let future = method.output.inside(PIN).and_then(|it| it.inside(BOX));
            let is_generic =
                |ty: &Type| method.generics.params.iter().any(|it| ty.mentions(&it.name));
            for ty in method.params.iter().map(|it| &it.ty).filter(|it| !is_generic(it)) {
                let Ok(ty) = resolved(outlines, fake, &ty.fold(&mut member.substitution())) else {
                    continue;
                };
                let is_shared = matches!(ty.peeled(), Type::Ref(_, Mutability::Shared, _));
                let (held, auto) = (ty.referent(), std_trait(if is_shared { SYNC } else { SEND }));
                let is_open = !held.params().is_empty() && held.lifetimes().is_empty();
                let is_plain = !held.mentions_self() && !held.has_impl_trait();
                if is_open && is_plain && future.is_some_and(|it| is_send(it.peeled().clone())) {
                    all.push((held.clone(), auto));
                }
            }
        }
    }
    Ok(all)
}

/// A predicate with no parameter cannot be assumed. One that does not name the fake was checked
/// with the trait, unless the settings put a type in it.
fn expect_true(
    solver: &Solver,
    subject: &Type,
    bounds: &[Bound],
    is_about_self: bool,
) -> Result<(), Skip> {
    let least = if is_about_self { Truth::Yes } else { Truth::Maybe };
    if traits(bounds).all(|of| solver.holds(subject, of, &[]) >= least) {
        return Ok(());
    }

    let reason = format!(
        "it asks for `{}: {}`, which the fake does not bring about",
        solver.world.describe(subject),
        solver.world.describe_bounds(bounds)
    );
    Err(Skip::unsupported(
        "where clause",
        reason,
        "check the trait's `types` setting, or add the trait to `skip`",
    ))
}
