//! Code that is never run, and compiles only if what the plan assumes of lifetimes is true.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::{MethodCode, Names, RealCall, converted_argument, ident, mapped, tokens};
use crate::model::{Lifetime, Type};
use crate::plan::{ClosureCheck, LifetimeChecks, Timing, TypeChecks, UsedImpl};

/// The expression of a table or a recipe, in a block after its checks if it has any.
pub(super) fn checked(names: &Names, checks: &TypeChecks, value: TokenStream) -> TokenStream {
    let impls = checks.impls.iter().map(|(ty, used)| {
        let mut all = BTreeSet::new();
        ty.with_lifetimes(&mut |lifetime| {
            all.insert(lifetime.clone());
            lifetime.clone()
        });
        let any = all.iter().map(|lifetime| tokens(lifetime.name()));
        let (ty, used) = (names.ty(ty), used.iter().map(method_of));
        quote!(rt::check_impls!(#(#any)*, #ty, #(#used),*);)
    });
    let all: Vec<_> = impls.chain(checks.covariant.iter().map(|ty| covariant(names, ty))).collect();
    if all.is_empty() { value } else { quote!({ #(#all)* #value }) }
}

/// The method of the runtime's `Impls` for a trait.
fn method_of(used: &UsedImpl) -> TokenStream {
    match used {
        UsedImpl::ToOwned => quote!(has_to_owned),
        UsedImpl::Debug => quote!(has_debug),
        UsedImpl::Default => quote!(has_default),
        UsedImpl::Deref => quote!(has_deref),
        UsedImpl::Display => quote!(has_display),
        UsedImpl::Error => quote!(has_error),
        UsedImpl::Hash => quote!(has_hash),
        UsedImpl::PartialEq => quote!(has_eq),
        UsedImpl::PartialOrd => quote!(has_ord),
    }
}

/// A statement that compiles only if the type is covariant in all its lifetimes.
fn covariant(names: &Names, ty: &Type) -> TokenStream {
    let [long, short] = ["'__long", "'__short"]
        .map(|name| names.ty(&ty.with_lifetimes(&mut |_| Lifetime::Named(name.into()))));
    quote!(rt::check_covariant!(#long, #short);)
}

/// A statement that compiles only if an alias stands for the type that the plan took it for.
fn alias(names: &Names, alias: &Type) -> Option<TokenStream> {
    let alias = alias.with_lifetimes(&mut |_| Lifetime::Named("'__any".into()));
    let Type::Alias(_, target) = &alias else { return None };
    let (alias, target) = (names.ty(&alias), names.ty(target));
    Some(quote!(rt::check_alias!(#alias, #target);))
}

impl MethodCode<'_> {
    /// The first statement of the method's body, if it has anything to check.
    pub(super) fn checks(&self, real: Option<&RealCall>) -> Option<TokenStream> {
        let LifetimeChecks { covariant: types, aliases, closure } = &self.method.checks;
        let types = types.iter().map(|ty| covariant(&self.names, ty));
        let types = types.chain(aliases.iter().filter_map(|ty| alias(&self.names, ty)));
        let all: Vec<_> =
            types.chain(closure.iter().map(|it| self.closure_check(it, real))).collect();
        (!all.is_empty()).then(|| quote!(if false { #(#all)* }))
    }

    /// Returns what a rule's closure makes of the arguments.
    fn closure_check(&self, check: &ClosureCheck, real: Option<&RealCall>) -> TokenStream {
        let names = &self.names;
        let lifetimes = (0..check.lifetimes).map(|_| quote!(&()));
        let arguments = check.arguments.iter().map(|index| {
            let argument = &self.method.signature.arguments[*index];
            let name = ident(&argument.name);
            converted_argument(names, argument, quote!(#name))
        });
        let (function, values) = (names.ty(&check.function), lifetimes.chain(arguments));
        let given = quote!(rt::unreached::<#function>()(#(#values),*));
        let result = mapped(names, &check.returning, given, Some((&quote!(), &self.descriptor)));
        let result = real.iter().fold(result, |result, real| real.like_the_real(result));
        match self.timing() {
            Timing::Now | Timing::AsyncFn | Timing::BoxedAsyncFn { .. } => quote!(return #result;),
            _ => quote!(return rt::unreached_future(#result);),
        }
    }
}
