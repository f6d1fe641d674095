//! Adapts a closure that takes doubles, so that a real method can call it with real values.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Names, ident, mapped, mutable};
use crate::plan::{Callback, CallbackInput, CallbackPassing, Mapping};

pub(super) fn for_real_values(
    names: &Names,
    callback: &Callback,
    closure: TokenStream,
) -> TokenStream {
    let inputs = Vec::from_iter((0..callback.inputs.len()).map(|at| ident(&format!("input_{at}"))));
    let values = callback.inputs.iter().zip(&inputs).map(|(input, name)| match input {
        CallbackInput::Mapped(mapping) => mapped(names, mapping, quote!(#name), None),
        CallbackInput::Lent(_) => quote!(#name),
    });
    let mut body = mapped(names, &callback.output, quote!(callback(#(#values),*)), None);
    for (input, name) in callback.inputs.iter().zip(&inputs) {
        if let CallbackInput::Lent(double) = input {
            let double = names.ty(double);
            body = quote!(rt::as_double(#name, <#double>::__around, <#double>::__into_real, |#name| #body));
        }
    }
    // Without these, a closure that the compiler has no signature for would take one lifetime only.
    let types = callback.inputs.iter().map(|input| match input {
        CallbackInput::Mapped(Mapping::ToBorrowedDouble { .. }) => quote!(: &_),
        CallbackInput::Lent(_) => quote!(: &mut _),
        CallbackInput::Mapped(_) => quote!(),
    });
    let adapted = quote!(move |#(#inputs #types),*| #body);
    let adapted = match callback.passing {
        CallbackPassing::Value => adapted,
        CallbackPassing::Boxed => quote!(Box::new(#adapted)),
        // The reference is outside the block, so that the closure lasts for the call.
        CallbackPassing::Reference(mutability) => {
            let mutability = mutable(mutability);
            return quote!(&#mutability { let callback = #closure; #adapted });
        }
    };
    quote!({ let mut callback = #closure; #adapted })
}
