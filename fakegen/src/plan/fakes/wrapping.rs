//! `FakeX::wrapping(real)`: what it asks of the real object, and the calls that it passes on.

use super::{Forward, TraitImpl, Wrapped};
use crate::model::{Bound, Lifetime, Mutability, Path, Predicate, Type};
use crate::plan::methods::{Receiver, Signature};
use crate::plan::outlines::{AssocValue, Outline, Outlines};
use crate::plan::{DEBUG, DISPLAY, Relife, SEND, SYNC, Skip, UNPIN, bound, self_as, std_trait};

pub(crate) struct Wrapping {
    /// The type parameter that stands for the real object's type.
    pub real: String,
    /// The private trait that has a method for each call that is passed on in typed code.
    pub typed_trait: String,
    pub bounds: Vec<Bound>,
    pub forwards: Vec<Forward>,
    /// Whether the real object also answers for the fake's `Display`, and for its `Debug`.
    pub has_display: bool,
    pub has_debug: bool,
}

/// Nothing where no call could be passed on.
pub(crate) fn plan_wrapping(
    outlines: &Outlines,
    (outline, own_type): (&Outline, &Type),
    impls: &[TraitImpl],
    signatures: &[Signature],
    assumed: &[Predicate],
) -> Result<Option<Wrapping>, Skip> {
    let family = &outline.family;
    let has_lifetimes = assumed.iter().any(|it| !it.as_type().lifetimes().is_empty());
    // The compiler cannot tie the real object's types to those that a blanket impl gives it.
    let is_entangled = family.suppliers.iter().any(|it| !it.types.is_empty());
    if is_entangled || has_lifetimes || family.supplied_root.is_some() {
        return Ok(None);
    }
    let Outlines { world, selection, .. } = *outlines;
    let is_shared =
        |it: &Signature| matches!(it.receiver, Receiver::None | Receiver::Ref(Mutability::Shared));
    let can_change = !signatures.iter().all(is_shared);
    let wrapped = Wrapped { world, fallbacks: &selection.fallbacks, outline, own_type, can_change };
    let forwards: Vec<_> =
        signatures.iter().enumerate().filter_map(|(at, it)| wrapped.forward(at, it)).collect();
    let [has_display, has_debug] = [DISPLAY, DEBUG].map(|of| family.all.iter().any(|it| it.is(of)));
    if forwards.is_empty() && !has_display && !has_debug {
        return Ok(None);
    }

    let real = outline.taken.clone().take("Real");
    let root =
        Some(&family.all[0]).filter(|root| family.members.iter().all(|it| it.path != **root));
    let mut bounds = Vec::new();
    for (index, mut path) in impls.iter().map(|it| &it.of).chain(root).cloned().enumerate() {
        for assoc in outline.types.iter().filter(|it| it.member == index) {
            if let AssocValue::Param(name) = &assoc.value {
                path = path.with_binding(&assoc.declared.name, Type::Param(name.clone()));
            }
        }
        if path.id == family.all[0].id || !path.bindings.is_empty() {
            world.check_path(&path)?;
            bounds.push(for_any_lifetimes(
                path.fold(&mut self_as(&Type::Param(real.clone()))),
                outline,
            ));
        }
    }
    let is_pinned = signatures.iter().any(|it| matches!(it.receiver, Receiver::Pinned(_)));
    let autos = [SEND, SYNC].into_iter().chain(is_pinned.then_some(UNPIN));
    bounds.extend(autos.map(|it| bound(std_trait(it))).chain([Bound::Outlives(Lifetime::Static)]));
    let mut taken = outline.taken.clone();
    let params = signatures.iter().flat_map(|signature| &signature.method.generics.params);
    params.for_each(|param| taken.reserve(&param.name));
    Ok(Some(Wrapping {
        real,
        typed_trait: taken.take("WrappedObject"),
        bounds,
        forwards,
        has_display,
        has_debug,
    }))
}

/// The bound under a `for<..>`. The impl around it has the outline's lifetimes, so these are new.
fn for_any_lifetimes(mut path: Path, outline: &Outline) -> Bound {
    let (mut taken, mut binder) = (outline.taken.clone(), Vec::new());
    for old in outline.lifetimes.iter().cloned().map(Lifetime::Named) {
        if path.as_type().lifetimes().contains(&old) {
            let new = taken.take("'any");
            path = path.fold(&mut Relife(&mut |it| {
                if *it == old { Lifetime::Named(new.clone()) } else { it.clone() }
            }));
            binder.push(new);
        }
    }
    Bound::Trait { binder, path }
}
