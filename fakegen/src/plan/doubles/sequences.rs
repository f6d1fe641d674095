//! Recognizes the iterators, streams and closures through which doubles pass.

use crate::model::{Bound, Path, Type};
use crate::plan::{ITERATOR, PlanWorld, SIZED, bound, std_trait, traits};

/// The traits of an iterator that still hold once `map` has been called on it.
const KEPT_BY_MAP: [&str; 5] = [
    ITERATOR,
    "std::iter::DoubleEndedIterator",
    "std::iter::ExactSizeIterator",
    "std::iter::FusedIterator",
    "std::clone::Clone",
];

fn main_traits(bounds: &[Bound]) -> Vec<&Path> {
    traits(bounds).filter(|path| !path.is_auto() && !path.is(SIZED)).collect()
}

/// The `Fn`, `FnMut` or `FnOnce` that is all these bounds ask for, auto traits aside.
pub(super) fn closure_in(bounds: &[Bound]) -> Option<&Path> {
    if let [only] = main_traits(bounds)[..] {
        Some(only).filter(|only| only.is_closure())
    } else {
        None
    }
}

/// The type of the items, if an iterator that maps them would meet these bounds too.
pub(super) fn item_of_iterator(bounds: &[Bound]) -> Option<&Type> {
    let main = main_traits(bounds);
    let is_iterable = matches!(bounds, [Bound::Trait { path, .. }] if path.is("std::iter::IntoIterator") && path.bindings.len() == 1);
    let can_map =
        is_iterable || main.iter().all(|path| KEPT_BY_MAP.iter().any(|kept| path.is(kept)));
    main.into_iter().find_map(|path| path.binding("Item")).filter(|_| can_map)
}

/// The trait that is all these bounds ask for, if it has the shape of futures' `Stream`.
pub(super) fn stream_in<'b>(world: &PlanWorld, bounds: &'b [Bound]) -> Option<&'b Path> {
    let [only] = main_traits(bounds)[..] else { return None };
    let declared = world
        .trait_(&only.id)
        .ok()
        .filter(|_| only.binding("Item").is_some() && only.args.is_empty())?;
    let required = Vec::from_iter(
        declared.methods.iter().filter(|method| method.body.is_none()).map(|method| &*method.name),
    );
    (required == ["poll_next"] && declared.supertraits.is_empty() && world.import(&only.id).is_ok())
        .then_some(only)
}

/// The type with an `impl Iterator` for each `impl Stream`, since a rule gives either as a `Vec`.
/// Also gives the trait of the streams, if there are any.
pub(super) fn with_iterators_for_streams(world: &PlanWorld, ty: &Type) -> (Type, Option<Path>) {
    let mut found = None;
    let listed = ty.replacing(&mut |part| {
        let Type::Impl(bounds) = part else { return None };
        let stream = found.insert(stream_in(world, bounds)?.clone());
        let iterator =
            bound(std_trait(ITERATOR).with_binding("Item", stream.binding("Item")?.clone()));
        let is_stream =
            |own: &Bound| matches!(own, Bound::Trait { path, .. } if path.id == stream.id);
        Some(Type::Impl(
            bounds
                .iter()
                .map(|own| if is_stream(own) { iterator.clone() } else { own.clone() })
                .collect(),
        ))
    });
    (listed, found)
}
