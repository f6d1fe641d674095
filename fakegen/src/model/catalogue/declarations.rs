//! Traits and impls in the subset of Rust that the catalogue is written in.

use std::collections::BTreeSet;

use syn::{FnArg, ImplItem, ReceiverKind, TraitItem};

use crate::Error;
use crate::model::syntax::Syntax;
use crate::model::*;

impl Syntax<'_> {
    pub(super) fn trait_(&mut self, id: &ItemId, written: &syn::ItemTrait) -> Result<Trait, Error> {
        self.within = Some(id.clone());
        let mut result = Trait {
            id: id.clone(),
            location: None,
            is_unsafe: written.unsafety.is_some(),
            is_dyn_compatible: !written.attrs.iter().any(|it| it.path().is_ident("not_dyn")),
            generics: self.generics(&written.generics)?,
            supertraits: self.bounds(&written.supertraits)?,
            methods: Vec::new(),
            types: Vec::new(),
            consts: Vec::new(),
            hidden: Vec::new(),
        };
        for member in &written.items {
            match member {
                TraitItem::Fn(it) => result.methods.push(self.method(&it.sig)?),
                TraitItem::Type(it) => result.types.push(AssocType {
                    name: it.ident.to_string(),
                    cfgs: BTreeSet::new(),
                    generics: self.generics(&it.generics)?,
                    bounds: self.bounds(&it.bounds)?,
                }),
                _ => {}
            }
        }
        Ok(result)
    }

    pub(super) fn method(&mut self, signature: &syn::Signature) -> Result<Method, Error> {
        let generics = self.generics(&signature.generics)?;
        let (mut receiver, mut params) = (None, Vec::new());
        for input in &signature.inputs {
            match input {
                FnArg::Receiver(it) => receiver = Some(self.receiver(&it.kind)?),
                FnArg::Typed(it) => {
                    let name = quote::ToTokens::to_token_stream(&it.pat).to_string();
                    params.push(Param { name, ty: self.ty(&it.ty)? });
                }
            }
        }
        Ok(Method {
            name: signature.ident.to_string(),
            cfgs: BTreeSet::new(),
            is_unsafe: matches!(signature.safety, syn::Safety::Unsafe(_)),
            is_async: false,
            abi: None,
            generics,
            receiver,
            params,
            output: self.output(&signature.output)?,
            body: None,
            docs: None,
        })
    }

    fn receiver(&self, kind: &ReceiverKind) -> Result<Type, Error> {
        let borrowed =
            |mutability| Type::Ref(Lifetime::Elided, mutability, Type::Implementor.into());
        Ok(match kind {
            ReceiverKind::Reference(_, _, Some(_)) => borrowed(Mutability::Mutable),
            ReceiverKind::Reference(_, _, None) => borrowed(Mutability::Shared),
            ReceiverKind::Typed(_, ty) => self.ty(ty)?,
            _ => Type::Implementor,
        })
    }

    pub(super) fn impl_(&mut self, written: &syn::ItemImpl) -> Result<Impl, Error> {
        let generics = self.generics(&written.generics)?;
        let (of, _) = written.trait_.as_ref().ok_or_else(|| Error::new("an impl of no trait"))?;
        let types = written.items.iter().filter_map(|member| match member {
            ImplItem::Type(it) => Some(self.ty(&it.ty).map(|ty| (it.ident.to_string(), ty))),
            _ => None,
        });
        Ok(Impl {
            is_derived: false,
            location: None,
            cfgs: BTreeSet::new(),
            generics,
            of: self.path(of)?,
            self_type: self.ty(&written.self_ty)?,
            types: types.collect::<Result<_, _>>()?,
        })
    }

    /// Also brings the parameters into scope.
    pub(super) fn generics(&mut self, written: &syn::Generics) -> Result<Generics, Error> {
        self.params.extend(written.type_params().map(|param| param.ident.to_string()));
        let mut generics = Generics::default();
        for param in written.type_params() {
            let name = param.ident.to_string();
            if !param.bounds.is_empty() {
                let (subject, bounds) = (Type::Param(name.clone()), self.bounds(&param.bounds)?);
                generics.predicates.push(Predicate::Type { binder: Vec::new(), subject, bounds });
            }
            let default = param.default.as_ref().map(|(_, ty)| self.ty(ty)).transpose()?;
            generics.params.push(GenericParam { name, kind: ParamKind::Type { default } });
        }
        for predicate in written.where_clause.iter().flat_map(|clause| &clause.predicates) {
            if let syn::WherePredicate::Type(it) = predicate {
                let (subject, bounds) = (self.ty(&it.bounded_ty)?, self.bounds(&it.bounds)?);
                generics.predicates.push(Predicate::Type { binder: Vec::new(), subject, bounds });
            }
        }
        Ok(generics)
    }
}
