//! The part of a double's method that calls the real one.

use proc_macro2::TokenStream;
use quote::quote;

use super::{MethodCode, Names, mapped, tokens};
use crate::model::Callee;
use crate::plan::{
    Awaited, Base, Conversions, Double, INHERENT, Mapping, Receiver, Timing, WayToReal, self_as,
};

/// The receiver and the arguments of a call, each converted for the real method.
pub(crate) fn real_values(
    names: &Names,
    conversions: &Conversions,
    arguments: impl Iterator<Item = TokenStream>,
) -> Vec<TokenStream> {
    let receiver = conversions.receiver.iter().map(|it| (it, quote!(self)));
    let values = receiver.chain(conversions.arguments.iter().zip(arguments));
    values.map(|(mapping, value)| mapped(names, mapping, value, None)).collect()
}

/// A method of a double, with its way to the real one.
pub(crate) struct RealCall<'a> {
    pub code: &'a MethodCode<'a>,
    pub double: &'a Double,
    pub way: &'a WayToReal,
}

impl RealCall<'_> {
    /// Whether no test has asked for a fake.
    fn is_real(&self) -> TokenStream {
        match self.code.method.signature.receiver {
            Receiver::None => quote!(!rt::are_faked::<Self>()),
            _ => quote!(self.0.is_real()),
        }
    }

    /// The call, with the method's own arguments or else with those that `kept` has given back.
    fn call(&self, kept: Option<&TokenStream>, awaited: Awaited, result: &Mapping) -> TokenStream {
        let MethodCode { names, method, .. } = self.code;
        let signature = &method.signature;
        if let Some(Callee::Instead(expression)) = &self.way.callee {
            return tokens(expression);
        }
        let arguments: Vec<_> = match kept {
            Some(call) => self.code.kept_arguments(call).collect(),
            None => signature.arguments.iter().map(|it| tokens(&it.name)).collect(),
        };
        let values = real_values(names, &self.way.conversions, arguments.into_iter());
        let owner = match &self.double.real {
            None => names.module(&self.double.original.paths[0]),
            Some(real) if signature.member == INHERENT => {
                let real = names.ty(&real.fold(&mut signature.fixed.clone()));
                match &self.way.callee {
                    Some(Callee::OfTrait(path)) => {
                        let of = tokens(path);
                        quote!(<#real as #of>)
                    }
                    _ => quote!(<#real>),
                }
            }
            Some(real) => {
                let (of, real) =
                    (names.bound(&self.code.trait_().fold(&mut self_as(real))), names.ty(real));
                quote!(<#real as #of>)
            }
        };
        self.code
            .forwarded(owner, kept.is_none() && !self.way.conversions.change_a_type_argument())
            .result(values, awaited, result)
    }

    /// The statement that returns the real result, for any method but one with an `impl Future`.
    pub fn returning(&self, kept: Option<&TokenStream>) -> TokenStream {
        let awaited = match self.code.timing() {
            Timing::Now => Awaited::Never,
            Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => Awaited::InPlace,
            _ => Awaited::InBox,
        };
        let (names, WayToReal { conversions, either, .. }) = (&self.code.names, self.way);
        let result = self.call(kept, awaited, &conversions.result);
        let result = either.iter().fold(result, |it, [real, _]| mapped(names, real, it, None));
        quote!(return #result)
    }

    /// The fake's `result`, as the type that the real one is returned as.
    pub fn like_the_real(&self, result: TokenStream) -> TokenStream {
        self.way.either.iter().fold(result, |it, [_, own]| mapped(&self.code.names, own, it, None))
    }

    /// The first statement of such a method.
    pub fn unless_faked(&self) -> TokenStream {
        let (is_real, returning) = (self.is_real(), self.returning(None));
        let stream = self.way.stream.iter().map(|stream| self.code.names.trait_(stream));
        quote!(#(rt::stream_adapters!(#stream);)* if #is_real { #returning; })
    }

    /// The body of a method that returns an `impl Future`, which must be of one type on every path.
    /// `outcome` makes the call to the fake, and `result` is its result once that is named `call`.
    pub fn future(
        &self,
        call: &TokenStream,
        outcome: TokenStream,
        result: TokenStream,
    ) -> TokenStream {
        let (is_real, direct) = (self.is_real(), self.call(None, Awaited::Never, &Mapping::Same));
        let converted =
            mapped(&self.code.names, &self.way.conversions.result, quote!(it.await), None);
        let (faked, wrapped) = match self.code.method.base {
            Base::Real => {
                let recorded = self.call(Some(call), Awaited::Never, &Mapping::Same);
                let choice = quote! {
                    let mut #call = #outcome;
                    if #call.is_base() { rt::Source::Wrapped(#recorded) } else { rt::Source::Fake(#call) }
                };
                (choice, converted.clone())
            }
            _ => (quote!(rt::Source::<_, rt::NoValue>::Fake(#outcome)), quote!(match it {})),
        };
        quote! {
            let #call = if #is_real { rt::Source::Real(#direct) } else { #faked };
            async move {
                match #call {
                    rt::Source::Real(it) => #converted,
                    rt::Source::Wrapped(it) => #wrapped,
                    rt::Source::Fake(#call) => { #result }
                }
            }
        }
    }
}
