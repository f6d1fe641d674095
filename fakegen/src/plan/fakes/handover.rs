//! How each real argument of a call gets to the wrapped object in typed code.

use super::Wrapped;
use super::outliving::{NamedLifetimes, generic_lifetimes, with_elided};
use crate::model::{Bound, Lifetime, Type};
use crate::plan::methods::{Signature, Step};
use crate::plan::{BOX, SEND, std_type, traits};

/// How the real argument gets to the wrapped object.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Handover {
    /// The engine gives it back.
    Itself,
    /// The engine gives back what was made of it, such as the box of an `impl FnOnce()`.
    Converted { has_lifetime: bool },
    /// The fake's method still has it, and lends it for the call as it did to the engine.
    Lent { is_send: bool },
    /// It is a closure that the object may keep, so it is boxed.
    Boxed,
    /// It is anything else that the object may keep, so it is leaked and then lent.
    Leaked,
}

impl Wrapped<'_> {
    /// `lasting` has the lifetimes that outlast the call.
    pub(super) fn handover(
        &self,
        signature: &Signature,
        names: &mut NamedLifetimes,
        index: usize,
        lasting: &[Lifetime],
    ) -> Option<Handover> {
        let argument = &signature.arguments[index];
        let Some(erasure) = &argument.erasure else { return Some(Handover::Itself) };
        let bounds = generic_lifetimes(signature, argument);
        let may_be_kept = bounds.iter().any(|bound| names.must_last(self.world, bound, lasting));
        let is_view_of_reference =
            matches!((&erasure.step, argument.declared.peeled()), (Step::View(..), Type::Ref(..)));
        let is_send =
            matches!(erasure.ty.referent(), Type::Dyn(all) if traits(all).any(|it| it.is(SEND)));
        let outlives_bounds = |lifetime: &Lifetime| {
            bounds
                .iter()
                .all(|bound| bound == lifetime || signature.declares_outlives(lifetime, bound))
        };
        let ty = &mut names.arguments[index];
        match &bounds[..] {
            _ if erasure.consumes()
                && (!may_be_kept || ty.lifetimes().iter().all(outlives_bounds)) =>
            {
                Some(Handover::Converted { has_lifetime: !ty.lifetimes().is_empty() })
            }
            _ if erasure.consumes() => None,
            _ if !may_be_kept => Some(Handover::Lent { is_send }),
            [bound] => {
                *ty = with_elided(&erasure.ty, bound);
                match ty.referent().clone() {
                    _ if is_view_of_reference => Some(Handover::Lent { is_send }),
                    Type::Dyn(mut object)
                        if erasure.closure().is_some()
                            && !matches!(argument.declared.peeled(), Type::Ref(..)) =>
                    {
                        object.push(Bound::Outlives(bound.clone()));
                        *ty = std_type(BOX, [Type::Dyn(object)]);
                        Some(Handover::Boxed)
                    }
                    _ => Some(Handover::Leaked),
                }
            }
            _ => None,
        }
    }
}

/// Whether a future that outlives `bound` can hold the arguments, and the fake if that is needed.
pub(super) fn can_hold_call(
    signature: &Signature,
    names: &NamedLifetimes,
    bound: &Lifetime,
    needs_fake: bool,
) -> bool {
    let outlives = |lifetime: &Lifetime| lifetime == bound;
    let mut arguments = signature.arguments.iter().zip(&names.arguments);
    (!needs_fake || names.receiver.iter().all(outlives))
        && arguments.all(|(argument, ty)| match &argument.erasure {
            None => ty.lifetimes().iter().all(outlives),
            Some(erasure) if erasure.consumes() && ty.lifetimes().is_empty() => true,
            Some(_) => {
                generic_lifetimes(signature, argument) == [bound.clone()]
                    && argument.declared.lifetimes().iter().all(outlives)
            }
        })
}
