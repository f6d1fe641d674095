//! Passes one call on to a wrapped object, if it can be.

use super::TypedCall;
use crate::model::{BindingKind, GenericParam, Lifetime, Mutability, Path, Predicate, Type};
use crate::plan::methods::{
    Erasure, Leaf, Mapping, Receiver, Signature, Timing, given_type, leaf, unexpanded,
};
use crate::plan::outlines::{AssocValue, Outline};
use crate::plan::{ARC, BOX, Fallbacks, Part, PlanWorld, SEND, SIZED, SYNC, VEC, std_type, traits};

/// One method that a wrapping fake passes on.
pub(crate) struct Forward {
    /// Its index among the fake's methods.
    pub method: usize,
    pub access: Access,
    /// From the real object's result, once awaited, to what a rule would give.
    pub result: Mapping,
    /// None if the signature is so simple that the runtime can pass the call on without types.
    pub typed: Option<TypedCall>,
}

/// How a call gets at the real object.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Ref(Mutability),
    Pinned(Mutability),
    Value,
    Boxed,
    Arc,
}

/// The real object, as far as the fake knows it.
pub(crate) struct Wrapped<'a> {
    pub world: &'a PlanWorld<'a>,
    pub fallbacks: &'a Fallbacks,
    pub outline: &'a Outline,
    pub own_type: &'a Type,
    /// Whether some call can change or drop the object while another's result borrows from it.
    pub can_change: bool,
}

impl Wrapped<'_> {
    pub fn forward(&self, method: usize, signature: &Signature) -> Option<Forward> {
        let outline = self.outline;
        let of = &outline.family.members[signature.member];
        // The real object has types of its own for these.
        let is_common = |at: usize| {
            matches!(&outline.types[at].value, AssocValue::Param(_)) || self.is_shared(at)
        };
        let is_its_own =
            |ty: &Type| ty.on_self().is_some_and(|it| !outline.assoc(it).is_some_and(is_common));
        let declared = signature.declared.fold(&mut of.substitution());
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
        let is_for_implementor = |it: &Predicate| {
            let is_on_param = matches!(it.subject(), Some(Type::Param(_)));
            it.ties_param_to_implementor() || (is_on_param && it.as_type().any(&mut { is_its_own }))
        };
        // Generated code cannot name the lifetime for which it borrows the real object.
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
            || (signature.is_refined && !only_lists(signature, &declared.output))
        {
            return None;
        }
        let receiver = signature.method.receiver.as_ref()?;
        let access = match signature.receiver {
            Receiver::Ref(mutability) => Access::Ref(mutability),
            Receiver::Pinned(mutability) => Access::Pinned(mutability),
            Receiver::Value => Access::Value,
            _ if receiver.inside(ARC) == Some(&Type::Implementor) => Access::Arc,
            _ if receiver.inside(BOX) == Some(&Type::Implementor) => Access::Boxed,
            _ => return None,
        };
        let outlives_call =
            |it: &Lifetime| matches!(it, Lifetime::Named(name) if outline.lifetimes.contains(name));
        if receiver.lifetimes().iter().any(outlives_call)
            || matches!(receiver.peeled(), Type::Ref(Lifetime::Static, ..))
            || (matches!(signature.timing, Timing::Reply { .. })
                && !declared.output.lifetimes().is_empty())
        {
            return None;
        }
        let result = match leaf(self.world, signature, &signature.output) {
            Some(Leaf::Lent(Mutability::Shared, _)) if !self.can_change => Mapping::Same,
            _ => self.owning(signature, &signature.output)?,
        };
        let forward = Forward { method, access, result, typed: None };
        if needs_no_types(signature) { Some(forward) } else { self.typed(signature, forward) }
    }

    /// Whether a fixed associated type is the same for every implementor.
    fn is_shared(&self, at: usize) -> bool {
        let outline = self.outline;
        let assoc = &outline.types[at];
        let is_bound = outline.family.bindings.iter().any(|(_, it)| {
            it.name == assoc.declared.name && matches!(it.kind, BindingKind::Equals(_))
        });
        is_bound && matches!(&assoc.value, AssocValue::Given(ty) if !ty.mentions_self())
    }

    /// From the real object's result to what a rule would give.
    fn owning(&self, signature: &Signature, ty: &Type) -> Option<Mapping> {
        match leaf(self.world, signature, ty) {
            Some(Leaf::Lent(Mutability::Shared, owned))
                if owned.is_concrete() && !owned.mentions_self() =>
            {
                let target = self.world.explicit(ty.referent());
                self.fallbacks.admit(&Part::table(self.world, &target)).ok()?;
                Some(Mapping::Copy { owned, target })
            }
            Some(Leaf::Lent(..)) => None,
            Some(Leaf::This) => Some(Mapping::Discard),
            Some(Leaf::Never) => Some(Mapping::Infallible),
            Some(Leaf::Listed(_, item)) => {
                Some(Mapping::Collect(self.owning(signature, &std_type(VEC, [item]))?.into()))
            }
            None if given_type(self.world, signature, ty) != *ty => {
                Mapping::inside(ty, &mut |part| self.owning(signature, part))
            }
            None => {
                let borrows =
                    self.can_change && ty.lifetimes().iter().any(|it| signature.is_own(it));
                (!borrows && !ty.mentions_self()).then_some(Mapping::Same)
            }
        }
    }
}

/// Whether a call is safe to pass on with its lifetimes forgotten, which costs the least to compile.
///
/// The method names no lifetime, converts no argument, and returns no future except as an `async fn`.
/// So the real method works for any lifetimes of the very values that it is given, and can keep none
/// of them. Its future ends within the fake's own. Its result can borrow only from `self`, and
/// `Wrapped::owning` copies such a result unless no call can change the object.
fn needs_no_types(signature: &Signature) -> bool {
    let method = match signature.timing {
        Timing::Now | Timing::AsyncFn => Some(signature.method.clone()),
        Timing::BoxedAsyncFn { .. } => unexpanded(&signature.method),
        _ => None,
    };
    method.is_some_and(|method| {
        let inputs = method.receiver.iter().chain(method.params.iter().map(|param| &param.ty));
        let mut lifetimes = inputs.chain([&signature.output]).flat_map(Type::lifetimes);
        lifetimes.all(|lifetime| lifetime == Lifetime::Elided)
            && method.generics.predicates.iter().all(|it| it.as_type().lifetimes().is_empty())
            && signature.arguments.iter().all(|argument| argument.erasure.is_none())
            && (signature.borrows_receiver() || signature.output.lifetimes().is_empty())
    })
}

/// Whether each `impl Trait` in a result is a future or an iterator, of types with names.
fn only_lists(signature: &Signature, declared: &Type) -> bool {
    let impls = |ty: &Type| {
        ty.walk().filter_map(|it| if let Type::Impl(bounds) = it { Some(bounds) } else { None })
    };
    let says_item = |it: &Path| it.bindings.iter().any(|own| it.binding(&own.name).is_some());
    let futures = usize::from(matches!(signature.timing, Timing::ImplFuture { .. }));
    impls(declared).all(|bounds| traits(&bounds).all(|it| it.is_auto() || says_item(it)))
        && impls(declared).count() == futures + impls(&signature.output).count()
}
