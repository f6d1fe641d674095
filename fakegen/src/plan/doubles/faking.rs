//! Reads each faked method of a double, and finds its way to the real one.

use std::rc::Rc;

use super::converting::{Lacking, conversions};
use super::sequences::{stream_in, with_iterators_for_streams};
use super::traits::has_self_in_a_bound;
use super::{
    Awaited, Conversions, Double, DoubleMember, INHERENT, Others, PassedImpl, PassedMethod,
    Refusal, Source, Unfaked, require,
};
use crate::model::{Callee, FakeId, ItemId, Method, Predicate, Substitution, Type};
use crate::plan::methods::{Argument, Mapping, Signature, Timing, read_signature};
use crate::plan::outlines::Outlines;
use crate::plan::{PlanWorld, self_as, traits};

/// The traits that the runtime's `Either` has when both its sides do, beside the auto traits.
const OF_EITHER: [&str; 8] = [
    "std::clone::Clone",
    "std::fmt::Debug",
    "std::fmt::Display",
    "std::io::Read",
    "std::iter::DoubleEndedIterator",
    "std::iter::ExactSizeIterator",
    "std::iter::FusedIterator",
    "std::iter::Iterator",
];

/// The part of a fake's plan that makes it a double.
pub(crate) struct Doubling {
    pub double: Rc<Double>,
    /// One for each method.
    pub ways: Vec<WayToReal>,
    /// The type arguments that each of its `impl` blocks fixes. The first block fixes none.
    pub blocks: Vec<Substitution>,
    pub unfaked: Vec<Unfaked>,
    pub passed_on: Vec<PassedImpl>,
    /// The functions of a module that are not faked, and so fail once the others are.
    pub guarded: Vec<PassedMethod>,
}

/// How a faked method calls the real one.
pub(crate) struct WayToReal {
    pub conversions: Conversions,
    /// For a result with an `impl Trait`: how the real one and the fake's get the same type.
    pub either: Option<[Mapping; 2]>,
    /// The trait of the streams in its result, if it has any.
    pub stream: Option<ItemId>,
    /// What is run in the place of the struct's own method, if anything is.
    pub callee: Option<Callee>,
    /// From the setting `never-real`.
    pub is_never_real: bool,
}

/// The double whose methods are read.
pub(crate) struct CallSite<'a> {
    pub outlines: &'a Outlines<'a>,
    pub fake: FakeId,
    pub double: &'a Double,
    pub assumed: &'a [Predicate],
}

impl CallSite<'_> {
    pub fn read(
        &self,
        member: usize,
        method: &Method,
        source: Option<&Source>,
    ) -> Result<(Signature, WayToReal), Refusal> {
        let Self { outlines, fake, double, assumed } = *self;
        outlines.world.check_method(method)?;
        require(member == INHERENT || !has_self_in_a_bound(method), "it has `Self` in a bound")?;
        let (listed, stream) = with_iterators_for_streams(outlines.world, &method.output);
        let (listed, stream) =
            if member == INHERENT { (listed, stream) } else { (method.output.clone(), None) };
        let mut signature = read_signature(
            outlines,
            fake,
            member,
            &Method { output: listed, ..method.clone() },
            assumed,
        )?;
        signature.declared.output = method.output.clone();
        require(!signature.asks_unknown, "it asks for a trait that the double may lack")?;
        let awaited = match signature.timing {
            Timing::Now => Awaited::Never,
            Timing::Reply { .. } => return Err("its future says what it captures".into()),
            _ => Awaited::InPlace,
        };
        let either = match signature.is_refined {
            true => Some(
                either(outlines.world, &signature, method).filter(|_| member == INHERENT).ok_or(
                    "it returns an `impl Trait` that cannot be either the real one or a fake's",
                )?,
            ),
            false => None,
        };
        let result = if either.is_some() { &method.output } else { &signature.output };
        let arguments: Vec<_> = signature.arguments.iter().map(|it| &it.declared).collect();
        let in_traits = Others::Only(double.swapped_in_traits.clone());
        let others = source.map_or(&in_traits, |it| &it.others);
        let lacking = if member != INHERENT && method.body.is_none() {
            Lacking::Panics
        } else {
            Lacking::Refused
        };
        let inputs = (&signature.method, &arguments[..]);
        let conversions =
            conversions(outlines, (double, others), inputs, (result, awaited), lacking)?;
        if either.is_some() {
            signature.method.output = method.output.clone();
        }
        signature.fixed = source.map(|it| it.fixed.clone()).unwrap_or_default();
        show_lifetimes(&mut signature, &outlines.own_type(fake)?, &conversions);
        let callee = source.and_then(|source| match source.member {
            DoubleMember::Method { block, .. } => {
                double.original.blocks[block].callees.get(&method.name).cloned()
            }
            _ => None,
        });
        let is_never_real = outlines.selection.never_real.covers(&double.original.id, method);
        let stream = stream.map(|stream| stream.id);
        Ok((signature, WayToReal { conversions, either, stream, callee, is_never_real }))
    }
}

/// Spells `Self` out where the struct has lifetimes, so that the rules about borrows see them.
fn show_lifetimes(signature: &mut Signature, own_type: &Type, conversions: &Conversions) {
    if own_type.lifetimes().is_empty() {
        return;
    }
    let spelt = &mut self_as(&own_type.fold(&mut signature.fixed));
    signature.arguments.iter_mut().for_each(|it| it.declared = it.declared.fold(spelt));
    if !matches!(conversions.result, Mapping::BackToSelf | Mapping::BackToSelfOr(_)) {
        signature.output = signature.output.fold(spelt);
    }
}

/// Puts each `impl Trait` of a result on the real side of an `Either`, and on the fake's side.
fn either(world: &PlanWorld, signature: &Signature, declared: &Method) -> Option<[Mapping; 2]> {
    fn side(world: &PlanWorld, ty: &Type, is_real: bool) -> Option<Mapping> {
        match ty.peeled() {
            _ if !ty.has_impl_trait() => Some(Mapping::Same),
            Type::Impl(bounds)
                if stream_in(world, bounds).is_some_and(|it| !it.as_type().has_impl_trait()) =>
            {
                Some(Mapping::EitherStream { is_real })
            }
            Type::Impl(bounds) => traits(bounds)
                .all(|it| {
                    let is_known = it.is_auto() || OF_EITHER.iter().any(|known| it.is(known));
                    is_known && !it.as_type().has_impl_trait()
                })
                .then_some(Mapping::Either { is_real }),
            _ => Mapping::inside(ty, &mut |it| side(world, it, is_real)),
        }
    }
    // A converted argument would give a recorded call's result another type than a direct one's.
    let is_converted = |it: &Argument| it.erasure.as_ref().is_some_and(|it| it.consumes());
    let is_plain = matches!(signature.timing, Timing::Now | Timing::AsyncFn)
        && !signature.arguments.iter().any(is_converted)
        && signature.method.generics.params == declared.generics.params;
    is_plain
        .then_some([side(world, &declared.output, true)?, side(world, &declared.output, false)?])
}
