//! The types that a test is likely to ask a fixture for, or to give a generic fake as arguments.
//! They get recipes though no method returns them.

use crate::model::{FakeId, Impl, ItemId, Origin, Path, Predicate, Type};
use crate::plan::fakes::Fake;
use crate::plan::outlines::{Key, Outline, Outlines};
use crate::plan::{ARC, BOX, Cfgs, ITERATOR, PlanWorld, RC, bound, path_to, traits};

/// The types in a signature that are not of std, and its pointers to trait objects.
pub(crate) fn notable_types(ty: &Type) -> impl Iterator<Item = Type> + use<> {
    let is_made = |it: &Path| it.is(ITERATOR) || it.id.origin == Origin::Subject;
    let is_object =
        move |it: &Type| matches!(it.peeled(), Type::Dyn(own) if traits(own).any(is_made));
    ty.walk().filter(move |it| {
        let is_named =
            it.path().is_some_and(|it| !matches!(it.id.origin, Origin::Std | Origin::Runtime));
        let is_pointer =
            [BOX, RC, ARC].iter().any(|pointer| it.inside(pointer).is_some_and(is_object));
        (is_named || is_pointer) && it.is_concrete() && !it.has_impl_trait()
    })
}

/// What may stand for a fake's parameters: their defaults, and what the crate uses its trait with.
pub(crate) fn likely_arguments(outlines: &Outlines, id: FakeId, fake: &Fake) -> Vec<(Type, Cfgs)> {
    let mut types: Vec<_> = fake.defaults.iter().flatten().cloned().collect();
    let mut items = Vec::new();
    if let Key::Trait(id) = outlines.key(id) {
        let is_own = |it: &&Impl| {
            it.cfgs.is_empty()
                && it.self_type.path().is_some_and(|it| it.id.origin == Origin::Subject)
        };
        if !fake.outline.params.is_empty() {
            let impls = outlines.world.impls_of(&id);
            let used =
                impls.iter().filter(is_own).flat_map(|it| it.of.types().chain(it.types.values()));
            types.extend(used.filter(|it| !it.mentions_self() && **it != Type::Never).cloned());
        }
        let arguments = outlines.selection.arguments.get(&id).into_iter().flatten();
        items.extend(arguments.filter_map(|it| own_type(outlines.world, it)));
    }
    items.extend(types.into_iter().filter(Type::is_concrete).map(|it| (it, Cfgs::new())));
    items
}

/// The crate's types that meet its own traits' bounds on type parameters.
pub(crate) fn implementors<'p>(
    world: &PlanWorld,
    predicates: impl Iterator<Item = &'p Predicate>,
) -> Vec<(Type, Cfgs)> {
    let on_params = predicates.filter(|it| matches!(it.subject(), Some(Type::Param(_))));
    let own =
        on_params.flat_map(|it| traits(it.bounds())).filter(|it| it.id.origin == Origin::Subject);
    let impls = own.flat_map(|of| world.impls_of(&of.id).to_vec());
    impls.filter_map(|it| own_type(world, &it.self_type.path()?.id)).collect()
}

/// A type of the crate with no parameters, and the `cfg`s under which it exists.
fn own_type(world: &PlanWorld, id: &ItemId) -> Option<(Type, Cfgs)> {
    let is_plain = id.origin == Origin::Subject && world.definition(id)?.generics.params.is_empty();
    is_plain.then(|| Some((path_to(id.clone(), []).as_type(), world.import(id).ok()?.cfgs)))?
}

/// `dyn` of a fake's trait, if a fixture may be asked for a pointer to one.
pub(crate) fn as_requested_object(
    outlines: &Outlines,
    id: FakeId,
    outline: &Outline,
) -> Option<Type> {
    let Key::Trait(id) = outlines.key(id) else { return None };
    let is_plain = outline.params.is_empty()
        && outline.lifetimes.is_empty()
        && outline.family.all[0].args.is_empty();
    let path = path_to(id, []);
    (is_plain && outlines.selection.objects.contains(&path.id) && outlines.world.is_object(&path))
        .then(|| Type::Dyn(vec![bound(path)]))
}
