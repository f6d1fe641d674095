//! Reads a method's signature as the fake has to treat it.

use super::erasure::Erasure;
use crate::model::*;
use crate::plan::fakes::rename_params;
use crate::plan::needs::Gates;
use crate::plan::planner::{FakeId, Planner};
use crate::plan::shapes::*;
use crate::plan::solve::Truth;
use crate::plan::spell::angled;
use crate::plan::types::Scope;
use crate::plan::{Code, Skip};

pub(in crate::plan) struct Signature {
    pub member: usize,
    /// As the impl declares it.
    pub method: Method,
    /// Its name on `call_to(..)`.
    pub alias: String,
    /// The name of its descriptor.
    pub constant: String,
    pub receiver: Receiver,
    pub arguments: Vec<Argument>,
    /// The type and const parameters that were not erased.
    pub typed: Vec<GenericParam>,
    /// What is asked of those and of the fake's own, beyond what the impl asks.
    pub predicates: Vec<Predicate>,
    /// Whether it asks something that has no parameter and is not known to hold.
    pub asks_unknown: bool,
    pub scope: Scope,
    pub timing: Timing,
    /// The awaited result, with a type for each `impl Trait`. An iterator that a test gives as a
    /// list is `impl` of its type.
    pub output: Type,
    /// Whether a type was chosen for an `impl Trait`, so that no other impl's result fits.
    pub is_refined: bool,
    /// Whether that `impl Trait` names `Self`, which the chosen type spells as the fake.
    pub hides_self: bool,
    pub may_lend: bool,
    pub is_copy: bool,
}

pub(in crate::plan) struct Argument {
    pub name: String,
    /// With no projection on `Self`.
    pub declared: Type,
    pub erasure: Option<Erasure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Receiver {
    None,
    Ref(Mutability),
    Pinned(Mutability),
    Value,
    /// `Box`, `Rc`, `Arc`, or anything more involved.
    Pointer,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::plan) enum Timing {
    Now,
    AsyncFn,
    /// What `#[async_trait]` makes of an `async fn`.
    BoxedAsyncFn {
        is_send: bool,
    },
    BoxedFuture {
        is_send: bool,
    },
    ImplFuture {
        is_send: bool,
    },
    /// The runtime's own future.
    Reply {
        is_send: bool,
    },
}

impl Argument {
    /// What the runtime gets.
    pub fn ty(&self) -> &Type {
        self.erasure.as_ref().map_or(&self.declared, |erasure| &erasure.ty)
    }
}

impl Signature {
    pub fn gates(&self) -> &Gates {
        &self.method.gates
    }

    /// Whether a lifetime in the result is that of `self`.
    pub fn is_own(&self, lifetime: &Lifetime) -> bool {
        let receiver =
            self.method.receiver.as_ref().map(|it| it.inside(PIN).unwrap_or(it).peeled());
        match (receiver, self.receiver) {
            (Some(Type::Ref(own, ..)), Receiver::Ref(_) | Receiver::Pinned(_)) => {
                *lifetime == Lifetime::Elided || (lifetime == own && *own != Lifetime::Static)
            }
            _ => false,
        }
    }
}

fn receiver(ty: Option<&Type>) -> Receiver {
    let Some(ty) = ty else { return Receiver::None };
    match (ty.peeled(), ty.inside(PIN).map(Type::peeled)) {
        (Type::Implementor, _) => Receiver::Value,
        (Type::Ref(_, mutability, it), _) if **it == Type::Implementor => {
            Receiver::Ref(*mutability)
        }
        (_, Some(Type::Ref(_, mutability, it))) if **it == Type::Implementor => {
            Receiver::Pinned(*mutability)
        }
        _ => Receiver::Pointer,
    }
}

impl Planner<'_> {
    pub(in crate::plan) fn signature(
        &mut self,
        fake: FakeId,
        member: usize,
        method: &Method,
        assumed: &[Predicate],
    ) -> Result<Signature, Skip> {
        let outline = self.outline(fake)?;
        let mut substitution = self.normal_substitution(fake, &outline.family.members[member])?;
        let mut method = method.clone();
        rename_params(&mut method.generics, &mut substitution, &mut outline.taken.clone());
        let mut method = method.fold(&mut substitution);

        let (predicates, asks_unknown) = self.own_predicates(fake, &mut method)?;
        let generics = Generics { params: method.generics.params.clone(), predicates };
        let mut scope = Scope { predicates: assumed.to_vec(), ..Scope::default() };
        scope.add(self, &generics);
        for (param, default) in outline.params.iter().zip(self.defaults(fake)?) {
            let default = default.filter(|it| {
                !it.params().is_empty() && matches!(param.kind, ParamKind::Type { .. })
            });
            scope.defaults.extend(default.map(|it| (param.name.clone(), it)));
        }
        let declared = method
            .params
            .iter()
            .map(|it| self.normal(fake, &it.ty))
            .collect::<Result<Vec<_>, _>>()?;
        let output = self.normal(fake, &method.output)?;
        let (arguments, erased) = self.arguments(&method, &generics, &declared, &output);

        let is_kept = |name: &String| !erased.contains(name);
        let typed = generics
            .params
            .iter()
            .filter(|it| it.kind != ParamKind::Lifetime && is_kept(&it.name))
            .cloned()
            .collect();
        let predicates = generics
            .predicates
            .into_iter()
            .filter(|it| it.as_type().params().iter().all(is_kept))
            .collect();
        let mut signature = Signature {
            member,
            alias: method.name.clone(),
            constant: String::new(),
            receiver: receiver(method.receiver.as_ref()),
            timing: if method.is_async { Timing::AsyncFn } else { Timing::Now },
            method,
            arguments,
            typed,
            predicates,
            asks_unknown,
            scope,
            output,
            is_refined: false,
            hides_self: false,
            may_lend: true,
            is_copy: outline.family.is_copy,
        };
        self.settle_output(fake, &mut signature)?;
        Ok(signature)
    }

    /// Takes out of a method what an impl cannot assume, and gives the rest with no projection.
    fn own_predicates(
        &mut self,
        fake: FakeId,
        method: &mut Method,
    ) -> Result<(Vec<Predicate>, bool), Skip> {
        let own_type = self.own_type(fake)?;
        let (mut normal, mut asks_unknown) = (Vec::new(), false);
        for predicate in &mut method.generics.predicates {
            let Predicate::Type { binder, subject, bounds } = predicate else {
                normal.push(predicate.clone());
                continue;
            };
            let subject = self.normal(fake, subject)?;
            let mut kept = Vec::new();
            for bound in std::mem::take(bounds) {
                let Type::Impl(own) = self.normal(fake, &Type::Impl(vec![bound.clone()]))? else {
                    continue;
                };
                let whole = Predicate::Type {
                    binder: binder.clone(),
                    subject: subject.clone(),
                    bounds: own.clone(),
                }
                .as_type();
                let is_global = whole.params().is_empty() && whole.lifetimes().is_empty();
                let global = traits(&own).next().filter(|_| is_global).cloned();
                match global {
                    Some(of) => {
                        let subject = subject.replacing(&mut |it| {
                            (*it == Type::Implementor).then(|| own_type.clone())
                        });
                        asks_unknown |= self.holds(&subject, &of, &[]) != Truth::Yes;
                    }
                    None => {
                        let is_in_the_way =
                            subject == Type::Implementor && self.hides_own_types(fake, &own)?;
                        asks_unknown |= is_in_the_way;
                        // Without its lifetimes, the method would no longer match the trait's.
                        if !is_in_the_way || !whole.lifetimes().is_empty() {
                            bounds.push(bound);
                            kept.extend(own);
                        }
                    }
                }
            }
            normal.push(Predicate::Type { binder: binder.clone(), subject, bounds: kept });
        }
        Ok((normal, asks_unknown))
    }

    /// Whether, under these bounds on `Self`, the compiler forgets what the fake's associated
    /// types are. It prefers a `where` clause to an impl.
    fn hides_own_types(&mut self, fake: FakeId, bounds: &[Bound]) -> Result<bool, Skip> {
        let outline = self.outline(fake)?;
        let declarers = outline.types.iter().map(|it| &outline.family.members[it.member].path.id);
        let implied = self.with_supertraits(bounds);
        Ok(declarers.into_iter().any(|id| implied.iter().any(|it| it.id == *id)))
    }

    /// The signature as an impl writes it.
    pub(in crate::plan) fn declaration(
        &self,
        method: &Method,
        is_mut: impl Fn(usize) -> bool,
    ) -> Result<Code, Skip> {
        let speller = self.speller();
        let mut params = Vec::new();
        if let Some(ty) = &method.receiver {
            params.push(match (receiver(Some(ty)), speller.ty(ty)?) {
                (Receiver::Value | Receiver::Ref(_), text) if text.ends_with("Self") => {
                    format!("{}self", text.trim_end_matches("Self"))
                }
                (_, text) => format!("self: {text}"),
            });
        }
        for (at, param) in method.params.iter().enumerate() {
            params.push(format!(
                "{}{}: {}",
                if is_mut(at) { "mut " } else { "" },
                param.name,
                speller.ty(&param.ty)?
            ));
        }
        let predicates = speller.predicates(&method.generics.predicates)?;
        Ok(format!(
            "{}{}{}fn {}{}({}){}{}",
            if method.is_async { "async " } else { "" },
            if method.is_unsafe { "unsafe " } else { "" },
            method.abi.as_ref().map(|abi| format!("extern {abi:?} ")).unwrap_or_default(),
            method.name,
            angled(&speller.params(&method.generics.params)?),
            params.join(", "),
            if method.output.is_unit() {
                Code::new()
            } else {
                format!(" -> {}", speller.ty(&method.output)?)
            },
            if predicates.is_empty() { predicates } else { format!(" where {predicates}") },
        ))
    }
}
