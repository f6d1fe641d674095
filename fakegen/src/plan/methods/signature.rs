//! Reads a method's signature as the fake has to treat it.

use super::aliases::OpaqueAliases;
use super::{Erasure, erase_the_rest, erased_arguments, settle_output};
use crate::model::{
    Bound, FakeId, GenericParam, Generics, Lifetime, Method, Mutability, ParamKind, Path,
    Predicate, Substitution, Type,
};
use crate::plan::outlines::{Outlines, rename_params, resolved, resolved_substitution};
use crate::plan::solve::{Scope, Truth};
use crate::plan::{Cfgs, INHERENT, PIN, Replace, Skip, self_as, traits};

pub(crate) struct Signature {
    /// The index of its trait among the members of the fake's family.
    pub member: usize,
    /// As the trait declares it.
    pub declared: Method,
    /// As the impl declares it.
    pub method: Method,
    /// Its name on `call_to(..)`.
    pub alias: String,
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
    /// The lifetimes that a returned future is declared to outlive, as the `'a` of `impl Future + 'a`.
    pub future_outlives: Vec<Lifetime>,
    /// The awaited result, with a type for each `impl Trait`. An iterator that a test gives as a
    /// list is `impl` of its type.
    pub output: Type,
    /// Whether a type was chosen for an `impl Trait`, so that no other impl's result fits.
    pub is_refined: bool,
    /// Whether that `impl Trait` names `Self`, which the chosen type spells as the fake.
    pub hides_self: bool,
    /// Whether the result may borrow from the fake. A future that is `Unpin` cannot.
    pub may_lend: bool,
    /// The parameters of a double that the method's impl fixes, as `impl Request<Get>` does.
    pub fixed: Substitution,
}

pub(crate) struct Argument {
    pub name: String,
    /// With no projection on `Self`.
    pub declared: Type,
    pub erasure: Option<Erasure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Receiver {
    None,
    Ref(Mutability),
    Pinned(Mutability),
    Value,
    /// `Box`, `Rc`, `Arc`, or anything more involved.
    Pointer,
}

/// Whether the result is awaited, and in which form its future is returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Timing {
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

impl Timing {
    /// Whether the result is a future that is declared to be `Send`.
    pub fn is_send(self) -> bool {
        match self {
            Self::Now | Self::AsyncFn => false,
            Self::BoxedAsyncFn { is_send }
            | Self::BoxedFuture { is_send }
            | Self::ImplFuture { is_send }
            | Self::Reply { is_send } => is_send,
        }
    }
}

impl Argument {
    /// What the runtime gets.
    pub fn ty(&self) -> &Type {
        self.erasure.as_ref().map_or(&self.declared, |erasure| &erasure.ty)
    }
}

impl Signature {
    pub fn cfgs(&self) -> &Cfgs {
        &self.method.cfgs
    }
}

impl Receiver {
    pub fn of(method: &Method) -> Self {
        let Some(ty) = &method.receiver else { return Receiver::None };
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
}

pub(crate) fn read_signature(
    outlines: &Outlines,
    fake: FakeId,
    member: usize,
    method: &Method,
    assumed: &[Predicate],
) -> Result<Signature, Skip> {
    let outline = outlines.outline(fake)?;
    let mut substitution = resolved_substitution(outlines, fake, &outline.family.members[member])?;
    let in_trait = method.clone();
    // What the trait asks of each parameter that a subtrait has given a type.
    let mut fixed = outline.family.members[member].definition.generics.predicates.clone();
    let is_param = |it: &Type| matches!(it, Type::Param(_));
    fixed.retain(|it| {
        it.subject().is_some_and(|it| is_param(it) && !is_param(&it.fold(&mut substitution)))
    });
    let of_trait = &outline.family.members[member].definition.generics.predicates;
    let known = [of_trait.as_slice(), &method.generics.predicates].concat();
    let mut method = method.fold(&mut Replace(&mut |ty| {
        Some(outlines.world.with_borrows_spelt_out(&outlines.world.spelt_out(ty, &fixed), &known))
    }));
    rename_params(&mut method.generics, &mut substitution, &mut outline.taken.clone());
    let opaque = OpaqueAliases::of(outlines, fake);
    let mut method = opaque.in_method(&method.fold(&mut substitution));

    let (predicates, asks_unknown) = own_predicates(outlines, fake, &mut method)?;
    let generics = Generics { params: method.generics.params.clone(), predicates };
    let mut scope = Scope { predicates: assumed.to_vec(), ..Scope::default() };
    scope.add(outlines.world, &generics);
    for (param, default) in outline.params.iter().zip(outlines.defaults(fake)?) {
        let default = default
            .filter(|it| !it.params().is_empty() && matches!(param.kind, ParamKind::Type { .. }));
        scope.defaults.extend(default.map(|it| (param.name.clone(), it)));
    }
    let of = &outline.family.members[member].path;
    let in_fake = |ty: &Type| resolved(outlines, fake, &qualified(ty, of));
    let declared = method.params.iter().map(|it| in_fake(&it.ty)).collect::<Result<Vec<_>, _>>()?;
    let declared = Vec::from_iter(declared.iter().map(|ty| opaque.in_argument(ty)));
    let output = opaque.in_result(&in_fake(&method.output)?);
    let (mut arguments, mut erased) =
        erased_arguments(outlines.solver, &method, &generics, &declared, &output);
    if member == INHERENT && outlines.double(fake).is_some() {
        erase_the_rest(outlines.world, (&mut arguments, &mut erased), &generics, &output);
    }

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
        declared: in_trait,
        receiver: Receiver::of(&method),
        timing: if method.is_async { Timing::AsyncFn } else { Timing::Now },
        future_outlives: Vec::new(),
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
        fixed: Substitution::default(),
    };
    settle_output(outlines, fake, &mut signature)?;
    Ok(signature)
}

/// Takes out of a method what an impl cannot assume, and gives the rest with no projection.
fn own_predicates(
    outlines: &Outlines,
    fake: FakeId,
    method: &mut Method,
) -> Result<(Vec<Predicate>, bool), Skip> {
    let own_type = outlines.own_type(fake)?;
    let (mut normal, mut asks_unknown) = (Vec::new(), false);
    for predicate in &mut method.generics.predicates {
        let Predicate::Type { binder, subject, bounds } = predicate else {
            normal.push(predicate.clone());
            continue;
        };
        let subject = resolved(outlines, fake, subject)?;
        let mut kept = Vec::new();
        for bound in std::mem::take(bounds) {
            let Type::Impl(own) = resolved(outlines, fake, &Type::Impl(vec![bound.clone()]))?
            else {
                continue;
            };
            let whole = Predicate::Type {
                binder: binder.clone(),
                subject: subject.clone(),
                bounds: own.clone(),
            }
            .as_type();
            let is_global = whole.params().is_empty() && whole.lifetimes().is_empty();
            // The compiler checks `Self: Iterator` apart from its `Item = T`, and refuses it if false.
            let is_false = |of: &&Path| {
                let subject = subject.fold(&mut self_as(&own_type));
                subject.is_concrete()
                    && of.unbound().as_type().is_concrete()
                    && outlines.solver.holds(&subject, &of.unbound(), &[]) == Truth::No
            };
            let global = traits(&own).next().filter(|of| is_global || is_false(of)).cloned();
            match global {
                Some(of) => {
                    let subject = subject.fold(&mut self_as(&own_type));
                    asks_unknown |= outlines.solver.holds(&subject, &of, &[]) != Truth::Yes;
                }
                None => {
                    let is_in_the_way =
                        subject == Type::Implementor && hides_own_types(outlines, fake, &own)?;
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
fn hides_own_types(outlines: &Outlines, fake: FakeId, bounds: &[Bound]) -> Result<bool, Skip> {
    let outline = outlines.outline(fake)?;
    let declarers = outline.types.iter().map(|it| &outline.family.members[it.member].path.id);
    let implied = outlines.world.with_supertraits(bounds);
    Ok(declarers.into_iter().any(|id| implied.iter().any(|it| it.id == *id)))
}

/// Spells `Self::Name` with the arguments of its trait, which a fake may have more than once.
fn qualified(ty: &Type, of: &Path) -> Type {
    ty.qualified(|base| Vec::from_iter((*base == Type::Implementor).then(|| of.clone())))
}
