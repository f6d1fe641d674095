//! Structs, enums, unions and aliases.

use std::collections::BTreeSet;

use rustdoc_types::{Attribute, Id, Item, ItemEnum, StructKind, VariantKind, Visibility};

use super::Converter;
use crate::model::identifier::escaped;
use crate::model::library::is_doc_hidden;
use crate::model::substitution::Alias;
use crate::model::written::Standing;
use crate::model::*;

impl Converter<'_> {
    pub(in crate::model) fn alias(&mut self, item: &Item) -> Option<Alias> {
        let ItemEnum::TypeAlias(alias) = &item.inner else { return None };
        self.enter(item);
        Some(Alias { generics: self.generics(&alias.generics), target: self.ty(&alias.type_) })
    }

    pub fn definition(&mut self, item: &Item) -> Option<Definition> {
        let (generics, impls) = match &item.inner {
            ItemEnum::Struct(inner) => (&inner.generics, &inner.impls),
            ItemEnum::Enum(inner) => (&inner.generics, &inner.impls),
            ItemEnum::Union(inner) => (&inner.generics, &inner.impls),
            _ => return None,
        };
        let generics = self.generics(generics);
        let self_type = self.library.own_id(item.id).map(|id| with_own_parameters(id, &generics));
        let mut own = Substitution { self_type, ..Substitution::default() };
        let mut variant = |of: &Item| {
            let mut variant = self.variant(item, of);
            variant.fields.iter_mut().for_each(|field| field.ty = field.ty.fold(&mut own));
            variant
        };
        let kind = match &item.inner {
            ItemEnum::Struct(_) => DefinitionKind::Struct(variant(item)),
            ItemEnum::Enum(inner) => {
                let variants = inner.variants.iter().filter_map(|id| self.library.item(*id));
                DefinitionKind::Enum(variants.map(variant).collect())
            }
            _ => DefinitionKind::Union,
        };
        let mut blocks: Vec<&Item> = impls.iter().filter_map(|id| self.library.item(*id)).collect();
        blocks.sort_by_key(|block| block.span.as_ref().map(|span| (&span.filename, span.begin)));
        let constructors =
            blocks.iter().filter_map(|block| self.constructor(item, block)).collect();
        Some(Definition { generics, kind, constructors })
    }

    fn variant(&self, owner: &Item, item: &Item) -> Variant {
        let library = self.library;
        let (ids, is_stripped) = fields_of(item);
        let items: Vec<&Item> = ids.iter().filter_map(|id| library.item((*id)?)).collect();
        let is_inside = library.standing == Standing::SameCrate;
        // What a dependency hides from its documentation, it does not promise to keep.
        let is_usable = |part: &Item| library.origin == Origin::Subject || !is_doc_hidden(part);
        // A private field is never set, even where the fakes could see it.
        let is_public =
            |field: &Item| matches!(field.visibility, Visibility::Public | Visibility::Default);
        let is_open = !is_stripped
            && items.len() == ids.len()
            && items.iter().all(|field| is_public(field) && is_usable(field))
            && (item.id == owner.id || is_usable(item));
        let obstacle = if !is_open {
            Some(Obstacle::Private)
        } else if !is_inside && item.attrs.contains(&Attribute::NonExhaustive) {
            Some(Obstacle::NonExhaustive)
        } else {
            library.has_conditional_fields(item).then_some(Obstacle::ConditionalField)
        };
        let fields = items.iter().filter_map(|field| match (&field.name, &field.inner) {
            (Some(name), ItemEnum::StructField(ty)) => {
                self.enter(field);
                Some(Param { name: escaped(name), ty: self.ty(ty) })
            }
            _ => None,
        });
        let fields = Vec::from_iter(fields);
        let of_aliases = self.world.alias_cfgs(fields.iter().map(|field| &field.ty));
        Variant {
            name: escaped(item.name.as_deref().unwrap_or_default()),
            cfgs: &self.cfgs_beyond(owner, item) | &of_aliases,
            fields,
            obstacle,
        }
    }

    fn constructor(&mut self, owner: &Item, block: &Item) -> Option<Constructor> {
        let ItemEnum::Impl(inherent) = &block.inner else { return None };
        if inherent.trait_.is_some() {
            return None;
        }
        let library = self.library;
        let mut members = inherent.items.iter().filter_map(|id| library.item(*id));
        let item = members.find(|member| member.name.as_deref() == Some("new"))?;
        let ItemEnum::Function(function) = &item.inner else { return None };
        if function.header.is_unsafe || function.header.is_async || !library.is_visible(item) {
            return None;
        }
        self.read_beside(block);
        let generics = self.generics(&inherent.generics);
        self.enter(item);
        let mut function = self.method("new".into(), self.cfgs_beyond(owner, item), function);
        function.cfgs.extend(self.world.alias_cfgs(function.params.iter().map(|it| &it.ty)));
        self.enter(block);
        Some(Constructor { generics, self_type: self.ty(&inherent.for_), function })
    }

    /// The conditions of `part` that do not follow from being able to name its `owner`.
    pub(super) fn cfgs_beyond(&self, owner: &Item, part: &Item) -> BTreeSet<CfgPredicate> {
        let cfgs = self.library.cfgs(part);
        let import = || self.world.import(&self.library.own_id(owner.id)?).ok();
        match (!cfgs.is_empty()).then(import).flatten() {
            Some(import) if self.library.origin == Origin::Subject => &cfgs - &import.cfgs,
            _ => &cfgs - &self.library.naming_cfgs(owner),
        }
    }
}

/// The fields of a struct or variant, and whether rustdoc left some out.
fn fields_of(item: &Item) -> (Vec<Option<Id>>, bool) {
    let named = |fields: &[Id], is_stripped: &bool| {
        (fields.iter().copied().map(Some).collect(), *is_stripped)
    };
    match &item.inner {
        ItemEnum::Struct(inner) => match &inner.kind {
            StructKind::Unit => (Vec::new(), false),
            StructKind::Tuple(fields) => (fields.clone(), false),
            StructKind::Plain { fields, has_stripped_fields } => named(fields, has_stripped_fields),
        },
        ItemEnum::Variant(inner) => match &inner.kind {
            VariantKind::Plain => (Vec::new(), false),
            VariantKind::Tuple(fields) => (fields.clone(), false),
            VariantKind::Struct { fields, has_stripped_fields } => {
                named(fields, has_stripped_fields)
            }
        },
        _ => (Vec::new(), true),
    }
}

/// What `Self` means in a field of the type: `Tree<'a, T>` in `struct Tree<'a, T>`.
fn with_own_parameters(id: ItemId, generics: &Generics) -> Type {
    let argument = |GenericParam { name, kind }: &GenericParam| match kind {
        ParamKind::Lifetime => GenericArg::Lifetime(Lifetime::Named(name.clone())),
        ParamKind::Type { .. } => GenericArg::Type(Type::Param(name.clone())),
        ParamKind::Const { .. } => GenericArg::Const(name.clone()),
    };
    let args = generics.params.iter().map(argument).collect();
    Type::Named(Path { id, args, bindings: Vec::new() })
}
