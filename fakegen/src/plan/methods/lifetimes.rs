//! What a method's signature says of its lifetimes.

use super::{Receiver, Signature, Timing};
use crate::model::{Bound, Lifetime, Method, ParamKind, Predicate, Type};
use crate::plan::outlines::Outline;
use crate::plan::{PIN, Taken};

impl Signature {
    /// The names of the type parameters and lifetimes that are in scope in the method's body.
    pub fn names_in_scope(&self, outline: &Outline) -> Taken {
        let mut taken = outline.taken.clone();
        let lifetimes = outline.lifetimes.iter().chain(&outline.held_lifetimes);
        let own = self.method.generics.params.iter().map(|param| &param.name);
        lifetimes.chain(own).for_each(|name| taken.reserve(name));
        taken
    }

    /// Whether the bounds of the future that it returns, if any, plainly let that hold a borrow.
    pub fn future_may_hold(&self, lifetime: &Lifetime) -> bool {
        let outlives = |bound: &Lifetime| {
            bound == lifetime
                || (self.is_own(bound) && self.is_own(lifetime))
                || self.declares_outlives(lifetime, bound)
        };
        match self.timing {
            Timing::BoxedFuture { .. } if self.future_outlives.is_empty() => false,
            Timing::BoxedFuture { .. } | Timing::ImplFuture { .. } => {
                self.future_outlives.iter().all(outlives)
            }
            _ => true,
        }
    }

    /// Adds `'a: 'a` for each lifetime that only the `impl Trait` of the result captures, as in
    /// `fn ids<'a>(&self) -> impl Iterator`. The type that the fake returns in its place lacks that
    /// lifetime, and the method would then no longer match the trait's.
    pub(super) fn keep_lifetimes_early_bound(&mut self) {
        let Method { generics, receiver, params, output, .. } = &mut self.method;
        let inputs = receiver.iter().chain(params.iter().map(|param| &param.ty));
        let bounds = generics.predicates.iter().map(Predicate::as_type);
        let used: Vec<_> = inputs.cloned().chain(bounds).flat_map(|ty| ty.lifetimes()).collect();
        for param in generics.params.iter().filter(|param| param.kind == ParamKind::Lifetime) {
            let leaves_it_out = |bound: &Bound| matches!(bound, Bound::Captures(names) if !names.contains(&param.name));
            let is_captured = output
                .any(&mut |part| matches!(part, Type::Impl(all) if !all.iter().any(leaves_it_out)));
            let subject = Lifetime::Named(param.name.clone());
            if is_captured && !used.contains(&subject) {
                generics
                    .predicates
                    .push(Predicate::Lifetime { outlives: vec![subject.clone()], subject });
            }
        }
    }

    /// Whether the method has the bound `longer: shorter`.
    pub fn declares_outlives(&self, longer: &Lifetime, shorter: &Lifetime) -> bool {
        self.method.generics.predicates.iter().any(|predicate| {
            matches!(predicate, Predicate::Lifetime { subject, outlives }
                if subject == longer && outlives.contains(shorter))
        })
    }

    /// Whether the receiver has a reference in it, as `&self` and `self: &Arc<Self>` do. An elided
    /// lifetime in the result is then that of the receiver, and never that of an argument.
    pub fn borrows_receiver(&self) -> bool {
        let receiver = self.method.receiver.as_ref();
        receiver.is_some_and(|receiver| receiver.any(&mut |part| matches!(part, Type::Ref(..))))
    }

    /// Whether a lifetime in the result is that of `self`.
    pub fn is_own(&self, lifetime: &Lifetime) -> bool {
        let receiver =
            self.method.receiver.as_ref().map(|it| it.inside(PIN).unwrap_or(it).peeled());
        match (receiver, self.receiver) {
            (Some(Type::Ref(own, ..)), Receiver::Ref(_) | Receiver::Pinned(_)) => {
                *lifetime == Lifetime::Elided || (lifetime == own && *own != Lifetime::Static)
            }
            _ => false,
        }
    }
}
