//! The impls of a double that only call the real ones.

use proc_macro2::TokenStream;
use quote::quote;

use super::passing::real_values;
use super::variables::{Item, PlainImpl};
use super::{Forwarded, Names, cfg_of, ident, text, tokens};
use crate::plan::{Guard, Mapping, PassedImpl, PassedMethod, bare};

pub(crate) fn passed_impl(names: &Names, it: &PassedImpl) -> PlainImpl {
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
        Item { cfg: None, code: quote!(type #name = #ty;).to_string() }
    });
    let consts = it.consts.iter().map(|it| {
        let (name, ty) =
            (ident(&it.name), names.under(&it.cfgs).ty(&it.ty.with_static_lifetimes()));
        let code = quote!(const #name: #ty = #owner::#name;);
        Item { cfg: cfg_of(&it.cfgs), code: code.to_string() }
    });
    let functions = it.methods.iter().map(|passed| {
        let code = function(&names.under(&passed.method.cfgs), it, passed, &owner);
        Item { cfg: cfg_of(&passed.method.cfgs), code: code.to_string() }
    });
    PlainImpl {
        cfg: cfg_of(&it.cfgs),
        params: text(names.params(&it.generics.params)),
        target: target.to_string(),
        predicates: text(names.predicates(&it.generics.predicates)),
        items: types.chain(consts).chain(functions).collect(),
    }
}

fn function(
    names: &Names,
    around: &PassedImpl,
    passed: &PassedMethod,
    owner: &TokenStream,
) -> TokenStream {
    let (method, double) = (&passed.method, names.ty(around.own.referent()));
    let on_a_clone =
        around.of.as_ref().filter(|_| passed.guard == Guard::UsesClone).map(|(of, _)| {
            let of = names.bound(of);
            let forwarded =
                Forwarded { names, owner: quote!(<#double as #of>), method, written: None };
            let call = forwarded.call(
                [quote!(&mut fake)]
                    .into_iter()
                    .chain(method.params.iter().map(|param| tokens(&param.name))),
            );
            quote!(if let Some(mut fake) = self.__clone_if_fake() { return #call; })
        });
    let (head, body) =
        (head(names, passed, around.of.is_none()), guarded_call(names, passed, &double, owner));
    quote!(#head { #on_a_clone #body })
}

pub(super) fn head(
    names: &Names,
    PassedMethod { method, guard, .. }: &PassedMethod,
    is_public: bool,
) -> TokenStream {
    // On a fake, the failure then points at the caller's line.
    let attribute = (!method.is_async && method.abi.is_none()).then(|| quote!(#[track_caller]));
    let (visibility, constness) =
        (is_public.then(|| quote!(pub)), (*guard == Guard::Const).then(|| quote!(const)));
    let signature = names.signature(method, |_| false);
    quote!(#attribute #visibility #constness #signature)
}

/// The call of the real member of `owner`, after what keeps it from running by accident.
pub(super) fn guarded_call(
    names: &Names,
    passed: &PassedMethod,
    double: &TokenStream,
    owner: &TokenStream,
) -> TokenStream {
    let PassedMethod { method, awaited, conversions, guard } = passed;
    let values = real_values(names, conversions, method.params.iter().map(|it| tokens(&it.name)));
    let written = conversions.change_a_type_argument().then_some(&[][..]);
    let call = Forwarded { names, owner: owner.clone(), method, written }.result(
        values,
        *awaited,
        &conversions.result,
    );
    let stream = conversions.result.leaves().into_iter().find_map(|leaf| match leaf {
        Mapping::EachOfStream(stream, _) => Some(names.trait_(stream)),
        _ => None,
    });
    let stream = stream.iter();
    let (name, call) = (bare(&method.name), quote!(#(rt::stream_adapters!(#stream);)* #call));
    let refusal = quote!(rt::refuse_if_faked::<#double>(#name););
    match guard {
        Guard::NeverReal => quote!(rt::require_statics::<#double>(#name); #refusal #call),
        Guard::RefusesIfFaked => quote!(#refusal #call),
        Guard::None | Guard::Const | Guard::UsesClone => call,
    }
}
