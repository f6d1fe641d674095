//! The private trait through which a fake calls its wrapped object in typed code, and its impl.

use proc_macro2::TokenStream;
use quote::quote;

use super::wrapping::{real_method, receiver};
use super::{MethodCode, Names, angled, cfg_of, ident, tokens};
use crate::model::Mutability;
use crate::plan::{Access, Awaited, Fake, Forward, Taken, Timing, TypedCall, Wrapping};

/// The type of the private trait's object.
pub(super) fn typed_object(names: &Names, fake: &Fake, wrapping: &Wrapping) -> TokenStream {
    let arguments = angled(names.arguments(&fake.outline.arguments()));
    let name = ident(&wrapping.typed_trait);
    quote!(dyn #name #arguments)
}

/// The private trait and its impl, or nothing if no call needs them.
pub(super) fn typed_trait(
    names: &Names,
    fake: &Fake,
    wrapping: &Wrapping,
    methods: &[MethodCode],
) -> TokenStream {
    let (mut declarations, mut definitions) = (Vec::new(), Vec::new());
    for forward in &wrapping.forwards {
        let (Some(typed), code) = (&forward.typed, &methods[forward.method]) else { continue };
        let cfg = cfg_of(&typed.method.cfgs).map(|cfg| tokens(&format!("#[cfg({cfg})]")));
        let signature = code.names.signature(&typed.method, |_| false);
        let body = real_call(code, wrapping, forward, typed);
        declarations.push(quote!(#cfg #signature;));
        definitions.push(quote!(#cfg #signature { #body }));
    }
    if declarations.is_empty() {
        return TokenStream::new();
    }
    let (name, real) = (ident(&wrapping.typed_trait), ident(&wrapping.real));
    let (params, bounds) = (names.params(&fake.outline.params), names.bounds(&wrapping.bounds));
    let (arguments, predicates) =
        (angled(names.arguments(&fake.outline.arguments())), names.predicates(&fake.predicates));
    quote! {
        /// The calls that `wrapping` passes on with their real types, which the compiler checks.
        trait #name<#params>: Send + Sync where #predicates { #(#declarations)* }

        impl<#real: #bounds, #params> #name #arguments for rt::Real<#real> where #predicates {
            #(#definitions)*
        }
    }
}

/// The body of a method of the private trait.
fn real_call(
    code: &MethodCode,
    wrapping: &Wrapping,
    forward: &Forward,
    typed: &TypedCall,
) -> TokenStream {
    let timing = code.method.signature.timing;
    let mut arguments = typed.method.params.iter().map(|param| ident(&param.name));
    let fake = if typed.lends_object { arguments.next() } else { None };
    let real = ident(&Taken::of(typed.method.params.iter().map(|param| &param.name)).take("real"));
    let is_shared = matches!(
        forward.access,
        Access::Ref(Mutability::Shared) | Access::Pinned(Mutability::Shared)
    );
    let (lend, hold) =
        if is_shared { (quote!(lend), quote!(hold)) } else { (quote!(lend_mut), quote!(hold_mut)) };
    // These are paths, since a method of the private trait could have the same name.
    let receiver = receiver(&code.names, forward.access, |getter| match &fake {
        Some(fake) => quote!(rt::Real::#lend(&mut #real, #fake)),
        None if typed.future_holds_object => quote!(#real),
        None => quote!(rt::Real::#getter(&mut #real)),
    });
    let values = [receiver].into_iter().chain(arguments.map(|name| quote!(#name)));
    let awaited = if timing == Timing::Now { Awaited::Never } else { Awaited::InBlock };
    let result = real_method(code, wrapping).result(values, awaited, &forward.result);
    let result = match timing {
        Timing::Now => result,
        _ if timing.is_send() => quote!(rt::pending(#result)),
        _ => quote!(rt::pending_here(#result)),
    };
    match typed.future_holds_object {
        true => quote!(rt::Real::#hold(self, move |#real, _| #result)),
        false => quote!(let mut #real = self; #result),
    }
}
