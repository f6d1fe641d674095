//! The lifetimes of a method that is passed on: each with a name, and how they bear on each other.
//!
//! A wrong answer here gives a compile error in the fake, since the call is made in typed code.

use crate::model::{GenericArg, Lifetime, Predicate, Type};
use crate::plan::borrows::is_covariant_in;
use crate::plan::methods::{Argument, Signature};
use crate::plan::outlines::Outline;
use crate::plan::solve::bounds_on;
use crate::plan::{PIN, PlanWorld, Taken, outlives};

/// A signature in which no lifetime is elided.
pub(super) struct NamedLifetimes<'a> {
    signature: &'a Signature,
    outline: &'a Outline,
    pub taken: Taken,
    /// That of `&self` or `&mut self`.
    pub receiver: Option<Lifetime>,
    /// What the wrapped object gets for each argument.
    pub arguments: Vec<Type>,
    /// What an elided lifetime in the result stands for.
    elided: Option<Lifetime>,
}

impl<'a> NamedLifetimes<'a> {
    pub fn new(signature: &'a Signature, outline: &'a Outline) -> Self {
        let mut taken = signature.names_in_scope(outline);
        let mut named = |lifetime: &Lifetime, name: &str| match lifetime {
            Lifetime::Elided => Lifetime::Named(taken.take(name)),
            other => other.clone(),
        };
        let receiver = signature.method.receiver.as_ref().map(|it| it.inside(PIN).unwrap_or(it));
        let receiver = match receiver.map(Type::peeled) {
            Some(Type::Ref(lifetime, ..)) => Some(named(lifetime, "'fake")),
            _ => None,
        };
        let (mut arguments, mut declared) = (Vec::new(), Vec::new());
        for argument in &signature.arguments {
            let ty = match (&argument.erasure, &generic_lifetimes(signature, argument)[..]) {
                (Some(erasure), [bound]) if erasure.consumes() => with_elided(&erasure.ty, bound),
                _ => with_each(argument.ty(), &mut |lifetime| named(lifetime, "'arg")),
            };
            if argument.erasure.is_none() {
                declared.extend(ty.lifetimes());
            }
            arguments.push(ty);
        }
        let elided = receiver.clone().or(declared.pop());
        Self { signature, outline, taken, receiver, arguments, elided }
    }

    /// A part of the result with its elided lifetimes named, if it is known what they stand for.
    pub fn in_result(&self, ty: &Type) -> Option<Type> {
        match &self.elided {
            Some(lifetime) => Some(with_elided(ty, lifetime)),
            None => (!ty.lifetimes().contains(&Lifetime::Elided)).then(|| ty.clone()),
        }
    }

    /// As `in_result`, for one lifetime.
    pub fn lifetime_in_result(&self, lifetime: &Lifetime) -> Option<Lifetime> {
        if *lifetime == Lifetime::Elided { self.elided.clone() } else { Some(lifetime.clone()) }
    }

    /// A lifetime, and each that it may be known to outlive: by a bound, or as in `&'b &'a str`.
    pub fn outlived_by(&self, first: &Lifetime) -> Vec<Lifetime> {
        let output = self.in_result(&self.signature.output);
        let (mut all, mut at) = (vec![first.clone()], 0);
        while let Some(longer) = all.get(at).cloned() {
            let mut shorter = Vec::new();
            for predicate in &self.signature.method.generics.predicates {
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
            for part in self.arguments.iter().chain(&output).flat_map(Type::walk) {
                // What a reference refers to outlives it, and a struct may have a field that says so.
                match &part {
                    Type::Ref(outer, _, target) if target.lifetimes().contains(&longer) => {
                        shorter.push(outer.clone());
                    }
                    Type::Named(path) if part.lifetimes().contains(&longer) => {
                        shorter.extend(path.args.iter().filter_map(|argument| match argument {
                            GenericArg::Lifetime(own @ Lifetime::Named(_)) => Some(own.clone()),
                            _ => None,
                        }));
                    }
                    _ => {}
                }
            }
            for next in shorter {
                all.extend((!all.contains(&next)).then_some(next));
            }
            at += 1;
        }
        all
    }

    /// Whether the wrapped object must be called with this very lifetime and no shorter one, because
    /// a borrow for it can end up in an argument, or in `returned`.
    pub fn must_last(&self, world: &PlanWorld, lifetime: &Lifetime, returned: &[Lifetime]) -> bool {
        let is_fixed_by = |ty: &Type, lifetime: &Lifetime| match ty.referent().peeled() {
            // The call itself coerces `&'a mut (dyn Write + 'a)` to a shorter lifetime.
            object @ Type::Dyn(_) => !is_covariant_in(world, object, lifetime),
            _ => !is_covariant_in(world, ty, lifetime),
        };
        self.outlived_by(lifetime).iter().any(|shorter| {
            *shorter == Lifetime::Static
                || returned.contains(shorter)
                || self.outline.lifetimes.iter().any(|of_trait| of_trait == shorter.name())
                || self.arguments.iter().any(|ty| is_fixed_by(ty, shorter))
        })
    }
}

/// The named lifetimes that a generic argument is declared to outlive: the `'a` of `impl Fn() + 'a`
/// or of `&'a impl AsRef<str>`.
pub(super) fn generic_lifetimes(signature: &Signature, argument: &Argument) -> Vec<Lifetime> {
    let bounds = match argument.declared.referent().peeled() {
        Type::Impl(bounds) => bounds.clone(),
        generic => bounds_on(generic, &signature.method.generics.predicates),
    };
    let mut all: Vec<_> = match argument.declared.peeled() {
        Type::Ref(outer, ..) => outlives(&bounds).chain([outer]).cloned().collect(),
        _ => outlives(&bounds).cloned().collect(),
    };
    all.retain(|lifetime| matches!(lifetime, Lifetime::Named(_)));
    all.dedup();
    all
}

pub(super) fn with_elided(ty: &Type, name: &Lifetime) -> Type {
    ty.with_lifetimes(&mut |it| if *it == Lifetime::Elided { name.clone() } else { it.clone() })
}

/// An alias holds its lifetimes twice, as its arguments and in its target. Each gets one name here.
fn with_each(ty: &Type, name: &mut dyn FnMut(&Lifetime) -> Lifetime) -> Type {
    let written = ty.replacing(&mut |part| {
        let is_alias = matches!(part, Type::Alias(..)) && !part.lifetimes().is_empty();
        is_alias.then(|| part.expanded())
    });
    written.with_lifetimes(name)
}
