//! The function `wrapping`, which has a match arm for each call that it passes on.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::variables::{WrappingArm, WrappingFunction};
use super::wrapped_trait::{typed_object, typed_trait};
use super::{Forwarded, MethodCode, Names, call, cfg_of, ident, text};
use crate::model::{Lifetime, Mutability, Type};
use crate::plan::{Access, Awaited, Fake, Forward, Mapping, Relife, Timing, Wrapping, self_as};

pub(crate) fn wrapping(
    names: &Names,
    fake: &Fake,
    wrapping: &Wrapping,
    methods: &[MethodCode],
) -> WrappingFunction {
    let arm = |cfg: Option<String>, method: &str, answer| WrappingArm {
        cfg,
        method: method.into(),
        answer: text(answer),
    };
    let forwards = wrapping.forwards.iter().map(|forward| {
        let code = &methods[forward.method];
        let signature = &code.method.signature;
        let answer = match forward.typed {
            Some(_) => back_to_the_method(&typed_object(names, fake, wrapping), forward.access),
            None => answer(code, wrapping, forward),
        };
        arm(cfg_of(signature.cfgs()), &signature.alias, answer)
    });
    let texts =
        [(wrapping.has_display, "<to_string>", "{}"), (wrapping.has_debug, "<debug>", "{:?}")];
    let texts = texts.into_iter().filter(|it| it.0);
    // Where the crate calls another crate `std`, a macro's path that starts with it is ambiguous.
    let start = names.shared.renames_to_std.then(|| quote!(self::));
    let texts = texts.map(|(_, method, format)| {
        arm(None, method, quote!(rt::answer(#start std::format!(#format, real.get()))))
    });
    let arms: Vec<_> = forwards.chain(texts).collect();
    WrappingFunction {
        real: wrapping.real.clone(),
        bounds: text(names.bounds(&wrapping.bounds)),
        arms,
        typed: typed_trait(names, fake, wrapping, methods).to_string(),
    }
}

/// The arm of a call that the fake's own method passes on, through this trait object.
fn back_to_the_method(object: &TokenStream, access: Access) -> TokenStream {
    let access = match access {
        Access::Ref(Mutability::Shared) | Access::Pinned(Mutability::Shared) | Access::Arc => {
            quote!(Shared)
        }
        _ => quote!(Exclusive),
    };
    quote!(real.typed::<#object>(args, rt::Access::#access, |real| real))
}

/// The arm of a call that the runtime passes on without its lifetimes.
fn answer(code: &MethodCode, wrapping: &Wrapping, forward: &Forward) -> TokenStream {
    let (signature, forwarded) = (&code.method.signature, real_method(code, wrapping));
    if let Some(short) = short_form(code, forward) {
        let function = forwarded.function();
        return quote!(real.#short(args, #function));
    }
    let receiver = receiver(&code.names, forward.access, |getter| quote!(real.#getter()));
    let values =
        [receiver].into_iter().chain(signature.arguments.iter().map(|_| quote!(args.take())));
    let (answer, awaited) = match signature.timing {
        Timing::Now => (quote!(rt::answer), Awaited::Never),
        timing if timing.is_send() => (quote!(rt::answer_later), Awaited::InBlock),
        _ => (quote!(rt::answer_later_here), Awaited::InBlock),
    };
    call(answer, [forwarded.result(values, awaited, &forward.result)])
}

/// The wrapped object's method.
pub(super) fn real_method<'a>(code: &'a MethodCode, wrapping: &Wrapping) -> Forwarded<'a> {
    let of = code
        .trait_()
        .fold(&mut Relife(&mut |_| Lifetime::Elided))
        .fold(&mut self_as(&Type::Param(wrapping.real.clone())));
    let (real, written) = (ident(&wrapping.real), code.names.bound(&of));
    // With no argument to tell two impls apart, the receiver says whose method it is.
    code.forwarded(if of.args.is_empty() { written } else { quote!(<#real as #written>) }, false)
}

/// The wrapped object as a method's receiver. `get` writes a call of a getter of the runtime's `Real`.
pub(super) fn receiver(
    names: &Names,
    access: Access,
    get: impl Fn(Ident) -> TokenStream,
) -> TokenStream {
    let borrowed =
        |mutability| get(ident(if mutability == Mutability::Shared { "get" } else { "get_mut" }));
    match access {
        Access::Ref(mutability) => borrowed(mutability),
        Access::Pinned(mutability) => call(names.std("std::pin::Pin::new"), [borrowed(mutability)]),
        Access::Value => get(ident("take")),
        Access::Boxed => call(quote!(Box::new), [get(ident("take"))]),
        Access::Arc => get(ident("share")),
    }
}

/// The runtime can make the call by itself, if the method is an `FnOnce` and nothing is converted.
fn short_form(code: &MethodCode, forward: &Forward) -> Option<Ident> {
    let signature = &code.method.signature;
    let is_plain = signature.timing == Timing::Now
        && forward.result == Mapping::Same
        && !signature.method.is_unsafe
        && signature.method.abi.is_none();
    match forward.access {
        Access::Ref(Mutability::Shared) if is_plain => code.short_form("call"),
        Access::Ref(Mutability::Mutable) if is_plain => code.short_form("call_mut"),
        _ => None,
    }
}
