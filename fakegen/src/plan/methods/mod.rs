//! Plans one faked method: how its arguments reach the runtime, and its result the caller.

mod adapters;
mod aliases;
mod arguments;
mod async_trait;
mod checks;
mod erasure;
mod forms;
mod hazards;
mod lending;
mod lifetimes;
mod mapping;
mod roles;
mod signature;

use crate::model::{FakeId, Method, Mutability, Predicate, Type};
use crate::plan::borrows::Intake;
use crate::plan::outlines::Outlines;
use crate::plan::{Part, Skip, self_as};
use checks::lifetime_checks;
use forms::{Forms, forms};
use hazards::{Hazards, hazards};

pub(crate) use adapters::{awaiting, erase};
pub(crate) use arguments::{erase_the_rest, erased_arguments};
pub(crate) use async_trait::{ASYNC_TRAIT, unexpanded};
pub(crate) use checks::{ClosureCheck, LifetimeChecks};
pub(crate) use erasure::{EachItem, Erasure, Generic, Step};
pub(crate) use forms::{Form, without_lifetimes};
pub(crate) use hazards::ResultPart;
pub(crate) use lending::{Leaf, given_type, given_with, leaf, returning, settle_output};
pub(crate) use mapping::{
    Callback, CallbackInput, CallbackPassing, Container, Mapping, container, with_parts,
};
pub(crate) use roles::{Role, roles};
pub(crate) use signature::{Argument, Receiver, Signature, Timing, read_signature};

/// Every decision about one method of a fake.
pub(crate) struct FakedMethod {
    pub signature: Signature,
    pub outside: Outside,
    /// What a rule gives in place of the result, as the method's body names it.
    pub given: Type,
    /// From `given` to the result.
    pub returning: Mapping,
    /// It applies if `returning` is a [`Mapping::Lend`].
    pub lending: Lending,
    pub forms: Forms,
    pub hazards: Hazards,
    pub checks: LifetimeChecks,
    pub role: Role,
    pub base: Base,
    /// Whether an argument may be a cancellation token.
    pub is_cancellable: bool,
    /// The `async fn` that `#[async_trait]` expanded into this method, if it would do so again.
    pub as_async_fn: Option<Method>,
}

/// Whether generated code can run a method's provided body.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Base {
    /// The trait has none.
    Required,
    OutOfReach,
    /// On the runner with this index.
    On(usize),
    /// It is a double's, and can call the real one with what the runtime got.
    Real,
    /// It is a double's, and can call the real one only if the runtime never gets the call.
    RealOutOfReach,
}

/// How a fake lends a result that is a reference. Each variant is a method of the runtime's `Handle`.
#[derive(Clone, Copy)]
pub(crate) enum Lending {
    Shared,
    /// The caller has this clone to itself, so the next call can lend the same place again.
    SamePlace,
    /// Another `&mut` may still be in use, so each call lends a new place.
    NewPlace,
}

impl Lending {
    /// `is_copy` says whether the fake is `Copy`, in which case no clone has a place of its own.
    fn of(returning: &Mapping, receiver: &Receiver, is_copy: bool) -> Self {
        let is_exclusive = matches!(
            receiver,
            Receiver::Ref(Mutability::Mutable) | Receiver::Pinned(Mutability::Mutable)
        );
        match returning {
            Mapping::Lend { mutability: Mutability::Mutable, .. } if is_exclusive && !is_copy => {
                Self::SamePlace
            }
            Mapping::Lend { mutability: Mutability::Mutable, .. } => Self::NewPlace,
            _ => Self::Shared,
        }
    }
}

/// A method's types as code outside its impl names them: with the fake's name for `Self`.
pub(crate) struct Outside {
    /// What the runtime gets.
    pub arguments: Vec<Type>,
    /// What a rule gives.
    pub result: Type,
    /// The method's own predicates that bear on a type parameter.
    pub predicates: Vec<Predicate>,
}

impl FakedMethod {
    /// Whether any of its types is known only once a test has picked type arguments.
    pub fn is_generic(&self) -> bool {
        let mut types = self.outside.arguments.iter().chain([&self.outside.result]);
        !self.signature.typed.is_empty() || types.any(|it| !it.params().is_empty())
    }
}

pub(crate) fn plan_method(
    outlines: &Outlines,
    fake: FakeId,
    own_type: &Type,
    (signature, role, base): (Signature, Role, Base),
) -> Result<FakedMethod, Skip> {
    let Outlines { world, selection, .. } = *outlines;
    let named = |ty: &Type| ty.fold(&mut self_as(own_type));
    let predicates = signature.predicates.iter().filter(|it| !it.as_type().params().is_empty());
    let outside = Outside {
        arguments: signature.arguments.iter().map(|it| named(it.ty())).collect(),
        result: named(&given_type(world, &signature, &signature.output)),
        predicates: predicates.map(|it| it.fold(&mut self_as(own_type))).collect(),
    };
    world.check(&outside.result)?;
    selection.fallbacks.admit(&Part::recipe(world, &outside.result))?;
    for ty in &outside.arguments {
        world.check(ty)?;
        selection.fallbacks.admit(&Part::table(world, &world.explicit(ty.referent())))?;
    }
    world.check_method(&signature.method)?;
    world.check_predicates(&outside.predicates)?;

    let returning = match returning(world, &signature, &signature.output) {
        // The runtime would own the other fake, and a caller could put a borrow in it.
        Mapping::ReturnSelf(_) if !own_type.lifetimes().is_empty() => Mapping::ReturnSelf(None),
        returning => returning,
    };
    let given = given_with(world, &signature, &signature.output, Type::clone);
    let is_refused = selection.fallbacks.is_plain(&Part::Fake(outlines.label(fake)));
    let intake = Intake { world, trusts_definitions: !is_refused };
    let (types, taken) =
        ((&outside, &named(&given)), signature.names_in_scope(&*outlines.outline(fake)?));
    let forms = forms(intake, &signature, types, (&returning, base));
    Ok(FakedMethod {
        checks: lifetime_checks(intake, types, (&forms, &returning), taken),
        lending: Lending::of(
            &returning,
            &signature.receiver,
            outlines.outline(fake)?.family.is_copy,
        ),
        forms,
        hazards: hazards(intake, &signature, &returning),
        given,
        is_cancellable: outside.arguments.iter().any(|it| selection.holds_token(it)),
        as_async_fn: unexpanded(&signature.method).filter(|_| !signature.is_refined),
        signature,
        outside,
        returning,
        role,
        base,
    })
}
