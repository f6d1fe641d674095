//! Plans a call that a fake passes on to the wrapped object in typed code.
//!
//! The fake does not know the type of the object, so it calls a method of a private trait object,
//! whose impl calls the real one. For `fn find<'a>(&self, key: impl AsRef<str>, or: &'a str) -> &'a
//! str`, that method is `fn find<'a, 'arg>(self: Box<Self>, key: &'arg str, or: &'a str) -> &'a str`.

use super::handover::{Handover, can_hold_call};
use super::outliving::NamedLifetimes;
use super::{Access, Forward, Wrapped};
use crate::model::{
    GenericArg, GenericParam, Generics, Lifetime, Method, Mutability, Param, ParamKind, Path,
    Predicate, Type,
};
use crate::plan::methods::{Mapping, Signature, Timing, given_with, returning};
use crate::plan::{BOX, Taken, runtime_item, std_type};

pub(crate) struct TypedCall {
    /// The method of the private trait.
    pub method: Method,
    /// How it is given each argument.
    pub arguments: Vec<Handover>,
    /// Whether the object stays borrowed after the call, for as long as the fake does. The fake is
    /// then the method's first argument.
    pub lends_object: bool,
    /// Whether the method returns a future that borrows the object.
    pub future_holds_object: bool,
    /// Whether the method returns the fake's result. If not, it returns what a rule would give.
    pub returns_result: bool,
    pub start: Start,
}

/// When the wrapped object is called.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    /// Before the fake's method returns, as it must be if its future cannot hold the arguments.
    Blocking,
    /// In the body of an `async fn`, once the object is free.
    InAsyncFn,
    /// In an `async` block that is begun at once, and that waits if the object is in use.
    InBlock,
}

impl Wrapped<'_> {
    /// Nothing if no method of a trait object could stand for this one.
    pub(super) fn typed(&self, signature: &Signature, forward: Forward) -> Option<Forward> {
        let world = self.world;
        let mut names = NamedLifetimes::new(signature, self.outline);
        let output = names.in_result(&signature.output)?;
        let given =
            names.in_result(&given_with(world, signature, &signature.output, Type::clone))?;
        let future = self.future_lifetime(signature, &names)?;
        // The boxed future has its output in its type, so that must outlive the future's bound too.
        let outlives =
            |bound| given.lifetimes().iter().all(|it| names.outlived_by(it).contains(bound));
        if !future.iter().all(outlives) {
            return None;
        }

        let is_lent_as_it_is = forward.result == Mapping::Same;
        let returned = if is_lent_as_it_is { output.lifetimes() } else { given.lifetimes() };
        let lends_object =
            names.receiver.as_ref().is_some_and(|own| names.must_last(world, own, &returned));
        let is_real_result_fit =
            returning(world, signature, &signature.output).leaves().iter().all(|leaf| {
                matches!(leaf, Mapping::Same | Mapping::Lend { mutability: Mutability::Shared, .. })
            });
        let returns_result = lends_object && is_real_result_fit && !signature.is_refined;
        let is_mapped = !returns_result && given != output;
        if lends_object && is_mapped && !matches!(forward.access, Access::Ref(Mutability::Shared)) {
            return None; // The fake could not lend a result while all of it is borrowed.
        }

        let start = match (signature.timing, &future) {
            (Timing::Now, _) => Start::Blocking,
            (Timing::AsyncFn | Timing::BoxedAsyncFn { .. }, _) => Start::InAsyncFn,
            (_, Some(bound)) if !can_hold_call(signature, &names, bound, lends_object) => {
                Start::Blocking
            }
            _ => Start::InBlock,
        };
        let mut lasting = output.lifetimes();
        lasting.extend(future.clone().filter(|_| start == Start::Blocking));
        let arguments = (0..signature.arguments.len())
            .map(|index| self.handover(signature, &mut names, index, &lasting))
            .collect::<Option<_>>()?;
        let future_holds_object = signature.timing != Timing::Now
            && !lends_object
            && names.receiver.as_ref().is_some_and(|own| {
                future.as_ref().is_none_or(|bound| names.outlived_by(own).contains(bound))
            });

        let fake = match forward.access {
            Access::Ref(mutability) | Access::Pinned(mutability) if lends_object => {
                Some(Type::Ref(names.receiver.clone()?, mutability, self.own_type.clone().into()))
            }
            _ => None,
        };
        let bound = future.filter(|_| start == Start::Blocking);
        let method =
            method(signature, names, fake, if returns_result { output } else { given }, bound);
        let typed = TypedCall {
            method,
            arguments,
            lends_object,
            future_holds_object,
            returns_result,
            start,
        };
        let result = if returns_result { Mapping::Same } else { forward.result };
        Some(Forward { result, typed: Some(typed), ..forward })
    }

    /// The one lifetime that the method's future outlives, or `Some(None)` if it may borrow from
    /// every argument.
    fn future_lifetime(
        &self,
        signature: &Signature,
        names: &NamedLifetimes,
    ) -> Option<Option<Lifetime>> {
        let mut converted = signature.arguments.iter().filter_map(|it| it.erasure.as_ref());
        match (signature.timing, &signature.future_outlives[..]) {
            (Timing::Now | Timing::AsyncFn | Timing::BoxedAsyncFn { .. }, _)
            | (Timing::ImplFuture { .. }, []) => Some(None),
            // The real future's type may have the trait's lifetimes, or those of a generic argument.
            (Timing::Reply { .. }, _)
                if !self.outline.lifetimes.is_empty()
                    || (signature.declared.output.has_impl_trait()
                        && converted.any(|erasure| !erasure.ty.lifetimes().is_empty())) =>
            {
                None
            }
            (_, []) => Some(Some(Lifetime::Static)),
            (_, [bound]) => names.lifetime_in_result(bound).map(Some),
            _ => None,
        }
    }
}

/// The method of the private trait. Its future outlives `bound` or, with none, borrows everything.
fn method(
    signature: &Signature,
    mut names: NamedLifetimes,
    fake: Option<Type>,
    mut output: Type,
    bound: Option<Lifetime>,
) -> Method {
    let mut locals = Taken::of(signature.arguments.iter().map(|argument| &argument.name));
    let fake = fake.map(|ty| Param { name: locals.take("fake"), ty });
    let arguments = signature.arguments.iter().zip(names.arguments);
    let arguments = arguments.map(|(argument, ty)| Param { name: argument.name.clone(), ty });
    let params: Vec<_> = fake.into_iter().chain(arguments).collect();

    let mut predicates = signature.predicates.clone();
    predicates
        .retain(|predicate| !predicate.asks_for_trait() && !predicate.as_type().mentions_self());
    let types = params.iter().map(|param| param.ty.clone()).chain([output.clone()]);
    let mut lifetimes: Vec<_> = types
        .chain(predicates.iter().map(Predicate::as_type))
        .flat_map(|ty| ty.lifetimes())
        .collect();
    lifetimes.extend(bound.clone().filter(|bound| *bound != Lifetime::Static));
    lifetimes.sort();
    lifetimes.dedup();
    if signature.timing != Timing::Now {
        let call = bound.unwrap_or_else(|| {
            let call = Lifetime::Named(names.taken.take("'call"));
            let outlives_call =
                |subject| Predicate::Lifetime { subject, outlives: vec![call.clone()] };
            predicates.extend(lifetimes.iter().cloned().map(outlives_call));
            lifetimes.push(call.clone());
            call
        });
        let args = vec![GenericArg::Lifetime(call), GenericArg::Type(output)];
        output = Type::Named(Path { id: runtime_item("Pending"), args, bindings: Vec::new() });
    }
    let declared =
        |it: &Lifetime| GenericParam { name: it.name().into(), kind: ParamKind::Lifetime };
    Method {
        name: signature.alias.clone(),
        cfgs: signature.cfgs().clone(),
        is_unsafe: false,
        is_async: false,
        abi: None,
        generics: Generics { params: lifetimes.iter().map(declared).collect(), predicates },
        receiver: Some(std_type(BOX, [Type::Implementor])),
        params,
        output,
        body: None,
        docs: None,
    }
}
