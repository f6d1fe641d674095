//! The impls by which a double keeps its struct's other uses: fields, conversions and comparisons.

use proc_macro2::TokenStream;
use quote::quote;

use super::variables::{DoubleHead, Item, PlainImpl};
use super::{Names, literal};
use crate::plan::{Double, Holder};

/// `head` is that of the double's own impls, and `real` is its struct. Each is in the form of an impl
/// that is passed on, so that a template of any age writes it.
pub(super) fn extra_impls(
    names: &Names,
    double: &Double,
    head: &DoubleHead,
    real: &TokenStream,
) -> Vec<PlainImpl> {
    let own = super::tokens(&head.own);
    let mut impls = Vec::new();
    let mut add = |target: TokenStream, items: TokenStream| {
        let items = vec![Item { cfg: None, code: items.to_string() }];
        impls.push(PlainImpl {
            cfg: None,
            params: head.params.clone(),
            target: target.to_string(),
            predicates: head.predicates.clone(),
            items,
        });
    };
    if let Holder::Shared(pointer) = double.holder {
        let pointer = names.std(pointer);
        add(
            own.clone(),
            quote! {
                #[doc(hidden)]
                pub fn __shared(real: #pointer<#real>) -> Self { Self(rt::Link::NONE, rt::Inner::held(real)) }
                #[doc(hidden)]
                #[track_caller]
                pub fn __holder(&self) -> &#pointer<#real> { self.1.holder() }
            },
        );
    }
    if let Some((fields, types)) = &double.fields {
        let dummies = literal(names, fields, types.iter().map(|_| quote!(rt::dummy())));
        add(
            quote!(std::ops::Deref for #own),
            quote! {
                type Target = #real;
                fn deref(&self) -> &#real { self.1.fields(|| #dummies) }
            },
        );
        add(
            quote!(std::ops::DerefMut for #own),
            quote!(fn deref_mut(&mut self) -> &mut #real { self.1.fields_mut(|| #dummies) }),
        );
    }
    for target in double.converts_into.iter().map(|target| names.ty(target)) {
        add(
            quote!(From<#own> for #target),
            quote! {
                #[track_caller]
                fn from(double: #own) -> Self {
                    if double.1.real().is_some() { From::from(double.__into_real()) } else { rt::dummy() }
                }
            },
        );
    }
    if double.compares_with_real {
        let sides = [
            (&own, real, quote!(self.__real(), other)),
            (real, &own, quote!(self, other.__real())),
        ];
        for (left, right, values) in sides {
            add(
                quote!(PartialEq<#right> for #left),
                quote!(fn eq(&self, other: &#right) -> bool { <#real as PartialEq>::eq(#values) }),
            );
            add(
                quote!(PartialOrd<#right> for #left),
                quote! {
                    fn partial_cmp(&self, other: &#right) -> Option<std::cmp::Ordering> { <#real as PartialOrd>::partial_cmp(#values) }
                },
            );
        }
    }
    impls
}
