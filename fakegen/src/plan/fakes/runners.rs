//! Lets a fake run a provided body that it overrides, as `calls_base_method()` asks.
//!
//! Rust has no way to call an overridden default. So the body runs on a runner: a second type
//! around the same handle, which leaves that method alone and passes every other back to the fake.

use crate::model::{Lifetime, Mutability, Predicate, Type};
use crate::plan::bare;
use crate::plan::methods::{Argument, Base, Mapping, Signature, Timing};

#[derive(Default)]
pub(crate) struct Runners {
    /// For each runner, the indexes of the methods whose provided bodies it runs.
    pub groups: Vec<Vec<usize>>,
    /// For each method, how a call crosses between the fake and a runner, if it can.
    pub crossings: Vec<Option<Crossing>>,
}

/// What turns each `Self` in a call from the fake into a runner, or back.
pub(crate) struct Crossing {
    pub receiver: Option<Mapping>,
    pub arguments: Vec<Mapping>,
    pub result: Mapping,
}

impl Runners {
    pub fn base(&self, at: usize, signature: &Signature) -> Base {
        match self.groups.iter().position(|group| group.contains(&at)) {
            Some(runner) => Base::On(runner),
            None if signature.method.body.is_some() => Base::OutOfReach,
            None => Base::Required,
        }
    }
}

/// Up to this many provided methods, one that hands `self` on gets a runner to itself. Past it, the
/// code would grow with the square of the trait, so only the calls that it names are seen.
const EXACT: usize = 6;

/// Whether `caller`'s provided body may call `callee`, which its runner must then pass back.
fn may_call(caller: &Signature, callee: &Signature, is_exact: bool) -> bool {
    caller.method.body.as_ref().is_some_and(|body| {
        let is_named = [callee.method.name.as_str(), bare(&callee.method.name)]
            .iter()
            .any(|it| body.mentions.contains(*it));
        is_named || (body.is_opaque && (is_exact || caller.member != callee.member))
    })
}

pub(crate) fn plan_runners(signatures: &[Signature]) -> Runners {
    let crossings: Vec<_> = signatures.iter().map(crossing).collect();
    let is_provided = |at: &usize| signatures[*at].method.body.is_some();
    if !(0..signatures.len()).all(|at| is_provided(&at) || crossings[at].is_some()) {
        return Runners::default();
    }
    let runnable = (0..signatures.len()).filter(is_provided);
    let runnable: Vec<_> =
        runnable.filter(|at| crossings[*at].is_some() && can_run(&signatures[*at])).collect();
    let is_exact = runnable.len() <= EXACT;
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for at in runnable {
        let clashes = |other: &usize| {
            let (own, other) = (&signatures[at], &signatures[*other]);
            may_call(own, other, is_exact) || may_call(other, own, is_exact)
        };
        match groups.iter_mut().find(|group| !group.iter().any(clashes)) {
            Some(group) => group.push(at),
            None => groups.push(vec![at]),
        }
    }
    Runners { groups, crossings }
}

/// Whether the provided body could be given what the runtime got, and its result be the fake's.
fn can_run(signature: &Signature) -> bool {
    let Signature { output, method, .. } = signature;
    let is_passable = |it: &Argument| {
        it.erasure.as_ref().is_none_or(|erasure| {
            (erasure.meets_bounds || !erasure.consumes()) && !it.declared.mentions_self()
        })
    };
    let fits = match signature.timing {
        Timing::ImplFuture { .. } => output.lifetimes().is_empty(),
        Timing::Reply { .. } => method.output.path().is_none(),
        _ => true,
    };
    fits && !signature.is_refined && signature.arguments.iter().all(is_passable)
}

fn crossing(signature: &Signature) -> Option<Crossing> {
    let Signature { output, method, .. } = signature;
    let is_awaited_here =
        matches!(signature.timing, Timing::Now | Timing::AsyncFn | Timing::BoxedAsyncFn { .. });
    let bounds_self = |it: &Predicate| match it.subject() {
        Some(Type::Implementor) => it.asks_for_trait(),
        _ => it.as_type().mentions_self(),
    };
    if signature.asks_unknown
        || signature.hides_self
        || signature.predicates.iter().any(bounds_self)
        || method.generics.predicates.iter().any(Predicate::ties_param_to_implementor)
        || (!is_awaited_here && output.mentions_self())
    {
        return None;
    }
    let receiver = |ty: &Type| match ty.peeled() {
        // For `&Arc<Self>` and the like. Nothing may go on borrowing the new pointer.
        Type::Ref(lifetime, Mutability::Shared, pointer) if pointer.path().is_some() => {
            let is_brief = match signature.timing {
                Timing::BoxedAsyncFn { .. } => false,
                _ => *lifetime == Lifetime::Elided && method.output.lifetimes().is_empty(),
            };
            let pointer = Mapping::recast(pointer).filter(|_| is_awaited_here && is_brief)?;
            matches!(pointer, Mapping::RecastPointer(_))
                .then(|| Mapping::RecastBehindReference(pointer.into()))
        }
        _ => Mapping::recast(ty),
    };
    let arguments = signature.arguments.iter().map(|it| Mapping::recast(&it.declared));
    Some(Crossing {
        receiver: method.receiver.as_ref().map_or(Some(None), |it| receiver(it).map(Some))?,
        arguments: arguments.collect::<Option<_>>()?,
        result: Mapping::recast(output)?,
    })
}
