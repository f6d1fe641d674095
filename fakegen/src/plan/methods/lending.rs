//! A method's result: what is awaited, what is lent, and what a rule gives in its place.

use super::containers::{parts, with_parts};
use super::{Receiver, Signature, Timing};
use crate::model::*;
use crate::plan::Skip;
use crate::plan::fakes::Purpose;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;

/// A part of a result that a rule gives in another form.
pub(in crate::plan) enum Leaf {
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

impl Planner<'_> {
    /// Takes the future off a result, and chooses a type for each `impl Trait` in it.
    pub(super) fn settle_output(
        &mut self,
        fake: FakeId,
        signature: &mut Signature,
    ) -> Result<(), Skip> {
        let mut outer = None;
        if let (Timing::Now, Some((timing, bounds, awaited))) =
            (signature.timing, future(signature))
        {
            let is_plain = traits(&bounds).all(|it| it.is(FUTURE) || it.is(SEND) || it.is(SYNC));
            signature.may_lend = is_plain && !matches!(timing, Timing::Reply { .. });
            (signature.timing, signature.output, outer) = (timing, awaited, Some(bounds));
        }
        signature.is_refined = signature.output.has_impl_trait();
        signature.hides_self =
            signature.output.any(&mut |it| matches!(it, Type::Impl(_)) && it.mentions_self());
        if !signature.is_refined && !signature.method.output.has_impl_trait() {
            return Ok(());
        }
        signature.output =
            self.without_impls(fake, signature, &signature.output.clone(), signature.may_lend)?;
        let chosen = concrete(&signature.output);
        let is_future = |it: &Bound| matches!(it, Bound::Trait { path, .. } if path.is(FUTURE));
        let own = bound(std_trait(FUTURE).with_binding("Output", chosen.clone()));
        let bounds = outer
            .into_iter()
            .flatten()
            .map(|it| if is_future(&it) { own.clone() } else { it })
            .collect();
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

    fn without_impls(
        &mut self,
        fake: FakeId,
        signature: &Signature,
        ty: &Type,
        may_list: bool,
    ) -> Result<Type, Skip> {
        let own_type = self.own_type(fake)?;
        let mut failure = None;
        let mut choose = |this: &mut Planner, bounds: &[Bound]| {
            let named = Type::Impl(bounds.to_vec())
                .replacing(&mut |it| (*it == Type::Implementor).then(|| own_type.clone()));
            let Type::Impl(named) = named else { return unit() };
            this.witness(&named, &signature.scope, Purpose::Result).unwrap_or_else(|| {
                let bounds = this.for_people().bounds(bounds).unwrap_or_default();
                let reason = format!(
                    "no type was found for the `impl {bounds}` that `{}` returns",
                    signature.method.name
                );
                failure = Some(Skip::unsupported("impl Trait", reason, "add the trait to `skip`"));
                unit()
            })
        };
        fn walk(
            planner: &mut Planner,
            ty: &Type,
            may_list: bool,
            choose: &mut dyn FnMut(&mut Planner, &[Bound]) -> Type,
        ) -> Type {
            match ty.peeled() {
                Type::Impl(bounds) => match choose(planner, bounds) {
                    Type::Named(path)
                        if may_list
                            && (path.is("std::vec::IntoIter") || &*path.id.path == "rt::Items") =>
                    {
                        Type::Impl(vec![bound(path)])
                    }
                    other => other,
                },
                _ if parts(ty).is_some() => {
                    with_parts(ty, |part| walk(planner, part, may_list, choose))
                }
                _ => ty.replacing(&mut |it| {
                    matches!(it, Type::Impl(_)).then(|| walk(planner, it, false, choose))
                }),
            }
        }
        let chosen = walk(self, ty, may_list, &mut choose);
        failure.map_or(Ok(chosen), Err)
    }

    /// How a rule gives this part of the result, if not as it is.
    pub(in crate::plan) fn leaf(&self, signature: &Signature, ty: &Type) -> Option<Leaf> {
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
                    self.owned(target, &signature.scope.predicates, is_borrowable),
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

    /// The type that owns a `target`.
    pub(in crate::plan) fn owned(
        &self,
        target: &Type,
        assumed: &[Predicate],
        prefers_std: bool,
    ) -> Type {
        match target.owned_in_std().filter(|_| prefers_std) {
            Some(owned) => owned,
            None if self.is_sized(target, assumed) => target.clone(),
            None => std_type(BOX, [target.clone()]),
        }
    }

    /// What a rule gives for this part of the result.
    pub(in crate::plan) fn mirror(&self, signature: &Signature, ty: &Type) -> Type {
        self.mirror_by(signature, ty, Type::immortal)
    }

    /// As `mirror`, with what `stored` makes of each lent value's type.
    pub(super) fn mirror_by(
        &self,
        signature: &Signature,
        ty: &Type,
        stored: fn(&Type) -> Type,
    ) -> Type {
        match self.leaf(signature, ty) {
            Some(Leaf::Lent(_, owned)) => stored(&owned),
            Some(Leaf::This) => unit(),
            Some(Leaf::Listed(_, item)) => {
                std_type(VEC, [self.mirror_by(signature, &item, stored)])
            }
            Some(Leaf::Never) => std_type("std::convert::Infallible", []),
            None => with_parts(ty, |part| self.mirror_by(signature, part, stored)),
        }
    }
}

/// How a method that is not `async` returns a future, with its bounds and its output.
fn future(signature: &Signature) -> Option<(Timing, Vec<Bound>, Type)> {
    let output = &signature.output;
    if let Some(reply) = output.path().filter(|it| &*it.id.path == "rt::Reply") {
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
    let is_expanded = signature.method.generics.params.iter().any(|it| it.name == "'async_trait");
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
