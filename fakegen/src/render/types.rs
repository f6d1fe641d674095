//! Types, bounds, generics and signatures as tokens.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::{Names, Place, ident, tokens};
use crate::model::{
    BindingKind, Bound, GenericArg, GenericParam, Generics, Lifetime, Method, Mutability,
    ParamKind, Path, Predicate, Type,
};

pub(crate) fn commas(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let parts = parts.into_iter();
    quote!(#(#parts),*)
}

/// `(a, b)`, or `(a,)` for one part.
pub(crate) fn tuple(parts: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let parts: Vec<_> = parts.into_iter().collect();
    if let [only] = parts.as_slice() { quote!((#only,)) } else { quote!((#(#parts),*)) }
}

/// `<..>` around a list, or nothing around none.
pub(crate) fn angled(list: TokenStream) -> Option<TokenStream> {
    (!list.is_empty()).then(|| quote!(<#list>))
}

pub(crate) fn turbofish(list: TokenStream) -> Option<TokenStream> {
    angled(list).map(|it| quote!(::#it))
}

pub(crate) fn mutable(mutability: Mutability) -> Option<TokenStream> {
    (mutability == Mutability::Mutable).then(|| quote!(mut))
}

/// Those of `lifetimes` that `code` mentions, each with a comma, to start a list of parameters.
pub(crate) fn lifetimes_in<'l>(
    lifetimes: impl IntoIterator<Item = &'l String>,
    code: TokenStream,
) -> TokenStream {
    fn has(code: TokenStream, name: &str) -> bool {
        let mut is_lifetime = false;
        code.into_iter().any(|token| {
            let is_tick = matches!(&token, TokenTree::Punct(it) if it.as_char() == '\'');
            match (std::mem::replace(&mut is_lifetime, is_tick), token) {
                (true, TokenTree::Ident(it)) => it == name[1..],
                (_, TokenTree::Group(it)) => has(it.stream(), name),
                _ => false,
            }
        })
    }
    let used = lifetimes.into_iter().filter(|it| has(code.clone(), it)).map(|it| tokens(it));
    quote!(#(#used,)*)
}

fn binder(lifetimes: &[String]) -> Option<TokenStream> {
    angled(commas(lifetimes.iter().map(|it| tokens(it)))).map(|it| quote!(for #it))
}

fn qualifiers(is_unsafe: bool, abi: &Option<String>) -> TokenStream {
    let (unsafety, abi) = (is_unsafe.then(|| quote!(unsafe)), abi.iter());
    quote!(#unsafety #(extern #abi)*)
}

impl Names<'_> {
    pub fn ty(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Alias(path, target) if self.world.check_path(path).is_err() => self.ty(target),
            Type::Named(path) | Type::Alias(path, _) => {
                self.with_arguments(self.item(&path.id), path)
            }
            Type::Primitive(name) | Type::Param(name) => tokens(name),
            Type::Never => quote!(!),
            Type::Implementor => self.implementor.as_ref().map_or(quote!(Self), |it| self.ty(it)),
            Type::Tuple(parts) => tuple(parts.iter().map(|it| self.ty(it))),
            Type::Slice(item) => {
                let item = self.ty(item);
                quote!([#item])
            }
            Type::Array(item, length) => {
                let (item, length) = (self.ty(item), tokens(length));
                quote!([#item; #length])
            }
            Type::Ref(lifetime, mutability, target) => {
                let lifetime = (*lifetime != Lifetime::Elided).then(|| tokens(lifetime.name()));
                let (mutability, target) = (mutable(*mutability), self.tight(target));
                quote!(&#lifetime #mutability #target)
            }
            Type::Pointer(mutability, target) => {
                let (kind, target) =
                    (mutable(*mutability).unwrap_or(quote!(const)), self.tight(target));
                quote!(*#kind #target)
            }
            Type::Function(it) => {
                let (binder, qualifiers) = (binder(&it.binder), qualifiers(it.is_unsafe, &it.abi));
                let inputs = it
                    .inputs
                    .iter()
                    .map(|it| self.ty(it))
                    .chain(it.is_variadic.then(|| quote!(...)));
                let output = self.arrow(&it.output, Self::tight);
                quote!(#binder #qualifiers fn(#(#inputs),*) #output)
            }
            Type::Dyn(bounds) => [quote!(dyn), self.bounds(bounds)].into_iter().collect(),
            Type::Impl(bounds) if self.captures_all => {
                let bounds = self.bounds(bounds);
                quote!(rt::capturing_all!(#bounds))
            }
            Type::Impl(bounds) => [quote!(impl), self.bounds(bounds)].into_iter().collect(),
            Type::Projection(it) => {
                let (base, name, args) =
                    (self.ty(&it.base), ident(&it.name), angled(self.arguments(&it.args)));
                match self.world.qualifier(it).ok().flatten().map(|of| self.bound(&of)) {
                    Some(of) => quote!(<#base as #of>::#name #args),
                    None => quote!(#base::#name #args),
                }
            }
            Type::Unwritable(_) => quote!(_),
        }
    }

    /// A type that a `+` may follow.
    fn tight(&self, ty: &Type) -> TokenStream {
        let code = self.ty(ty);
        let written = match ty {
            Type::Alias(path, _) if self.world.check_path(path).is_err() => ty.peeled(),
            _ => ty,
        };
        let is_loose = matches!(written, Type::Dyn(all) | Type::Impl(all) if all.len() > 1);
        if is_loose { quote!((#code)) } else { code }
    }

    fn arrow(&self, output: &Type, write: fn(&Self, &Type) -> TokenStream) -> Option<TokenStream> {
        (!output.is_unit()).then(|| write(self, output)).map(|it| quote!(-> #it))
    }

    /// A trait with its arguments and bindings.
    pub fn bound(&self, path: &Path) -> TokenStream {
        let name = self.trait_(&path.id);
        let (true, Some(Type::Tuple(inputs))) = (path.is_callable(), path.types().next()) else {
            return self.with_arguments(name, path);
        };
        let inputs = inputs.iter().map(|it| self.ty(it));
        let output = path.binding("Output").and_then(|it| self.arrow(it, Self::tight));
        quote!(#name(#(#inputs),*) #output)
    }

    fn with_arguments(&self, name: TokenStream, path: &Path) -> TokenStream {
        let bindings = path.bindings.iter().map(|it| {
            let (name, args) = (ident(&it.name), angled(self.arguments(&it.args)));
            let (sign, value) = match &it.kind {
                BindingKind::Equals(ty) => (quote!(=), self.ty(ty)),
                BindingKind::Bounded(bounds) => (quote!(:), self.bounds(bounds)),
            };
            quote!(#name #args #sign #value)
        });
        let arguments = self.arguments(self.world.written_arguments(path));
        let all =
            angled(commas([arguments].into_iter().filter(|it| !it.is_empty()).chain(bindings)));
        quote!(#name #all)
    }

    pub fn arguments(&self, args: &[GenericArg]) -> TokenStream {
        commas(args.iter().map(|arg| match arg {
            GenericArg::Lifetime(lifetime) => tokens(lifetime.name()),
            GenericArg::Type(ty) => self.ty(ty),
            GenericArg::Const(value) => tokens(value),
        }))
    }

    pub fn bounds(&self, bounds: &[Bound]) -> TokenStream {
        let bounds = bounds.iter().map(|bound| match bound {
            Bound::Trait { binder: own, path } => {
                binder(own).into_iter().chain([self.bound(path)]).collect()
            }
            Bound::MaybeSized => quote!(?Sized),
            Bound::Outlives(lifetime) => tokens(lifetime.name()),
            Bound::Captures(names) => {
                let names = names.iter().map(|it| tokens(it));
                quote!(use<#(#names),*>)
            }
        });
        quote!(#(#bounds)+*)
    }

    /// Parameters as an `impl` or a function declares them, with no bounds and no defaults.
    pub fn params<'p>(&self, params: impl IntoIterator<Item = &'p GenericParam>) -> TokenStream {
        commas(params.into_iter().map(|param| match (tokens(&param.name), &param.kind) {
            (name, ParamKind::Const { ty, .. }) => {
                [quote!(const #name:), self.ty(ty)].into_iter().collect()
            }
            (name, _) => name,
        }))
    }

    pub fn predicates<'p>(
        &self,
        predicates: impl IntoIterator<Item = &'p Predicate>,
    ) -> TokenStream {
        commas(predicates.into_iter().filter_map(|predicate| match predicate {
            Predicate::Type { binder: own, subject, bounds } => (!bounds.is_empty()).then(|| {
                let (binder, subject, bounds) =
                    (binder(own), self.ty(subject), self.bounds(bounds));
                quote!(#binder #subject: #bounds)
            }),
            Predicate::Lifetime { subject, outlives } => (!outlives.is_empty()).then(|| {
                let (subject, outlives) =
                    (tokens(subject.name()), outlives.iter().map(|it| tokens(it.name())));
                quote!(#subject: #(#outlives)+*)
            }),
        }))
    }

    pub fn where_clause(&self, generics: &Generics) -> Option<TokenStream> {
        Some(self.predicates(&generics.predicates))
            .filter(|it| !it.is_empty())
            .map(|it| quote!(where #it))
    }

    /// A method up to its body. `is_mut` says which parameters the body changes.
    pub fn signature(&self, method: &Method, is_mut: impl Fn(usize) -> bool) -> TokenStream {
        let receiver = method.receiver.iter().map(|ty| match (ty, self.ty(ty)) {
            (Type::Implementor, _) => quote!(self),
            (Type::Ref(lifetime, mutability, target), _) if **target == Type::Implementor => self
                .ty(&Type::Ref(lifetime.clone(), *mutability, Type::Param("self".into()).into())),
            (_, ty) => quote!(self: #ty),
        });
        let params = method.params.iter().enumerate().map(|(at, param)| {
            let (mutability, name, ty) =
                (is_mut(at).then(|| quote!(mut)), ident(&param.name), self.ty(&param.ty));
            quote!(#mutability #name: #ty)
        });
        let params = commas(receiver.chain(params));
        let (asyncness, qualifiers) =
            (method.is_async.then(|| quote!(async)), qualifiers(method.is_unsafe, &method.abi));
        let (name, generics) = (ident(&method.name), angled(self.params(&method.generics.params)));
        let mut of_result = self.clone();
        if let Place::Fake(own) = self.place {
            let double = &self.shared.plan.layout.fakes[&own].fake.double;
            of_result.captures_all = double.as_ref().is_some_and(|it| it.double.captures_all);
        }
        let (output, clause) =
            (of_result.arrow(&method.output, Self::ty), self.where_clause(&method.generics));
        quote!(#asyncness #qualifiers fn #name #generics(#params) #output #clause)
    }
}
