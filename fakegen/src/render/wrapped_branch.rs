//! The branch of a fake's method that passes its call on to the wrapped object in typed code.

use proc_macro2::TokenStream;
use quote::quote;

use super::wrapped_trait::typed_object;
use super::{MethodCode, converted_argument, ident, mapped, tokens};
use crate::plan::{Access, Argument, Handover, Mapping, PIN, Start, Taken, Timing, bare};

/// The code for one argument of a call that may be passed on.
#[derive(Default)]
struct ArgumentCode {
    /// The statement that comes before the engine is given the argument.
    before_call: TokenStream,
    /// The one that comes before the `async` block that passes it on.
    before_block: TokenStream,
    value: TokenStream,
}

impl MethodCode<'_> {
    /// The statements that come before the engine is called, and the `if` that then passes the call
    /// on. `lending` readies the fake to lend from `lender`.
    pub(super) fn wrapped_branch(
        &self,
        call: &TokenStream,
        locals: &mut Taken,
        (lending, lender): (&TokenStream, &TokenStream),
    ) -> Option<(TokenStream, TokenStream)> {
        let (forward, wrapping) = self.forward.zip(self.fake.wrapping.as_ref())?;
        let (typed, names) = (forward.typed.as_ref()?, &self.names);
        let [wrapped, real] = ["wrapped", "real"].map(|name| tokens(&locals.take(name)));
        let arguments = self.method.signature.arguments.iter().zip(&typed.arguments).enumerate();
        let arguments = arguments.map(|(index, (argument, handover))| {
            self.argument_code((index, argument), (*handover, typed.start), &wrapped, locals)
        });
        let arguments: Vec<_> = arguments.collect();

        let fake = typed.lends_object.then(|| match (forward.access, names.std(PIN)) {
            (Access::Pinned(_), pin) => quote!(#pin::into_inner(self)),
            _ => quote!(self),
        });
        let values = fake.iter().chain(arguments.iter().map(|code| &code.value));
        let (of, method) = (ident(&wrapping.typed_trait), ident(&typed.method.name));
        let passed = quote!(#of::#method(#real #(, #values)*));
        let (lending, returning) = match typed.returns_result {
            true => (None, &Mapping::Same),
            false => (Some(lending), &self.method.returning),
        };
        let result = |value| mapped(names, returning, value, Some((lender, &self.descriptor)));
        let awaited = result(quote!(#real.await));
        let wait = quote!(let #real = #wrapped.wait().await; let #real = #passed;);
        let enter = quote!(let #real = #wrapped.real(););
        let statements = match typed.start {
            Start::InAsyncFn => quote!(#wait return #awaited;),
            Start::InBlock => {
                let held = arguments.iter().map(|code| &code.before_block);
                let block = quote!(async move { #wait #wrapped.pause().await; #awaited });
                let future = self.as_returned(quote!(rt::begin(#block)), true);
                quote!(#(#held)* return #future;)
            }
            Start::Blocking if self.timing() == Timing::Now => {
                let result = result(passed);
                quote!(#enter return #result;)
            }
            Start::Blocking if *returning == Mapping::Same => {
                let future = self.as_returned(passed, false);
                quote!(#enter return #future;)
            }
            Start::Blocking => {
                let future = self.as_returned(quote!(Box::pin(async move { #awaited })), true);
                quote!(#enter let #real = #passed; return #future;)
            }
        };
        let (object, before) = (
            typed_object(names, self.fake, wrapping),
            arguments.iter().map(|code| &code.before_call),
        );
        let branch =
            quote!(if let Some(mut #wrapped) = #call.wrapped::<#object>() { #lending #statements });
        Some((quote!(#(#before)*), branch))
    }

    /// A future that is `Unpin`, as the type that the method returns.
    fn as_returned(&self, future: TokenStream, is_boxed: bool) -> TokenStream {
        match self.timing() {
            Timing::ImplFuture { .. } => quote!(rt::Either::Real(#future)),
            Timing::Reply { .. } => quote!(rt::reply(#future)),
            _ if is_boxed => future,
            _ => quote!(Box::pin(#future)),
        }
    }

    fn argument_code(
        &self,
        (index, argument): (usize, &Argument),
        (handover, start): (Handover, Start),
        wrapped: &TokenStream,
        locals: &mut Taken,
    ) -> ArgumentCode {
        let (index, name) = (syn::Index::from(index), tokens(&argument.name));
        let converted = |place| converted_argument(&self.names, argument, place);
        let only = |value| ArgumentCode { value, ..ArgumentCode::default() };
        let ty = tokens(&locals.take(&format!("{}_type", bare(&argument.name))));
        let with_type = |value| ArgumentCode {
            before_call: quote!(let #ty = rt::type_of(&#name);),
            ..only(value)
        };
        // In a block, the argument is in an `rt::Held`.
        let (place, hold) = match (start, handover) {
            (Start::InBlock, Handover::Lent { is_send: true }) => {
                (quote!((*#name.get())), Some(quote!(sendable)))
            }
            (Start::InBlock, _) => (quote!((*#name.get())), Some(quote!(new))),
            _ => (name.clone(), None),
        };
        let held = |value| ArgumentCode {
            before_block: hold
                .iter()
                .map(|new| quote!(let mut #name = rt::Held::#new(#name);))
                .collect(),
            ..only(value)
        };
        let owned = if hold.is_some() { quote!(#name.take()) } else { name.clone() };
        match handover {
            Handover::Itself => with_type(quote!(#wrapped.take(#index, #ty))),
            Handover::Converted { has_lifetime: false } => {
                only(quote!(#wrapped.take_owned(#index)))
            }
            Handover::Converted { has_lifetime: true } => {
                let (erased, value) = (self.names.ty(argument.ty()), converted(name.clone()));
                with_type(
                    quote!(#wrapped.take_converted::<_, #erased>(#index, #ty, |#name| #value)),
                )
            }
            Handover::Lent { .. } => held(converted(place)),
            Handover::Boxed => held(quote!(Box::new(#owned))),
            Handover::Leaked => held(converted(quote!((*Box::leak(Box::new(#owned)))))),
        }
    }
}
