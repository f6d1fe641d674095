//! `FakeX::wrapping(real)`: which calls can be passed on to a real object, and how.

use super::outline::{AssocValue, Outline};
use crate::model::*;
use crate::plan::methods::{Leaf, Receiver, Signature, Timing, subject, through};
use crate::plan::needs::cfg;
use crate::plan::planner::{FakeId, Key, Planner};
use crate::plan::shapes::*;
use crate::plan::types::elided;
use crate::plan::{ArmCode, Code, Skip, WrappingCode};

struct Wrapped<'a> {
    outline: &'a Outline,
    /// The name of the real object's type.
    real: String,
    /// Whether some call can change or drop the object while another's result borrows from it.
    can_change: bool,
}

impl Planner<'_> {
    pub(super) fn wrapping(
        &mut self,
        fake: FakeId,
        signatures: &[Signature],
        assumed: &[Predicate],
        involves_self: bool,
    ) -> Result<Option<WrappingCode>, Skip> {
        let outline = self.outline(fake)?;
        let has_lifetimes = assumed.iter().any(|it| !it.as_type().lifetimes().is_empty());
        let is_listed =
            matches!(self.slot(fake).key, Key::Trait(_)) && outline.family.supplied_root.is_none();
        // The compiler cannot tie the real object's types to those that a blanket impl gives it.
        let is_entangled = outline.family.suppliers.iter().any(|it| !it.types.is_empty());
        if involves_self
            || is_entangled
            || has_lifetimes
            || !is_listed
            || outline.family.all.iter().any(|it| it.is("std::ops::Drop"))
        {
            return Ok(None);
        }
        let can_change = signatures
            .iter()
            .any(|it| !matches!(it.receiver, Receiver::None | Receiver::Ref(Mutability::Shared)));
        let wrapped =
            Wrapped { outline: &outline, real: outline.taken.clone().take("Real"), can_change };

        let mut bounds = Vec::new();
        let root = outline
            .family
            .all
            .iter()
            .take(1)
            .filter(|root| outline.family.members.iter().all(|it| it.path != **root));
        for (index, path) in
            outline.family.members.iter().map(|it| &it.path).chain(root).enumerate()
        {
            let mut path =
                self.normal(fake, &path.as_type())?.path().cloned().unwrap_or_else(|| path.clone());
            for assoc in outline.types.iter().filter(|it| it.member == index) {
                if let AssocValue::Param(name) = &assoc.value {
                    path = path.with_binding(&assoc.declared.name, Type::Param(name.clone()));
                }
            }
            if path.id == outline.family.all[0].id || !path.bindings.is_empty() {
                let path = path.fold(&mut Replace(&mut |it| {
                    (*it == Type::Implementor).then(|| Type::Param(wrapped.real.clone()))
                }));
                let binder = outline.lifetimes.iter().filter(|it| {
                    path.as_type().lifetimes().contains(&Lifetime::Named((*it).clone()))
                });
                bounds.push(Bound::Trait { binder: binder.cloned().collect(), path });
            }
        }
        let is_pinned = signatures.iter().any(|it| matches!(it.receiver, Receiver::Pinned(_)));
        bounds.extend(
            [SEND, SYNC]
                .into_iter()
                .chain(is_pinned.then_some(UNPIN))
                .map(|it| bound(std_trait(it))),
        );
        bounds.push(Bound::Outlives(Lifetime::Static));

        let mut arms = Vec::new();
        for signature in signatures {
            let answer = self.under(signature.gates(), |this| this.forward(&wrapped, signature));
            arms.extend(answer.map(|answer| ArmCode {
                cfg: cfg(signature.gates()),
                method: signature.alias.clone(),
                answer,
            }));
        }
        for (member, method, format) in [(DISPLAY, "<to_string>", "{}"), (DEBUG, "<debug>", "{:?}")]
        {
            if outline.family.all.iter().any(|it| it.is(member)) {
                let answer = format!("rt::answer(std::format!({format:?}, real.get()))");
                arms.push(ArmCode { cfg: None, method: method.into(), answer });
            }
        }
        Ok(Some(WrappingCode { bounds: self.speller().bounds(&bounds)?, real: wrapped.real, arms }))
    }

    fn forward(&mut self, wrapped: &Wrapped<'_>, signature: &Signature) -> Option<Code> {
        let outline = wrapped.outline;
        let of = &outline.family.members[signature.member];
        // The real object has types of its own for these.
        let is_its_own = |ty: &Type| {
            matches!(ty, Type::Projection(it) if it.base == Type::Implementor
            && outline.assoc(it).is_none_or(|at| !matches!(&outline.types[at].value, AssocValue::Param(_)) && !self.is_shared(outline, at)))
        };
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
        if !signature.typed.is_empty()
            || signature.asks_unknown
            || declared.generics.predicates.iter().any(asks_more)
            || declared
                .params
                .iter()
                .map(|it| &it.ty)
                .chain(result)
                .any(|ty| ty.any(&mut { is_its_own }))
            || signature.arguments.iter().any(|it| {
                it.declared.mentions_self()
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
        let is_named = !declared.any(&mut |it| {
            written += usize::from(matches!(it, Type::Impl(_)));
            matches!(it, Type::Impl(bounds) if traits(bounds).any(|it| !it.is_auto() && it.bindings.iter().all(|it| !matches!(it.kind, BindingKind::Equals(_)))))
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
