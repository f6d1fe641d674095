//! What an impl of a fake has besides its methods: its associated types and consts.

use super::{Constant, Fake, zero};
use crate::model::{AssocConst, AssocType, FakeId, Lifetime, Path, Type};
use crate::plan::methods::Timing;
use crate::plan::outlines::{Outlines, assoc_value, resolved, resolved_substitution};
use crate::plan::{INHERENT, PlanWorld, Skip};

pub(crate) struct TraitImpl {
    /// The trait, with no `Self::Name` in its arguments.
    pub of: Path,
    pub is_unsafe: bool,
    pub async_trait: Option<AsyncTrait>,
    pub types: Vec<(AssocType, Type)>,
    /// Those that have no default or that the settings give. Without a value, a use is an error.
    pub consts: Vec<(AssocConst, Option<Constant>)>,
}

/// The attribute `#[async_trait]` on an impl, whose async methods then read as they do in the trait.
pub(crate) struct AsyncTrait {
    /// The name by which the fakes know the crate `async-trait`.
    pub home: String,
    pub is_send: bool,
}

pub(crate) fn trait_impl(
    outlines: &Outlines,
    fake: FakeId,
    index: usize,
) -> Result<TraitImpl, Skip> {
    let (world, outline) = (outlines.world, outlines.outline(fake)?);
    let member = &outline.family.members[index];
    let mut types = Vec::new();
    for (at, assoc) in outline.types.iter().enumerate().filter(|(_, it)| it.member == index) {
        let value = assoc_value(outlines, fake, at, &[])?;
        world.check_predicates(&assoc.declared.generics.predicates)?;
        world.check(&value)?;
        types.push((assoc.declared.clone(), value));
    }
    let mut consts = Vec::new();
    for declared in &member.definition.consts {
        let choices = outlines.selection.choices_for(&outlines.key(fake), &member.path.id);
        let set = choices.iter().find_map(|it| it.consts.get(&declared.name));
        if set.is_some() || !declared.has_default {
            let ty = declared.ty.fold(&mut resolved_substitution(outlines, fake, member)?);
            let zero = zero(world, &resolved(outlines, fake, &ty)?, 4);
            let ty = ty.with_lifetimes(&mut |it| {
                if *it == Lifetime::Elided { Lifetime::Static } else { it.clone() }
            });
            world.check(&ty)?;
            consts.push((
                AssocConst { ty, ..declared.clone() },
                set.cloned().map(|it| Constant::Set(it.into())).or(zero),
            ));
        }
    }
    let of =
        resolved(outlines, fake, &member.path.as_type())?.path().unwrap_or(&member.path).clone();
    world.check_path(&of)?;
    Ok(TraitImpl { of, is_unsafe: member.definition.is_unsafe, async_trait: None, types, consts })
}

/// The attribute for the impl of one member of a fake's family, if all its async methods want the same.
pub(super) fn async_trait(world: &PlanWorld, fake: &Fake, member: usize) -> Option<AsyncTrait> {
    let is_of_a_trait = fake.double.is_none() || member != INHERENT;
    // The attribute would have the impl's own lifetimes outlive each future.
    let home =
        world.async_trait().filter(|_| is_of_a_trait && fake.outline.lifetimes.is_empty())?;
    let own = fake.methods.iter().filter(|method| method.signature.member == member);
    let mut timings = own
        .filter(|method| method.as_async_fn.is_some() || method.signature.method.is_async)
        .map(|method| method.signature.timing);
    let first @ Timing::BoxedAsyncFn { is_send } = timings.next()? else { return None };
    timings.all(|timing| timing == first).then(|| AsyncTrait { home: home.into(), is_send })
}
