//! Passes one call on to a wrapped object, if it can be.

use super::outline::{AssocValue, Outline};
use super::wrapping::Wrapped;
use crate::model::*;
use crate::plan::Code;
use crate::plan::methods::{Erasure, Leaf, Receiver, Signature, Timing, subject, through};
use crate::plan::planner::Planner;
use crate::plan::shapes::*;
use crate::plan::types::elided;

impl Planner<'_> {
    pub(super) fn forward(&mut self, wrapped: &Wrapped<'_>, signature: &Signature) -> Option<Code> {
        let outline = wrapped.outline;
        let of = &outline.family.members[signature.member];
        // The real object has types of its own for these.
        let is_common = |at: usize| {
            matches!(&outline.types[at].value, AssocValue::Param(_)) || self.is_shared(outline, at)
        };
        let is_its_own =
            |ty: &Type| ty.on_self().is_some_and(|it| !outline.assoc(it).is_some_and(is_common));
        let declared = of
            .definition
            .methods
            .iter()
            .find(|it| it.name == signature.method.name)?
            .fold(&mut of.substitution());
        let is_own_future = matches!(
            (signature.timing, declared.output.peeled()),
            (Timing::Reply { .. }, Type::Projection(_))
        );
        let result = (!is_own_future).then_some(&declared.output);
        // Of the real object only this much is known.
        let is_known = |it: &Path| {
            it.is(SEND)
                || it.is(SYNC)
                || it.is(SIZED)
                || outline.family.all.iter().any(|own| own == it)
        };
        let asks_more = |it: &Predicate| match it {
            Predicate::Type { subject: Type::Implementor, bounds, .. } => {
                !traits(bounds).all(is_known)
            }
            Predicate::Type { subject, bounds, .. } => {
                let is_own = |param: &GenericParam| *subject == Type::Param(param.name.clone());
                traits(bounds).next().is_some() && !declared.generics.params.iter().any(is_own)
            }
            Predicate::Lifetime { .. } => false,
        };
        // As in `F: Fn(&Self)`, where the real object would want a closure that takes itself.
        let is_for_implementor = |it: &Predicate| {
            let Predicate::Type { subject: Type::Param(_), bounds, .. } = it else { return false };
            let bounds = Type::Impl(bounds.clone());
            bounds.any(&mut { is_its_own })
                || bounds.replacing(&mut |it| it.on_self().map(|_| unit())).mentions_self()
        };
        // The arm cannot name the lifetime of `real`.
        let is_shown_a_borrow = |it: &Erasure| {
            it.closure()
                .is_some_and(|it| it.as_type().lifetimes().iter().any(|it| signature.is_own(it)))
        };
        if !signature.typed.is_empty()
            || signature.asks_unknown
            || declared.generics.predicates.iter().any(|it| asks_more(it) || is_for_implementor(it))
            || declared
                .params
                .iter()
                .map(|it| &it.ty)
                .chain(result)
                .any(|ty| ty.any(&mut { is_its_own }))
            || signature.arguments.iter().any(|it| {
                it.declared.mentions_self()
                    || it.erasure.as_ref().is_some_and(is_shown_a_borrow)
                    || it.erasure.as_ref().is_some_and(|it| !it.meets_bounds)
            })
            || (signature.is_refined && !self.only_lists(signature, &declared.output))
        {
            return None;
        }
        let receiver = signature.method.receiver.as_ref()?;
        let mut values = vec![match signature.receiver {
            Receiver::Ref(Mutability::Shared) => "real.get()".to_owned(),
            Receiver::Ref(Mutability::Mutable) => "real.get_mut()".into(),
            Receiver::Pinned(Mutability::Shared) => format!("{PIN}::new(real.get())"),
            Receiver::Pinned(Mutability::Mutable) => format!("{PIN}::new(real.get_mut())"),
            Receiver::Value => "real.take()".into(),
            _ if receiver.inside(ARC) == Some(&Type::Implementor) => "real.share()".into(),
            _ if receiver.inside(BOX) == Some(&Type::Implementor) => "Box::new(real.take())".into(),
            _ => return None,
        }];
        let outlives_call =
            |it: &Lifetime| matches!(it, Lifetime::Named(name) if outline.lifetimes.contains(name));
        if receiver.lifetimes().iter().any(outlives_call)
            || matches!(receiver.peeled(), Type::Ref(Lifetime::Static, ..))
        {
            return None;
        }
        for argument in &signature.arguments {
            values.push(match &argument.erasure {
                Some(erasure) => format!(
                    "args.take::<{}>()",
                    self.speller().ty(&crate::plan::types::elided_wholly(&erasure.ty)).ok()?
                ),
                None => "args.take()".into(),
            });
        }
        let path = of.path.fold(&mut Relife(&mut |_| Lifetime::Elided));
        let call = self.qualified_call(&wrapped.real, &path, signature, false, &values).ok()?;
        // With no argument to tell apart, the receiver says whose method it is.
        let call = match path.args.is_empty() {
            true => {
                call.replacen(&format!("<{} as ", wrapped.real), "", 1).replacen(">::", "::", 1)
            }
            false => call,
        };
        let passes_as_it_is = !wrapped.can_change
            && matches!(
                self.leaf(signature, &signature.output),
                Some(Leaf::Lent(Mutability::Shared, _))
            );
        let mut owned = |value: &str| {
            if passes_as_it_is {
                Some(value.into())
            } else {
                self.own(wrapped, signature, &signature.output, value)
            }
        };
        let is_send = match signature.timing {
            Timing::Now => return Some(format!("rt::answer({})", owned(&call)?)),
            Timing::AsyncFn => false,
            Timing::Reply { .. } if !declared.output.lifetimes().is_empty() => return None,
            Timing::BoxedAsyncFn { is_send }
            | Timing::BoxedFuture { is_send }
            | Timing::ImplFuture { is_send }
            | Timing::Reply { is_send } => is_send,
        };
        let future = match owned("it.await")? {
            same if same == "it.await" => call,
            owned => format!("{{ let it = {call}; async move {{ {owned} }} }}"),
        };
        Some(format!("rt::answer_later{}({future})", if is_send { "" } else { "_here" }))
    }

    /// Whether a fixed associated type is the same for every implementor.
    fn is_shared(&self, outline: &Outline, at: usize) -> bool {
        let assoc = &outline.types[at];
        let is_bound = outline.family.bindings.iter().any(|(_, it)| {
            it.name == assoc.declared.name && matches!(it.kind, BindingKind::Equals(_))
        });
        is_bound && matches!(&assoc.value, AssocValue::Given(ty) if !ty.mentions_self())
    }

    /// Whether each `impl Trait` in a result is a future or an iterator, of types with names.
    fn only_lists(&self, signature: &Signature, declared: &Type) -> bool {
        let (mut written, mut listed) =
            (0, usize::from(matches!(signature.timing, Timing::ImplFuture { .. })));
        let says_item = |it: &Path| it.bindings.iter().any(|own| it.binding(&own.name).is_some());
        let is_named = !declared.any(&mut |it| {
            let Type::Impl(bounds) = it else { return false };
            written += 1;
            !traits(bounds).all(|it| it.is_auto() || says_item(it))
        });
        signature.output.any(&mut |it| {
            listed += usize::from(matches!(it, Type::Impl(_)));
            false
        });
        is_named && written == listed
    }

    /// From the real object's result to what a rule would give.
    fn own(
        &mut self,
        wrapped: &Wrapped<'_>,
        signature: &Signature,
        ty: &Type,
        value: &str,
    ) -> Option<Code> {
        match self.leaf(signature, ty) {
            Some(Leaf::Lent(Mutability::Shared, owned))
                if owned.lifetimes().is_empty()
                    && !owned.mentions_self()
                    && owned.params().is_empty() =>
            {
                let table =
                    self.table(&self.explicit(subject(ty)), &signature.scope, false).ok()?;
                Some(format!(
                    "rt::copy::<{}, _>({table}, {value})",
                    self.speller().ty(&elided(&owned)).ok()?
                ))
            }
            Some(Leaf::Lent(..)) => None,
            Some(Leaf::This) => Some(format!("{{ let _ = {value}; }}")),
            Some(Leaf::Never) => {
                Some(format!("std::convert::identity::<std::convert::Infallible>({value})"))
            }
            Some(Leaf::Listed(_, item)) => {
                let list =
                    format!("std::iter::IntoIterator::into_iter({value}).collect::<Vec<_>>()");
                self.own(wrapped, signature, &std_type(VEC, [item]), &list)
            }
            None if self.mirror(signature, ty) != *ty => {
                through(ty, value, &mut |part, value| self.own(wrapped, signature, part, value))
            }
            None => {
                let borrows =
                    wrapped.can_change && ty.lifetimes().iter().any(|it| signature.is_own(it));
                (!borrows && !ty.mentions_self()).then(|| value.into())
            }
        }
    }
}
