//! The body of a faked method: one call to the runtime, and what turns its answer into the result.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Forwarded, Names, RealCall, erased, ident, lent_target, mapped, tokens};
use crate::model::{Path, Type};
use crate::plan::{
    Base, Crossing, Fake, FakedMethod, Forward, INHERENT, Lending, Mapping, PIN, Receiver, Role,
    Signature, Taken, Timing,
};

/// A faked method, with what its code has to name.
pub(crate) struct MethodCode<'a> {
    pub names: Names<'a>,
    pub method: &'a FakedMethod,
    pub fake: &'a Fake,
    /// How `wrapping` passes it on, if it does.
    pub forward: Option<&'a Forward>,
    /// The expression for what the runtime is told of it.
    pub descriptor: TokenStream,
    /// Whether its impl is under `#[async_trait]`, and it is written as an `async fn` there.
    pub is_unexpanded: bool,
}

impl MethodCode<'_> {
    pub fn timing(&self) -> Timing {
        if self.is_unexpanded { Timing::AsyncFn } else { self.method.signature.timing }
    }

    /// The runtime's form of `function` for this many arguments, such as `call2`, if it has one.
    pub fn short_form(&self, function: &str) -> Option<Ident> {
        let count = self.method.signature.arguments.len();
        (count <= 4).then(|| ident(&format!("{function}{count}")))
    }

    /// Up to the body.
    pub fn head(&self, is_mut: impl Fn(usize) -> bool) -> TokenStream {
        let FakedMethod { signature, as_async_fn, .. } = self.method;
        let method =
            as_async_fn.as_ref().filter(|_| self.is_unexpanded).unwrap_or(&signature.method);
        // A failure then points at the caller's line. Rust has that for neither of the others.
        let is_async = matches!(signature.timing, Timing::AsyncFn | Timing::BoxedAsyncFn { .. });
        let attribute = (!is_async && method.abi.is_none()).then(|| quote!(#[track_caller]));
        let visibility =
            (self.fake.double.is_some() && signature.member == INHERENT).then(|| quote!(pub));
        let signature = self.names.signature(method, is_mut);
        quote!(#attribute #visibility #signature)
    }

    /// `runners` has the type of each runner of provided bodies.
    pub fn body(
        &self,
        crossing: Option<&Crossing>,
        runners: &[Type],
        real: Option<RealCall>,
    ) -> TokenStream {
        let Self {
            names, descriptor, method: FakedMethod { signature, returning, base, .. }, ..
        } = self;
        let mut locals = Taken::of(signature.arguments.iter().map(|it| &it.name));
        let [call, fake] = ["call", "fake"].map(|it| tokens(&locals.take(it)));
        let base = match (base, crossing) {
            (Base::On(runner), Some(crossing)) => {
                Some(self.on_runner(&runners[*runner], crossing, &call))
            }
            (Base::Real, _) => real.as_ref().map(|it| {
                let on_a_fake =
                    self.without_a_rule(&call).filter(|_| signature.receiver != Receiver::None);
                let (on_a_fake, on_the_real) = (on_a_fake.iter(), it.returning(Some(&call)));
                quote!(#(if self.1.real().is_none() { #on_a_fake; })* #on_the_real)
            }),
            _ => self.without_a_rule(&call),
        };
        let lends = returning.leaves().iter().any(|it| matches!(it, Mapping::Lend { .. }));
        // The runtime's own future has the result in its type, which may not outlive the box.
        let may_not_outlive = matches!(self.timing(), Timing::BoxedFuture { .. })
            && signature.typed.iter().any(|param| signature.output.mentions(&param.name));
        let is_as_given = *returning == Mapping::Same && !may_not_outlive;
        let is_deferred =
            matches!(self.timing(), Timing::BoxedFuture { .. } | Timing::ImplFuture { .. });

        let handle = match signature.receiver {
            Receiver::None => quote!(rt::Handle::statics::<Self>()),
            _ => quote!(self.0),
        };
        let arguments = &signature.arguments;
        let are_as_given = arguments.iter().all(|it| it.erasure.is_none());
        let short = |function| {
            let function = self.short_form(function).filter(|_| are_as_given)?;
            let values = arguments.iter().map(|it| tokens(&it.name));
            Some(quote!(#handle.#function(#descriptor #(, #values)*)))
        };
        let checks = self.checks(real.as_ref());
        let (lending, lender) = self.lending(&handle, &call, &fake);
        let wrapped = self.wrapped_branch(&call, &mut locals, (&lending, &lender));
        let is_answered_here = base.is_none() && real.is_none() && wrapped.is_none();
        let is_direct = is_as_given && self.timing() == Timing::Now && is_answered_here;
        if let Some(whole) = short("get").filter(|_| is_direct) {
            return quote!(#checks #whole);
        }
        let values = arguments.iter().map(|it| erased(names, it));
        let mut outcome =
            short("call").unwrap_or_else(|| quote!(#handle.call(#descriptor, &mut [#(#values),*])));
        if let (Some(real), Timing::ImplFuture { .. }) = (&real, self.timing()) {
            let future =
                real.future(&call, outcome, self.result(&handle, quote!(#call.await), &call));
            return quote!(#checks #future);
        }
        let mut lines = TokenStream::new();
        if base.is_some() || wrapped.is_some() || returning.refers_to_a_fake() {
            let (before, branch) = wrapped.clone().unzip();
            let base = base.map(|base| quote!(if #call.is_base() { #base; }));
            lines.extend(quote!(#before let mut #call = #outcome; #branch #base));
        } else if lends || (is_deferred && !is_as_given) {
            lines.extend(quote!(let #call = #outcome;));
        }
        if !lines.is_empty() {
            outcome = call.clone();
        }

        let awaited =
            if self.timing() == Timing::Now { outcome.clone() } else { quote!(#outcome.await) };
        let result = match &real {
            // Nothing else says what type the fake's side of an `impl Trait` has.
            Some(real) if real.way.either.is_some() && *returning == Mapping::Same => {
                let given = names.ty(&self.method.given);
                quote!(#awaited.get::<#given>())
            }
            _ => self.result(&lender, awaited, &call),
        };
        let result = real.iter().fold(result, |result, it| it.like_the_real(result));
        let future =
            if is_as_given { quote!(#outcome.reply()) } else { quote!(async move { #result }) };
        let first = real.map(|it| it.unless_faked());
        let lines = quote!(#checks #first #lines #lending);
        match self.timing() {
            Timing::Now | Timing::AsyncFn => quote!(#lines #result),
            Timing::BoxedAsyncFn { .. } => quote!(Box::pin(async move { #lines #result })),
            Timing::BoxedFuture { .. } => quote!(#lines Box::pin(#future)),
            // The wrapped object's future is on the other side of the `Either`.
            Timing::ImplFuture { .. } if wrapped.is_some() => {
                let future = if is_as_given { future } else { quote!(Box::pin(#future)) };
                quote!(#lines rt::Either::Fake(#future))
            }
            Timing::ImplFuture { .. } | Timing::Reply { .. } => quote!(#lines #future),
        }
    }

    /// The statements that ready the fake to lend its result, and what then stands for its `handle`.
    /// `call` holds the outcome, and `fake` is a free name.
    fn lending(
        &self,
        handle: &TokenStream,
        call: &TokenStream,
        fake: &TokenStream,
    ) -> (TokenStream, TokenStream) {
        let FakedMethod { signature, returning, .. } = self.method;
        let lends = returning.leaves().iter().any(|it| matches!(it, Mapping::Lend { .. }));
        let (mut lines, mut handle) = (TokenStream::new(), handle.clone());
        if returning.refers_to_a_fake() {
            lines.extend(quote!(let other = #call.other_fake();));
        }
        if lends && matches!(signature.receiver, Receiver::Pinned(_)) {
            let pin = self.names.std(PIN);
            lines.extend(quote!(let #fake = #pin::into_inner(self);));
            handle = quote!(#fake.0);
        }
        if lends && !matches!(returning, Mapping::Lend { .. }) {
            lines.extend(quote!(let #fake = &#handle;));
            handle = fake.clone();
        }
        (lines, handle)
    }

    /// The statement that answers an unconfigured call, where a dummy could not.
    fn without_a_rule(&self, call: &TokenStream) -> Option<TokenStream> {
        let argument = || {
            let ty = self.method.signature.arguments.iter().map(|it| self.names.ty(it.ty()));
            quote!(#call.arg::<#(#ty),*>())
        };
        match &self.method.role {
            Role::WritesUnit => {
                Some([quote!(return), argument(), quote!(.serialize_unit())].into_iter().collect())
            }
            Role::ReadsAnything(visitor) => {
                let (reader, visitor) = (argument(), self.names.item(visitor));
                Some(quote!(return #reader.deserialize_ignored_any(#visitor).map(|_| rt::fresh())))
            }
            _ => None,
        }
    }

    /// From the runtime's `outcome` to the result. `call` is a free name.
    fn result(
        &self,
        handle: &TokenStream,
        outcome: TokenStream,
        call: &TokenStream,
    ) -> TokenStream {
        let Self { names, method: FakedMethod { returning, given, lending, .. }, .. } = self;
        let (owned, target) = match returning {
            Mapping::Same => return quote!(#outcome.get()),
            Mapping::Lend { owned, target, .. } => (names.ty(owned), target),
            _ => {
                let given = names.ty(given);
                return mapped(
                    names,
                    returning,
                    quote!(#outcome.get::<#given>()),
                    Some((handle, &self.descriptor)),
                );
            }
        };
        let lend = match lending {
            Lending::Shared => quote!(lend),
            Lending::SamePlace => quote!(lend_mut),
            Lending::NewPlace => quote!(lend_fresh),
        };
        let wait = (self.timing() != Timing::Now).then(|| quote!(let #call = #outcome;));
        let target = lent_target(names, target).unwrap_or(quote!(_));
        quote!(#wait #handle.#lend::<#owned, #target>(#call))
    }

    /// Each argument, as `call` has kept it for a provided body or a real method.
    pub fn kept_arguments(&self, call: &TokenStream) -> impl Iterator<Item = TokenStream> {
        let Self { names, method: FakedMethod { signature, .. }, .. } = self;
        let is_converted = |ty: &Type| ty.mentions_self() || ty.fakes().next().is_some();
        signature.arguments.iter().map(move |argument| {
            match (&argument.erasure, ident(&argument.name)) {
                (Some(erasure), name) if !erasure.consumes() => quote!(#call.instead(#name)),
                (None, _) if !is_converted(&argument.declared) => quote!(#call.arg()),
                _ => {
                    let ty = names.ty(argument.ty());
                    quote!(#call.arg::<#ty>())
                }
            }
        })
    }

    pub fn trait_(&self) -> &Path {
        &self.fake.outline.family.members[self.method.signature.member].path
    }

    /// This method of `owner`. Erased type parameters are inferred unless `names_all`.
    pub fn forwarded(&self, owner: TokenStream, names_all: bool) -> Forwarded<'_> {
        let Signature { method, typed, .. } = &self.method.signature;
        Forwarded { names: &self.names, owner, method, written: (!names_all).then_some(typed) }
    }
}
