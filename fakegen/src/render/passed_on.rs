//! The impls of a double that only call the real ones.

use proc_macro2::TokenStream;
use quote::quote;
use serde_json::{Value, json};

use super::passing::real_values;
use super::{Forwarded, Names, cfg_of, ident, text, tokens};
use crate::plan::{PassedImpl, PassedMethod};

pub(crate) fn passed_impl(names: &Names, it: &PassedImpl) -> Value {
    let names = &names.under(&it.cfgs);
    let (own, real) = (names.ty(&it.own), names.ty(&it.real));
    let (target, owner) = match &it.of {
        Some((of, real_of)) => {
            let (of, real_of) = (names.bound(of), names.bound(real_of));
            (quote!(#of for #own), quote!(<#real as #real_of>))
        }
        None => (own, quote!(<#real>)),
    };
    let types = it.types.iter().map(|(name, ty)| {
        let (name, ty) = (ident(name), names.ty(ty));
        json!({ "cfg": null, "code": quote!(type #name = #ty;).to_string() })
    });
    let consts = it.consts.iter().map(|it| {
        let (name, ty) = (ident(&it.name), names.under(&it.cfgs).ty(&it.ty.immortal()));
        let code = quote!(const #name: #ty = #owner::#name;);
        json!({ "cfg": cfg_of(&it.cfgs), "code": code.to_string() })
    });
    let functions = it.methods.iter().map(|passed| {
        let code = function(&names.under(&passed.method.cfgs), passed, &owner, it.of.is_none());
        json!({ "cfg": cfg_of(&passed.method.cfgs), "code": code.to_string() })
    });
    json!({
        "cfg": cfg_of(&it.cfgs),
        "params": text(names.params(&it.generics.params)),
        "target": target.to_string(),
        "predicates": text(names.predicates(&it.generics.predicates)),
        "items": types.chain(consts).chain(functions).collect::<Vec<_>>(),
    })
}

fn function(
    names: &Names,
    PassedMethod { method, awaited, conversions }: &PassedMethod,
    owner: &TokenStream,
    is_inherent: bool,
) -> TokenStream {
    let values = real_values(names, conversions, method.params.iter().map(|it| tokens(&it.name)));
    let forwarded = Forwarded { names, owner: owner.clone(), method, written: None };
    let body = forwarded.result(values, *awaited, &conversions.result);
    // On a fake, the failure then points at the caller's line.
    let attribute = (!method.is_async && method.abi.is_none()).then(|| quote!(#[track_caller]));
    let (visibility, signature) =
        (is_inherent.then(|| quote!(pub)), names.signature(method, |_| false));
    quote!(#attribute #visibility #signature { #body })
}
