//! The part of a double's method that calls the real one.

use proc_macro2::TokenStream;
use quote::quote;

use super::{MethodCode, mapped, tokens};
use crate::plan::{Base, Doubling, Passing, Receiver, Timing, self_as};

/// A method of a double, with its way to the real one.
pub(crate) struct RealCall<'a> {
    pub code: &'a MethodCode<'a>,
    pub doubling: &'a Doubling,
    pub passing: &'a Passing,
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
    fn call(&self, kept: Option<&TokenStream>) -> TokenStream {
        let MethodCode { names, method, .. } = self.code;
        let (double, signature) = (&self.doubling.double, &method.signature);
        let arguments: Vec<_> = match kept {
            Some(call) => self.code.kept_arguments(call).collect(),
            None => signature.arguments.iter().map(|it| tokens(&it.name)).collect(),
        };
        let receiver = self.passing.receiver.iter().map(|it| (it, quote!(self)));
        let values = receiver.chain(self.passing.arguments.iter().zip(arguments));
        let values = values.map(|(mapping, value)| mapped(names, mapping, value, None));
        let owner = match &double.real {
            None => names.module(&double.original.paths[0]),
            Some(real) if signature.member == 0 => {
                let real = names.ty(real);
                quote!(<#real>)
            }
            Some(real) => {
                let (of, real) =
                    (names.bound(&self.code.trait_().fold(&mut self_as(real))), names.ty(real));
                quote!(<#real as #of>)
            }
        };
        self.code.call_in(owner, kept.is_none(), values)
    }

    fn converted(&self, result: TokenStream) -> TokenStream {
        mapped(&self.code.names, &self.passing.result, result, None)
    }

    /// The statement that returns the real result, for any method but one with an `impl Future`.
    pub fn returning(&self, kept: Option<&TokenStream>) -> TokenStream {
        let call = self.call(kept);
        let result = match self.code.timing() {
            Timing::Now => self.converted(call),
            Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => self.converted(quote!(#call.await)),
            _ if self.passing.result == crate::plan::Mapping::Same => call,
            _ => {
                let result = self.converted(quote!(it.await));
                quote!({ let it = #call; Box::pin(async move { #result }) })
            }
        };
        quote!(return #result)
    }

    /// The first statement of such a method.
    pub fn unless_faked(&self) -> TokenStream {
        let (is_real, returning) = (self.is_real(), self.returning(None));
        quote!(if #is_real { #returning; })
    }

    /// The body of a method that returns an `impl Future`, which must be of one type on every path.
    /// `outcome` makes the call to the fake, and `result` is its result once that is named `call`.
    pub fn future(
        &self,
        call: &TokenStream,
        outcome: TokenStream,
        result: TokenStream,
    ) -> TokenStream {
        let (is_real, direct, converted) =
            (self.is_real(), self.call(None), self.converted(quote!(it.await)));
        let (faked, wrapped) = match self.code.method.base {
            Base::Real => {
                let recorded = self.call(Some(call));
                let choice = quote!(if #call.is_base() { rt::Source::Wrapped(#recorded) } else { rt::Source::Fake(#call) });
                (quote!(let mut #call = #outcome; #choice), converted.clone())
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
