//! The trait impls that someone wrote or derived.

use std::collections::HashMap;

use rustdoc_types::{self as json, Attribute, Id, Item, ItemEnum, ItemKind};

use super::Converter;
use crate::model::identifier::escaped;
use crate::model::library::Library;
use crate::model::*;

/// Where one crate's impls are, so that only those asked for are converted.
#[derive(Default)]
pub(in crate::model) struct ImplIndex {
    pub by_type: HashMap<ItemId, Vec<Id>>,
    pub by_referent: HashMap<ItemId, Vec<Id>>,
    pub by_trait: HashMap<ItemId, Vec<Id>>,
}

impl World<'_> {
    /// The impls that `pick` chooses from a crate's index, in source order.
    pub(in crate::model) fn impls_in(
        &self,
        library: &Library,
        pick: impl Fn(&ImplIndex) -> Option<&Vec<Id>>,
    ) -> Vec<Impl> {
        let ids = pick(library.impls.get_or_init(|| self.index_impls(library)));
        let convert = |id: &Id| Converter::new(self, library).impl_(library.item(*id)?);
        let mut impls: Vec<Impl> = ids.into_iter().flatten().filter_map(convert).collect();
        impls.sort_by_cached_key(|found| {
            let place = found.location.as_ref().map(|place| (place.file.clone(), place.line));
            (place, found.of.clone(), found.self_type.clone())
        });
        impls.dedup_by(|a, b| {
            (&a.location, &a.of, &a.self_type) == (&b.location, &b.of, &b.self_type)
        });
        impls
    }

    fn index_impls(&self, library: &Library) -> ImplIndex {
        let mut index = ImplIndex::default();
        for item in library.document.json.index.values().filter(|item| item.crate_id == 0) {
            let ItemEnum::Impl(block) = &item.inner else { continue };
            if block.is_synthetic || block.is_negative || block.blanket_impl.is_some() {
                continue;
            }
            let of = block.trait_.as_ref().and_then(|of| self.identify(library, of.id));
            let Some((of, _)) = of else { continue };
            // Derives also implement unstable markers, which come and go with the toolchain.
            let is_derived = item.attrs.contains(&Attribute::AutomaticallyDerived);
            if is_derived && of.origin == Origin::Std && !self.catalogue.has_trait(&of.path) {
                continue;
            }
            index.by_trait.entry(of).or_default().push(item.id);
            let (by_head, ty) = match &block.for_ {
                json::Type::BorrowedRef { type_, .. } => (&mut index.by_referent, &**type_),
                ty => (&mut index.by_type, ty),
            };
            if let Some(head) = self.head(library, ty) {
                by_head.entry(head).or_default().push(item.id);
            }
        }
        index
    }

    /// The named type, or the principal trait of the object, that an impl is for.
    fn head(&self, library: &Library, ty: &json::Type) -> Option<ItemId> {
        match ty {
            json::Type::ResolvedPath(path) => match self.identify(library, path.id)? {
                (_, ItemKind::TypeAlias) => {}
                (id, _) => return Some(id),
            },
            json::Type::DynTrait(_) => {}
            _ => return None,
        }
        match Converter::new(self, library).ty(ty).peeled() {
            Type::Named(path) => Some(path.id.clone()),
            Type::Dyn(bounds) => match bounds.first()? {
                Bound::Trait { path, .. } => Some(path.id.clone()),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Converter<'_> {
    fn impl_(&mut self, item: &Item) -> Option<Impl> {
        let ItemEnum::Impl(block) = &item.inner else { return None };
        self.read_beside(item);
        let generics = self.generics(&block.generics);
        let members = block.items.iter().filter_map(|id| self.library.item(*id));
        let types = members.filter_map(|member| match &member.inner {
            ItemEnum::AssocType { type_: Some(ty), .. } => {
                Some((escaped(member.name.as_ref()?), self.ty(ty)))
            }
            _ => None,
        });
        Some(Impl {
            location: self.library.location(item),
            cfgs: self.library.cfgs(item),
            generics,
            of: self.path(block.trait_.as_ref()?),
            self_type: self.ty(&block.for_),
            types: types.collect(),
            is_derived: item.attrs.contains(&Attribute::AutomaticallyDerived),
        })
    }
}
