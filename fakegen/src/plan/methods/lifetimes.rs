//! What a method's signature says of its lifetimes.

use super::{Receiver, Signature, Timing};
use crate::model::{Lifetime, Predicate, Type};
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
