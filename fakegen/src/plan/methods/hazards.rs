//! The ways in which one method lets a borrow travel that the runtime must be told of.

use super::{Mapping, Signature, Timing};
use crate::model::{Bound, Lifetime, Mutability, Predicate, Type, World};
use crate::plan::borrows::{Hold, takes, takes_any};
use crate::plan::{PIN, POLL, RESULT};

pub(crate) struct Hazards {
    /// The part of the result through which the caller can hand a borrow to whoever made it.
    pub result_intake: Option<ResultPart>,
    /// Whether the caller can write a borrow to a place that the fake lends.
    pub lends_a_place_for_borrows: bool,
    /// Whether a borrow of `self` can leave by an argument, or under another lifetime.
    pub receiver_escapes: bool,
    /// Whether its future outlives none of its borrowed arguments, so that they can wait in it.
    pub future_borrows_all: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum ResultPart {
    Whole,
    Ok,
}

pub(crate) fn hazards(world: &World, signature: &Signature, returning: &Mapping) -> Hazards {
    let output = &signature.output;
    let error = output.inside(POLL).unwrap_or(output).in_std().filter(|(path, _)| *path == RESULT);
    let is_error_safe = error.is_some_and(|(_, parts)| {
        parts.iter().skip(1).all(|it| !takes_any(world, it, Hold::Alone))
    });
    let is_place = |it: &&Mapping| match it {
        Mapping::Lend { mutability: Mutability::Shared, target, .. } => {
            takes_any(world, target, Hold::Shared)
        }
        Mapping::Lend { target, .. } => takes_any(world, target, Hold::Mutable),
        _ => false,
    };
    Hazards {
        result_intake: takes_any(world, output, Hold::Alone).then_some(if is_error_safe {
            ResultPart::Ok
        } else {
            ResultPart::Whole
        }),
        lends_a_place_for_borrows: returning.leaves().iter().any(is_place),
        receiver_escapes: receiver_escapes(world, signature),
        future_borrows_all: future_borrows_all(signature),
    }
}

fn receiver_escapes(world: &World, signature: &Signature) -> bool {
    let receiver =
        signature.method.receiver.as_ref().map(|it| it.inside(PIN).unwrap_or(it).peeled());
    let Some(Type::Ref(own @ Lifetime::Named(_), ..)) = receiver else { return false };
    let outlived = outlived_by(own, signature);
    let is_in_result = |it: &Lifetime| it != own && signature.output.lifetimes().contains(it);
    outlived.iter().any(|it| {
        *it == Lifetime::Static
            || is_in_result(it)
            || signature
                .arguments
                .iter()
                .any(|argument| takes(world, argument.ty(), it, Hold::Moved))
    })
}

/// A lifetime, and each that it may be known to outlive: by a bound, or as in `&'b &'a str`.
fn outlived_by(first: &Lifetime, signature: &Signature) -> Vec<Lifetime> {
    let types = signature.arguments.iter().map(|it| it.ty()).chain([&signature.output]);
    let mut all = vec![first.clone()];
    let mut at = 0;
    while let Some(longer) = all.get(at).cloned() {
        let mut shorter = Vec::new();
        for predicate in &signature.method.generics.predicates {
            match predicate {
                Predicate::Lifetime { subject, outlives } if *subject == longer => {
                    shorter.extend(outlives.iter().cloned());
                }
                Predicate::Type { subject, bounds, .. }
                    if subject.lifetimes().contains(&longer) =>
                {
                    shorter.extend(outlives(bounds).cloned());
                }
                _ => {}
            }
        }
        let beside = types.clone().map(Type::lifetimes).filter(|it| it.contains(&longer));
        for next in shorter.into_iter().chain(beside.flatten()) {
            if next != Lifetime::Elided && !all.contains(&next) {
                all.push(next);
            }
        }
        at += 1;
    }
    all
}

fn outlives(bounds: &[Bound]) -> impl Iterator<Item = &Lifetime> {
    bounds.iter().filter_map(|it| if let Bound::Outlives(it) = it { Some(it) } else { None })
}

fn future_borrows_all(signature: &Signature) -> bool {
    let types = || signature.arguments.iter().map(|it| it.ty());
    let borrowed: Vec<_> = types().flat_map(Type::lifetimes).collect();
    let has_all = |it: &Type| {
        let Type::Dyn(bounds) = it else { return false };
        outlives(bounds).any(|own| *own != Lifetime::Elided && borrowed.iter().all(|it| it == own))
    };
    !borrowed.is_empty()
        && types().all(|it| it.params().is_empty())
        && match signature.timing {
            Timing::ImplFuture { .. } => true,
            Timing::BoxedFuture { .. } => {
                let mut objects =
                    signature.method.output.walk().filter(|it| matches!(it, Type::Dyn(_)));
                objects.next().is_some_and(|it| has_all(&it))
            }
            _ => false,
        }
}
