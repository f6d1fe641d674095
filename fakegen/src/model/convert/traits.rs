//! Traits and their members.

use std::collections::BTreeSet;

use rustdoc_types::{Function, Item, ItemEnum};

use super::Converter;
use super::types::abi;
use crate::model::identifier::{escaped, parameter_names};
use crate::model::*;

impl Converter<'_> {
    pub fn trait_(&mut self, id: &ItemId, item: &Item) -> Option<Trait> {
        let ItemEnum::Trait(declared) = &item.inner else { return None };
        let library = self.library;
        let members: Vec<&Item> =
            declared.items.iter().filter_map(|id| library.item(*id)).collect();
        let written = library.written_trait(item, &members);
        self.enter(item);
        let mut generics = self.generics(&declared.generics);
        let mut supertraits = self.bounds(&declared.bounds);
        supertraits.extend(take_bounds_on_self(&mut generics));
        let mut result = Trait {
            id: id.clone(),
            location: library.location(item),
            is_unsafe: declared.is_unsafe,
            is_dyn_compatible: declared.is_dyn_compatible,
            generics,
            supertraits,
            methods: Vec::new(),
            types: Vec::new(),
            consts: Vec::new(),
            hidden: written.hidden(),
        };
        let in_scope = self.consts.len();
        for member in &members {
            let name = escaped(member.name.as_deref().unwrap_or_default());
            let cfgs = written.cfgs(member);
            self.enter(member);
            match &member.inner {
                ItemEnum::Function(function) => {
                    let body = function.has_body.then(|| written.body(member));
                    let docs = member.docs.as_deref().map(Into::into);
                    let method = Method { body, docs, ..self.method(name, cfgs, function) };
                    result.methods.extend(self.world.split_by_aliases(method, &library.cfgs(item)));
                }
                ItemEnum::AssocType { generics, bounds, .. } => {
                    let (generics, bounds) = (self.generics(generics), self.bounds(bounds));
                    result.types.push(AssocType { name, cfgs, generics, bounds });
                }
                ItemEnum::AssocConst { type_, value, .. } => {
                    let (ty, has_default) = (self.ty(type_), value.is_some());
                    result.consts.push(AssocConst { name, cfgs, ty, has_default });
                }
                _ => {}
            }
            self.consts.truncate(in_scope);
        }
        Some(result)
    }

    pub(super) fn method(
        &mut self,
        name: String,
        cfgs: BTreeSet<CfgPredicate>,
        f: &Function,
    ) -> Method {
        let generics = self.generics(&f.generics);
        let (receiver, inputs) = match f.sig.inputs.split_first() {
            Some(((name, ty), rest)) if name == "self" => (Some(self.ty(ty)), rest),
            _ => (None, f.sig.inputs.as_slice()),
        };
        let names = parameter_names(&Vec::from_iter(inputs.iter().map(|(name, _)| name.as_str())));
        let params = names.into_iter().zip(inputs);
        Method {
            name,
            cfgs,
            is_unsafe: f.header.is_unsafe,
            is_async: f.header.is_async,
            abi: abi(&f.header.abi),
            generics,
            receiver,
            params: params.map(|(name, (_, ty))| Param { name, ty: self.ty(ty) }).collect(),
            output: self.output(f.sig.output.as_ref()),
            body: None,
            docs: None,
        }
    }
}

/// `where Self: Other` is another way to write a supertrait.
fn take_bounds_on_self(generics: &mut Generics) -> Vec<Bound> {
    let mut taken = Vec::new();
    generics.predicates.retain(|predicate| {
        let Predicate::Type { binder: outer, subject: Type::Implementor, bounds } = predicate
        else {
            return true;
        };
        taken.extend(bounds.iter().cloned().map(|mut bound| {
            if let Bound::Trait { binder, .. } = &mut bound {
                binder.extend_from_slice(outer);
            }
            bound
        }));
        false
    });
    taken
}
