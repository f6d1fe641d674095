//! The function `wrapping`, which has a match arm for each call that it passes on.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use serde_json::{Value, json};

use super::{MethodCode, Names, call, cfg_of, ident, mapped, text};
use crate::model::{Lifetime, Mutability, Type};
use crate::plan::{
    Access, FakedMethod, Forward, Mapping, Relife, Timing, Wrapping, elided_wholly, self_as,
};

pub(crate) fn wrapping(names: &Names, wrapping: &Wrapping, methods: &[MethodCode]) -> Value {
    let arm = |cfg: Option<String>, method: &str, answer| json!({ "cfg": cfg, "method": method, "answer": text(answer) });
    let forwards = wrapping.forwards.iter().map(|forward| {
        let code = &methods[forward.method];
        let signature = &code.method.signature;
        arm(cfg_of(signature.cfgs()), &signature.alias, answer(code, &wrapping.real, forward))
    });
    let texts =
        [(wrapping.has_display, "<to_string>", "{}"), (wrapping.has_debug, "<debug>", "{:?}")];
    let texts = texts.into_iter().filter(|it| it.0);
    let texts = texts.map(|(_, method, format)| {
        arm(None, method, quote!(rt::answer(std::format!(#format, real.get()))))
    });
    let arms: Vec<_> = forwards.chain(texts).collect();
    json!({ "real": wrapping.real, "bounds": text(names.bounds(&wrapping.bounds)), "arms": arms })
}

fn answer(code: &MethodCode, real: &str, forward: &Forward) -> TokenStream {
    let MethodCode { names, method: FakedMethod { signature, .. }, .. } = code;
    let borrowed = |mutability| {
        if mutability == Mutability::Shared { quote!(real.get()) } else { quote!(real.get_mut()) }
    };
    let receiver = match forward.access {
        Access::Ref(mutability) => borrowed(mutability),
        Access::Pinned(mutability) => call(names.std("std::pin::Pin::new"), [borrowed(mutability)]),
        Access::Value => quote!(real.take()),
        Access::Boxed => quote!(Box::new(real.take())),
        Access::Arc => quote!(real.share()),
    };
    let arguments = signature.arguments.iter().map(|argument| {
        let ty = argument.erasure.iter().map(|it| names.ty(&elided_wholly(&it.ty)));
        quote!(args.take #(::<#ty>)*())
    });
    let of = code
        .trait_()
        .fold(&mut Relife(&mut |_| Lifetime::Elided))
        .fold(&mut self_as(&Type::Param(real.into())));
    let (real, written) = (ident(real), names.bound(&of));
    // With no argument to tell two impls apart, the receiver says whose method it is.
    let owner = if of.args.is_empty() { written } else { quote!(<#real as #written>) };
    if let Some(short) = short_form(code, forward) {
        let function = code.function_in(owner, false);
        return quote!(real.#short(args, #function));
    }
    let passed = code.call_in(owner, false, [receiver].into_iter().chain(arguments));

    let owned = |value| mapped(names, &forward.result, value, None);
    let is_send = match signature.timing {
        Timing::Now => return call(quote!(rt::answer), [owned(passed)]),
        Timing::AsyncFn => false,
        Timing::BoxedAsyncFn { is_send }
        | Timing::BoxedFuture { is_send }
        | Timing::ImplFuture { is_send }
        | Timing::Reply { is_send } => is_send,
    };
    let future = match owned(quote!(it.await)) {
        _ if forward.result == Mapping::Same => passed,
        result => quote!({ let it = #passed; async move { #result } }),
    };
    if is_send { quote!(rt::answer_later(#future)) } else { quote!(rt::answer_later_here(#future)) }
}

/// The runtime can make the call by itself, if the method is an `FnOnce` and nothing is converted.
fn short_form(code: &MethodCode, forward: &Forward) -> Option<Ident> {
    let signature = &code.method.signature;
    let is_plain = signature.timing == Timing::Now
        && forward.result == Mapping::Same
        && !signature.method.is_unsafe
        && signature.method.abi.is_none()
        && signature.arguments.iter().all(|it| it.erasure.is_none());
    match forward.access {
        Access::Ref(Mutability::Shared) if is_plain => code.short_form("call"),
        Access::Ref(Mutability::Mutable) if is_plain => code.short_form("call_mut"),
        _ => None,
    }
}
