//! Plans one faked method: how its arguments reach the runtime, and its result the caller.

mod adapters;
mod arguments;
mod async_trait;
mod erasure;
mod forms;
mod hazards;
mod lending;
mod mapping;
mod roles;
mod signature;

use crate::model::{Method, Predicate, Type, World};
use crate::plan::fakes::Base;
use crate::plan::{Part, Selection, Skip, self_as};
use forms::{Forms, forms};
use hazards::{Hazards, hazards};
use lending::{given_with, returning};

pub(crate) use adapters::{awaiting, erase};
pub(crate) use arguments::{erase_the_rest, erased_arguments};
pub(crate) use async_trait::{ASYNC_TRAIT, unexpanded};
pub(crate) use erasure::{EachItem, Erasure, Generic, Step};
pub(crate) use forms::{Form, without_lifetimes};
pub(crate) use hazards::ResultPart;
pub(crate) use lending::{Leaf, given_type, leaf, settle_output};
pub(crate) use mapping::{Container, Mapping, container, with_parts};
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
    pub forms: Forms,
    pub hazards: Hazards,
    pub role: Role,
    pub base: Base,
    /// Whether an argument may be a cancellation token.
    pub is_cancellable: bool,
    /// The `async fn` that `#[async_trait]` expanded into this method, if it would do so again.
    pub as_async_fn: Option<Method>,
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
    world: &World,
    selection: &Selection,
    own_type: &Type,
    (signature, role, base): (Signature, Role, Base),
) -> Result<FakedMethod, Skip> {
    let named = |ty: &Type| ty.fold(&mut self_as(own_type));
    let predicates = signature.predicates.iter().filter(|it| !it.as_type().params().is_empty());
    let outside = Outside {
        arguments: signature.arguments.iter().map(|it| named(it.ty())).collect(),
        result: named(&given_type(world, &signature, &signature.output)),
        predicates: predicates.map(|it| it.fold(&mut self_as(own_type))).collect(),
    };
    world.check(&outside.result)?;
    selection.retreats.admit(&Part::recipe(world, &outside.result))?;
    for ty in &outside.arguments {
        world.check(ty)?;
        selection.retreats.admit(&Part::table(world, &world.explicit(ty.referent())))?;
    }
    world.check_method(&signature.method)?;
    world.check_predicates(&outside.predicates)?;

    let returning = match returning(world, &signature, &signature.output) {
        // The runtime would own the other fake, and a caller could put a borrow in it.
        Mapping::ReturnSelf(_) if !own_type.lifetimes().is_empty() => Mapping::ReturnSelf(None),
        returning => returning,
    };
    let given = given_with(world, &signature, &signature.output, Type::clone);
    Ok(FakedMethod {
        forms: forms(world, &signature, (&outside, &named(&given)), &returning),
        hazards: hazards(world, &signature, &returning),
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
