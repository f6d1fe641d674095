//! A method's result: what is awaited, what is lent, and what a rule gives in its place.

use super::{ASYNC_TRAIT, Mapping, Receiver, Signature, Timing, container, with_parts};
use crate::model::{BindingKind, Bound, FakeId, Mutability, Origin, Path, Type};
use crate::plan::outlines::Outlines;
use crate::plan::stand_in::{Purpose, find_stand_in};
use crate::plan::{
    BOX, FUTURE, PIN, PlanWorld, SEND, SYNC, Skip, UNPIN, VEC, bound, outlives, runtime_item,
    runtime_type, self_as, std_trait, std_type, traits, unit,
};

/// A part of a result that a rule gives in another form.
pub(crate) enum Leaf {
    /// A reference to this owned value, which the fake keeps.
    Lent(Mutability, Type),
    /// `self`, perhaps as `dyn Any`. A rule gives `()`.
    This,
    /// This iterator over these items. A rule gives a `Vec`.
    Listed(Path, Type),
    /// A rule gives an `Infallible`.
    Never,
}

/// With each listed iterator as its own type.
fn concrete(ty: &Type) -> Type {
    ty.replacing(&mut |it| match it {
        Type::Impl(own) => traits(own).next().map(|path| concrete(&path.as_type())),
        _ => None,
    })
}

/// Takes the future off a result, and chooses a type for each `impl Trait` in it.
pub(crate) fn settle_output(
    outlines: &Outlines,
    fake: FakeId,
    signature: &mut Signature,
) -> Result<(), Skip> {
    let mut outer = None;
    if let (Timing::Now, Some((timing, bounds, awaited))) = (signature.timing, future(signature)) {
        let is_plain = traits(&bounds).all(|it| it.is(FUTURE) || it.is(SEND) || it.is(SYNC));
        signature.may_lend = is_plain && !matches!(timing, Timing::Reply { .. });
        signature.future_outlives = outlives(&bounds).cloned().collect();
        (signature.timing, signature.output, outer) = (timing, awaited, Some(bounds));
    }
    signature.is_refined = signature.output.has_impl_trait();
    signature.hides_self =
        signature.output.any(&mut |it| matches!(it, Type::Impl(_)) && it.mentions_self());
    if !signature.is_refined && !signature.method.output.has_impl_trait() {
        return Ok(());
    }
    signature.output = without_impls(
        outlines,
        &outlines.own_type(fake)?,
        signature,
        &signature.output,
        signature.may_lend,
    )?;
    let chosen = concrete(&signature.output);
    let is_future = |it: &Bound| matches!(it, Bound::Trait { path, .. } if path.is(FUTURE));
    let own = bound(std_trait(FUTURE).with_binding("Output", chosen.clone()));
    let bounds = outer
        .into_iter()
        .flatten()
        .map(|it| if is_future(&it) { own.clone() } else { it })
        .collect();
    if signature.timing == Timing::Now {
        signature.keep_lifetimes_early_bound();
    }
    signature.method.output = match signature.timing {
        Timing::Now | Timing::AsyncFn => chosen,
        Timing::ImplFuture { .. } => Type::Impl(bounds),
        Timing::Reply { .. } => runtime_type("Reply", [chosen]),
        Timing::BoxedAsyncFn { .. } | Timing::BoxedFuture { .. } => {
            std_type(PIN, [std_type(BOX, [Type::Dyn(bounds)])])
        }
    };
    Ok(())
}

/// With a type chosen for each `impl Trait`. Where `may_list`, an iterator stays `impl` of its type.
fn without_impls(
    outlines: &Outlines,
    own_type: &Type,
    signature: &Signature,
    ty: &Type,
    may_list: bool,
) -> Result<Type, Skip> {
    let mut failure = None;
    let mut inner = |part: &Type, may_list| {
        let chosen = without_impls(outlines, own_type, signature, part, may_list);
        chosen.map_err(|skip| failure = Some(skip)).unwrap_or_else(|()| unit())
    };
    let chosen = match ty.peeled() {
        Type::Impl(bounds) => {
            let named: Vec<_> = bounds.iter().map(|it| it.fold(&mut self_as(own_type))).collect();
            let is_list = |it: &Path| it.is("std::vec::IntoIter") || it.id == runtime_item("Items");
            match find_stand_in(outlines, &named, &signature.scope, Purpose::Result) {
                Some(Type::Named(path)) if may_list && is_list(&path) => {
                    Type::Impl(vec![bound(path)])
                }
                Some(other) => other,
                None => {
                    let (bounds, name) =
                        (outlines.world.describe_bounds(bounds), &signature.method.name);
                    let reason =
                        format!("no type was found for the `impl {bounds}` that `{name}` returns");
                    return Err(Skip::unsupported("impl Trait", reason, "add the trait to `skip`"));
                }
            }
        }
        _ if container(ty).is_some() => with_parts(ty, |part| inner(part, may_list)),
        _ => ty.replacing(&mut |it| matches!(it, Type::Impl(_)).then(|| inner(it, false))),
    };
    failure.map_or(Ok(chosen), Err)
}

/// How a rule gives this part of the result, if not as it is.
pub(crate) fn leaf(world: &PlanWorld, signature: &Signature, ty: &Type) -> Option<Leaf> {
    let is_any = |it: &Type| matches!(it.peeled(), Type::Dyn(all) if traits(all).all(|it| it.is("std::any::Any") || it.is_auto()));
    let is_this = |it: &Type| *it.peeled() == Type::Implementor || is_any(it);
    // `self` can be returned once, and not beside something that it lends.
    let is_alone = || {
        let mut references = 0;
        let is_in_list = signature.output.any(&mut |it| {
            references += usize::from(
                matches!(it, Type::Ref(..))
                    && it.lifetimes().first().is_some_and(|it| signature.is_own(it)),
            );
            it.inside(VEC).is_some() || matches!(it, Type::Impl(_))
        });
        references == 1 && !is_in_list
    };
    match ty.peeled() {
        Type::Never => Some(Leaf::Never),
        Type::Impl(own) => traits(own)
            .next()
            .and_then(|path| Some(Leaf::Listed(path.clone(), path.types().next()?.clone()))),
        Type::Ref(lifetime, mutability, target)
            if signature.may_lend && signature.is_own(lifetime) =>
        {
            let can_return_self =
                matches!(signature.receiver, Receiver::Ref(own) if own >= *mutability);
            let is_named_any = *target.peeled() == Type::Implementor
                || signature.arguments.is_empty() && ty == &signature.output;
            if is_this(target) && can_return_self && is_named_any && is_alone() {
                return Some(Leaf::This);
            }
            let is_borrowable = *mutability == Mutability::Shared || target.path().is_none();
            Some(Leaf::Lent(
                *mutability,
                world.owned(target, &signature.scope.predicates, is_borrowable),
            ))
        }
        Type::Named(path) if ty == &signature.output && signature.timing == Timing::Now => {
            let receiver = signature.method.receiver.as_ref()?.path()?;
            let is_same_pointer =
                receiver.id == path.id && receiver.types().eq([&Type::Implementor]);
            (is_same_pointer && path.types().any(is_any)).then_some(Leaf::This)
        }
        _ => None,
    }
}

/// What a rule gives for this part of the result.
pub(crate) fn given_type(world: &PlanWorld, signature: &Signature, ty: &Type) -> Type {
    given_with(world, signature, ty, Type::with_static_lifetimes)
}

/// As `given`, with what `stored` makes of each lent value's type.
pub(crate) fn given_with(
    world: &PlanWorld,
    signature: &Signature,
    ty: &Type,
    stored: fn(&Type) -> Type,
) -> Type {
    match leaf(world, signature, ty) {
        Some(Leaf::Lent(_, owned)) => stored(&owned),
        Some(Leaf::This) => unit(),
        Some(Leaf::Listed(_, item)) => std_type(VEC, [given_with(world, signature, &item, stored)]),
        Some(Leaf::Never) => std_type("std::convert::Infallible", []),
        None => with_parts(ty, |part| given_with(world, signature, part, stored)),
    }
}

/// From what a rule gave to this part of the result.
pub(crate) fn returning(world: &PlanWorld, signature: &Signature, ty: &Type) -> Mapping {
    match leaf(world, signature, ty) {
        Some(Leaf::Lent(mutability, owned)) => {
            Mapping::Lend { mutability, owned, target: ty.referent().clone() }
        }
        Some(Leaf::This) => Mapping::ReturnSelf(match ty.peeled() {
            Type::Ref(_, mutability, it) if *it.peeled() == Type::Implementor => Some(*mutability),
            _ => None,
        }),
        Some(Leaf::Never) => Mapping::Unreachable,
        Some(Leaf::Listed(iterator, item)) => {
            let list = returning(world, signature, &std_type(VEC, [item])).into();
            Mapping::Iterate { list, is_std: iterator.id.origin == Origin::Std }
        }
        None => Mapping::inside(ty, &mut |part| Some(returning(world, signature, part)))
            .unwrap_or(Mapping::Same),
    }
}

/// How a method that is not `async` returns a future, with its bounds and its output.
fn future(signature: &Signature) -> Option<(Timing, Vec<Bound>, Type)> {
    let output = &signature.output;
    if let Some(reply) = output.path().filter(|it| it.id == runtime_item("Reply")) {
        return Some((Timing::Reply { is_send: false }, Vec::new(), reply.types().next()?.clone()));
    }
    let boxed = output.inside(PIN).and_then(|it| it.inside(BOX)).map(Type::peeled);
    let Some(Type::Dyn(bounds)) = boxed else {
        let Type::Impl(bounds) = output.peeled() else { return None };
        let is_send = traits(bounds).any(|it| it.is(SEND));
        // An impl cannot repeat `use<Self>`, so it names a type instead.
        let captures = bounds.iter().any(|it| matches!(it, Bound::Captures(_)));
        return awaited(bounds).map(|it| {
            (
                if captures { Timing::Reply { is_send } } else { Timing::ImplFuture { is_send } },
                bounds.clone(),
                it,
            )
        });
    };
    let is_send = traits(bounds).any(|it| it.is(SEND));
    let is_expanded = signature.method.generics.params.iter().any(|it| it.name == ASYNC_TRAIT);
    let timing = if is_expanded {
        Timing::BoxedAsyncFn { is_send }
    } else {
        Timing::BoxedFuture { is_send }
    };
    Some((timing, bounds.clone(), awaited(bounds)?))
}

fn awaited(bounds: &[Bound]) -> Option<Type> {
    let own = traits(bounds).find(|it| it.is(FUTURE))?;
    let is_plain =
        traits(bounds).all(|it| it.is(FUTURE) || it.is(SEND) || it.is(SYNC) || it.is(UNPIN));
    is_plain.then(|| match own.bindings.first().map(|it| &it.kind) {
        Some(BindingKind::Equals(ty)) => ty.clone(),
        Some(BindingKind::Bounded(bounds)) => Type::Impl(bounds.clone()),
        None => unit(),
    })
}
