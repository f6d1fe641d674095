//! What the compiler is asked to confirm of one method's forms.
//!
//! The runtime runs a rule's closure, and returns a stored value, without knowing the lifetimes of
//! the call. So the method's body also has code that does both with real types, and is never run.

use std::collections::BTreeSet;

use super::aliases::aliases_to_confirm;
use super::forms::RET;
use super::{Form, Forms, Mapping, Outside};
use crate::model::{FunctionPointer, Lifetime, Mutability, Type};
use crate::plan::borrows::{Intake, covariant_parts};
use crate::plan::{Taken, unit};

/// The assumptions behind a method's forms. Each is a compile error in the fake if it is false.
#[derive(Default)]
pub(crate) struct LifetimeChecks {
    /// The types that are taken to be covariant, and so to take no borrow in.
    pub covariant: Vec<Type>,
    /// The aliases that are taken to stand for their targets.
    pub aliases: Vec<Type>,
    pub closure: Option<ClosureCheck>,
}

/// That a closure whose result borrows from its arguments, as the forms allow, could be the method.
pub(crate) struct ClosureCheck {
    /// The closure as a function pointer. It first takes a `&()` for each lifetime of its result.
    pub function: Type,
    /// How many of those there are.
    pub lifetimes: usize,
    /// The indexes of the arguments that it then takes: those that its result may borrow from.
    pub arguments: Vec<usize>,
    /// From its result to the method's.
    pub returning: Mapping,
}

/// `given` is what a rule gives, with the lifetimes that it has in the signature. `taken` has the
/// names that are in scope in the method.
pub(super) fn lifetime_checks(
    intake: Intake,
    (outside, given): (&Outside, &Type),
    (forms, returning): (&Forms, &Mapping),
    taken: Taken,
) -> LifetimeChecks {
    if !intake.trusts_definitions {
        return LifetimeChecks::default();
    }
    // An argument with one lifetime has none to mix with it.
    let mixable = outside.arguments.iter().filter(|ty| {
        let inner = ty.referent().lifetimes();
        inner.len() > 1 || forms.shared.as_ref().is_some_and(|shared| inner.contains(shared))
    });
    let parts = mixable.chain([given]).flat_map(|ty| covariant_parts(intake.world, ty));
    LifetimeChecks {
        covariant: each_once(parts),
        aliases: each_once(aliases_to_confirm(intake.world, &outside.arguments, given)),
        closure: closure_check(given, forms, returning, taken),
    }
}

/// Without the types that differ from an earlier one only in their lifetimes.
fn each_once(types: impl IntoIterator<Item = Type>) -> Vec<Type> {
    let alike = |ty: Type| ty.with_lifetimes(&mut |_| Lifetime::Named(RET.into()));
    BTreeSet::from_iter(types.into_iter().map(alike)).into_iter().collect()
}

fn closure_check(
    given: &Type,
    forms: &Forms,
    returning: &Mapping,
    mut taken: Taken,
) -> Option<ClosureCheck> {
    let (shared, ret) = (forms.shared.as_ref()?, Lifetime::Named(RET.into()));
    let mut binder = vec![taken.take(RET)];
    // Each other lifetime gets a name of its own, since only `'ret` ties one type to another.
    let mut renamed = |ty: &Type, tied: &Lifetime, binder: &mut Vec<String>| {
        ty.with_lifetimes(&mut |lifetime| {
            if lifetime == tied {
                return Lifetime::Named(binder[0].clone());
            }
            binder.push(taken.take("'other"));
            Lifetime::Named(binder[binder.len() - 1].clone())
        })
    };
    let output = renamed(given, shared, &mut binder);
    let anchor =
        |name: &String| Type::Ref(Lifetime::Named(name.clone()), Mutability::Shared, unit().into());
    let mut inputs: Vec<_> = binder.iter().map(anchor).collect();
    let (lifetimes, mut arguments) = (inputs.len(), Vec::new());
    for (index, argument) in forms.arguments.iter().enumerate() {
        let Form::Borrows(passed, _) = &argument.form else { continue };
        // The forms name the lifetime of such a projection's trait `'static`, and allow no closure.
        let is_hidden =
            forms.hides_lifetime && passed.any(&mut |part| matches!(part, Type::Projection(_)));
        if passed.lifetimes().contains(&ret) && !is_hidden {
            arguments.push(index);
            inputs.push(renamed(passed, &ret, &mut binder));
        }
    }
    let function =
        FunctionPointer { binder, is_unsafe: false, abi: None, inputs, is_variadic: false, output };
    (!arguments.is_empty()).then(|| ClosureCheck {
        function: Type::Function(function.into()),
        lifetimes,
        arguments,
        returning: without_lending(returning),
    })
}

/// What the fake lends is made as `'static`, so it borrows from no argument and needs no check.
fn without_lending(returning: &Mapping) -> Mapping {
    match returning {
        Mapping::Same => Mapping::Same,
        Mapping::Inside(container, parts) => {
            Mapping::Inside(*container, parts.iter().map(without_lending).collect())
        }
        Mapping::Iterate { list, is_std } => {
            Mapping::Iterate { list: without_lending(list).into(), is_std: *is_std }
        }
        _ => Mapping::Unchecked,
    }
}
