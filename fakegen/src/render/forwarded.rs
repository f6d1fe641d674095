//! A call of another implementation of a method: the real one behind a double, a wrapped object's,
//! or a provided body.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Names, commas, ident, mapped, tokens, turbofish};
use crate::model::{GenericParam, Method, ParamKind};
use crate::plan::{Awaited, Mapping};

/// The function that a call is forwarded to.
pub(crate) struct Forwarded<'a> {
    pub names: &'a Names<'a>,
    /// The path before the method's name, such as `<Real as Store>`.
    pub owner: TokenStream,
    pub method: &'a Method,
    /// The type parameters that are written out, where the others are left to inference.
    pub written: Option<&'a [GenericParam]>,
}

impl Forwarded<'_> {
    /// `owner::method::<..>`.
    pub fn function(&self) -> TokenStream {
        let params = self.method.generics.params.iter().filter(|it| it.kind != ParamKind::Lifetime);
        let params = params.map(|param| match self.written {
            Some(written) if !written.contains(param) => quote!(_),
            _ => tokens(&param.name),
        });
        let (owner, name, params) =
            (&self.owner, ident(&self.method.name), turbofish(commas(params)));
        quote!(#owner::#name #params)
    }

    /// The call, with the receiver and the arguments as `values`.
    pub fn call(&self, values: impl IntoIterator<Item = TokenStream>) -> TokenStream {
        let (function, values) = (self.function(), commas(values));
        let call = quote!(#function(#values));
        if self.method.is_unsafe { quote!((unsafe { #call })) } else { call }
    }

    /// The call, with its result awaited and converted.
    pub fn result(
        &self,
        values: impl IntoIterator<Item = TokenStream>,
        awaited: Awaited,
        result: &Mapping,
    ) -> TokenStream {
        let (names, call) = (self.names, self.call(values));
        let later = mapped(names, result, quote!(it.await), None);
        match awaited {
            Awaited::Never => mapped(names, result, call, None),
            Awaited::InPlace => mapped(names, result, quote!(#call.await), None),
            _ if *result == Mapping::Same => call,
            Awaited::InBlock => quote!({ let it = #call; async move { #later } }),
            Awaited::InBox => quote!({ let it = #call; Box::pin(async move { #later }) }),
        }
    }
}
