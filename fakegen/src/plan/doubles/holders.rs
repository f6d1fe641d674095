//! Chooses the form in which a double keeps its real value.

use super::Holder;
use super::converting::is_pinned_self;
use crate::model::{Method, Original, Type};
use crate::plan::outlines::Outlines;
use crate::plan::{ARC, DEREF, Literal, RC, literals, path_to};

pub(super) fn holder(outlines: &Outlines, original: &Original) -> Holder {
    let pointer_of = |ty: &Type| [ARC, RC].into_iter().find(|pointer| ty.inside(pointer).is_some());
    let mut receivers = original.methods().filter_map(|method| method.receiver.as_ref());
    let is_pinned = |method: &Method| method.receiver.as_ref().is_some_and(is_pinned_self);
    let impls = original.impls.iter().filter(|written| written.self_type.path().is_some());
    let mut traits = impls.filter_map(|written| outlines.world.trait_(&written.of.id).ok());
    if let Some(pointer) = receivers.find_map(|receiver| pointer_of(receiver.referent())) {
        Holder::Shared(pointer)
    } else if original.is_copy() || !original.is_struct {
        Holder::InPlace
    } else if original.methods().any(is_pinned) || traits.any(|of| of.methods.iter().any(is_pinned))
    {
        Holder::Pinnable
    } else if let Some(pointer) = pointer_in_signatures(outlines, original) {
        Holder::Shared(pointer)
    } else if fields(outlines, original).is_some() {
        Holder::WithFields
    } else {
        Holder::InPlace
    }
}

/// The `Arc` or the `Rc` in which some doubled function takes or returns the struct.
fn pointer_in_signatures(outlines: &Outlines, original: &Original) -> Option<&'static str> {
    [ARC, RC].into_iter().find(|pointer| {
        outlines.selection.doubles.values().any(|owner| {
            let is_it = |ty: &Type| match ty.peeled() {
                Type::Implementor => owner.id == original.id,
                other => other.path().is_some_and(|path| path.id == original.id),
            };
            let mut types = owner.methods().flat_map(|method| {
                method.params.iter().map(|param| &param.ty).chain([&method.output])
            });
            types.any(|ty| ty.any(&mut |part| part.inside(pointer).is_some_and(is_it)))
        })
    })
}

/// How a fake could build a value for its public fields, without running any of the struct's code.
///
/// A double with such a value cannot be made in a constant, so a struct that needs that has none.
pub(super) fn fields(outlines: &Outlines, original: &Original) -> Option<(Literal, Vec<Type>)> {
    let world = outlines.world;
    let is_constant = |block: &crate::model::Block| {
        block.consts.iter().any(|constant| {
            constant.ty.mentions_self()
                || constant.ty.path().is_some_and(|path| path.id == original.id)
        }) || block
            .const_functions
            .iter()
            .any(|name| world.is_called_in_constant(&original.id, name))
    };
    let is_fit = original.generics.params.is_empty()
        && !original
            .impls
            .iter()
            .any(|written| written.of.is("std::ops::Drop") || written.of.is(DEREF))
        && !super::traits::has_trait_of_pointers(world, original)
        && !original.blocks.iter().any(is_constant);
    let (literal, types) =
        literals(world, &path_to(original.id.clone(), [])).pop().filter(|_| is_fit)?;
    let can_be_made = !types.is_empty()
        && literal.cfgs.is_empty()
        && types.iter().all(|ty| world.can_name(ty) && world.is_sized(ty, &[]));
    can_be_made.then_some((literal, types))
}
