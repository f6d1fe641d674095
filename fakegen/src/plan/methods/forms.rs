//! The method of `call_to(..)`, whose types say what its constraints and closures get.

use super::{Leaf, Signature, Timing};
use crate::model::*;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;
use crate::plan::spell::Spelled;
use crate::plan::{ArgumentCode, CallCode, Code, Skip};

/// The type behind an argument's outer reference, which its table and its constraints are about.
pub(in crate::plan) fn subject(ty: &Type) -> &Type {
    match ty.peeled() {
        Type::Ref(_, _, target) => target,
        _ => ty,
    }
}

fn named(name: &str) -> Lifetime {
    Lifetime::Named(name.into())
}

/// A projection needs a bound for each lifetime in it, and the method has bounds for one only.
fn open(ty: &Type, lifetime: &mut dyn FnMut(&Lifetime) -> Lifetime) -> Type {
    ty.replacing(&mut |it| matches!(it, Type::Projection(_)).then(|| it.immortal()))
        .with_lifetimes(lifetime)
}

impl Planner<'_> {
    /// With the lifetime that an object behind a reference has without saying.
    pub(in crate::plan) fn explicit(&self, subject: &Type) -> Type {
        match subject {
            Type::Dyn(bounds)
                if !bounds.iter().any(|it| matches!(it, Bound::Outlives(_)))
                    && !self.imply_static(bounds) =>
            {
                Type::Dyn([bounds.as_slice(), &[Bound::Outlives(Lifetime::Elided)]].concat())
            }
            other => other.clone(),
        }
    }

    /// With the fake's name for `Self`.
    pub(in crate::plan) fn outside_impl(&mut self, fake: FakeId, ty: &Type) -> Result<Type, Skip> {
        let own_type = self.own_type(fake)?;
        Ok(ty.replacing(&mut |it| (*it == Type::Implementor).then(|| own_type.clone())))
    }

    pub(in crate::plan) fn call_code(
        &mut self,
        fake: FakeId,
        signature: &Signature,
        descriptor: Code,
    ) -> Result<CallCode, Skip> {
        let result = self.outside_impl(fake, &self.mirror(signature, &signature.output))?;
        let lifetimes = result.lifetimes();
        let shared =
            lifetimes.iter().find(|it| !signature.is_own(it)).or(lifetimes.first()).cloned();
        // An elided lifetime that is `self`'s in the result is another in an argument.
        let in_arguments =
            shared.clone().filter(|it| *it != Lifetime::Elided || !signature.is_own(it));

        let mut arguments = Vec::new();
        for argument in &signature.arguments {
            let ty = match argument.erasure.as_ref() {
                Some(erasure) => self.outside_impl(fake, &erasure.ty)?,
                None => self.outside_impl(fake, &argument.declared)?,
            };
            let shared = in_arguments
                .as_ref()
                .filter(|it| argument.erasure.is_none() || **it != Lifetime::Elided);
            let (subject, form) = self.argument_form(&ty, shared)?;
            arguments.push(ArgumentCode { name: argument.name.clone(), subject, form });
        }

        let result = open(&result, &mut |it| {
            if Some(it) == shared.as_ref() { named("'ret") } else { Lifetime::Static }
        });
        let text = self.speller().ty(&result)?;
        let mut form = match self.leaf(signature, &signature.output) {
            Some(Leaf::Lent(Mutability::Shared, _)) => format!("rt::Lends<{text}>"),
            _ if result.lifetimes().is_empty() => format!("rt::Own<{text}>"),
            _ => format!("rt::borrows!({text})"),
        };
        if signature.timing != Timing::Now {
            form = format!("rt::Async<{form}>");
        }

        let mut predicates = self.named_predicates(fake, signature)?;
        for param in signature.typed.iter().filter(|it| matches!(it.kind, ParamKind::Type { .. })) {
            let bounds = vec![Bound::Outlives(Lifetime::Static)];
            predicates.push(Predicate::Type {
                binder: Vec::new(),
                subject: Type::Param(param.name.clone()),
                bounds,
            });
        }
        let speller = self.speller();
        Ok(CallCode {
            cfg: crate::plan::needs::cfg(signature.gates()),
            name: signature.alias.clone(),
            params: speller.params(&signature.typed)?,
            predicates: speller.predicates(&immortal(&predicates))?,
            arguments,
            result: form,
            descriptor,
        })
    }

    /// The method's predicates that bear on a type parameter, for use outside its impl.
    pub(super) fn named_predicates(
        &mut self,
        fake: FakeId,
        signature: &Signature,
    ) -> Result<Vec<Predicate>, Skip> {
        let own_type = self.own_type(fake)?;
        let useful = signature.predicates.iter().filter(|it| !it.as_type().params().is_empty());
        Ok(useful
            .map(|it| {
                it.fold(&mut Replace(&mut |it| {
                    (*it == Type::Implementor).then(|| own_type.clone())
                }))
            })
            .collect())
    }

    /// What follows `impl Arg`, and the form.
    fn argument_form(&self, ty: &Type, shared: Option<&Lifetime>) -> Result<(Code, Code), Skip> {
        let speller = self.speller();
        let plain = speller.ty(&subject(ty).immortal())?;
        let seen = open(&self.explicit(subject(ty)), &mut |_| named("'inner"));
        let borrows = !seen.lifetimes().is_empty();
        let arg = || -> Spelled {
            Ok(if borrows {
                format!("{plain}, rt::Borrowed<rt::seen!({})>", speller.ty(&seen)?)
            } else {
                plain.clone()
            })
        };
        let inner = |it: &Type| {
            open(it, &mut |it| named(if Some(it) == shared { "'ret" } else { "'inner" }))
        };
        let passed = match ty.peeled() {
            Type::Ref(lifetime, mutability, target) => match (lifetime, mutability) {
                (Lifetime::Static, _) => {
                    Type::Ref(Lifetime::Static, *mutability, inner(target).into())
                }
                _ if Some(lifetime) == shared => {
                    Type::Ref(named("'ret"), *mutability, inner(target).into())
                }
                (_, Mutability::Shared) if !borrows => {
                    return Ok((arg()?, format!("rt::Ref<{plain}>")));
                }
                (_, Mutability::Mutable) if !borrows => {
                    return Ok((arg()?, format!("rt::Mut<{plain}>")));
                }
                _ => Type::Ref(named("'arg"), *mutability, inner(target).into()),
            },
            _ if !borrows => return Ok((arg()?, format!("rt::Own<{plain}>"))),
            _ => inner(ty),
        };
        Ok((arg()?, format!("rt::borrows!({} => {})", speller.ty(&passed)?, speller.ty(&seen)?)))
    }
}

/// For code that has no lifetime parameters.
pub(in crate::plan) fn immortal(predicates: &[Predicate]) -> Vec<Predicate> {
    let of_types = predicates.iter().filter(|it| matches!(it, Predicate::Type { .. }));
    let mut distinct = Vec::new();
    for predicate in of_types.map(|it| it.fold(&mut Relife(&mut |_| Lifetime::Static))) {
        if !distinct.contains(&predicate) {
            distinct.push(predicate);
        }
    }
    distinct
}
