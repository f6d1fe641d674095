//! The structs and functions of std that can be doubled.

use std::collections::{BTreeMap, BTreeSet};

use quote::ToTokens;
use syn::{ImplItem, Item, ItemImpl};

use super::Catalogue;
use crate::model::syntax::Syntax;
use crate::model::{
    AssocConst, Block, Callee, CfgPredicate, GenericArg, Generics, Impl, ItemId, Method, Original,
    Path, Type,
};

pub(super) const SOURCE: &str = include_str!("doubled.rs.in");

/// Each module's path and items. Few projects ask, so the source is parsed only then.
fn modules() -> Vec<(String, Vec<Item>)> {
    let items = syn::parse_file(SOURCE).map(|file| file.items).unwrap_or_default();
    let module = |item| match item {
        Item::Mod(it) => Some((format!("std::{}", it.ident), it.content?.1)),
        _ => None,
    };
    items.into_iter().filter_map(module).collect()
}

fn items_of(module: &str) -> Vec<Item> {
    modules().into_iter().filter(|(path, _)| path == module).flat_map(|(_, items)| items).collect()
}

/// The struct that an impl is for, or for a reference to. It is empty for a type of another module.
fn name_of(block: &ItemImpl) -> String {
    let written = block.self_ty.to_token_stream().to_string();
    if written.contains("::") { String::new() } else { written.replace(['&', ' '], "") }
}

fn cfgs_of(block: &ItemImpl) -> BTreeSet<CfgPredicate> {
    let lists = block.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.map(|list| CfgPredicate(list.tokens.to_string())).collect()
}

fn extension_trait(block: &ItemImpl) -> Option<String> {
    let value =
        &block.attrs.iter().find_map(|attribute| attribute.meta.require_name_value().ok())?.value;
    Some(value.to_token_stream().to_string().replace('"', ""))
}

impl Catalogue {
    pub fn modules_with_doubles(&self) -> Vec<String> {
        modules().into_iter().map(|(path, _)| path).collect()
    }

    pub fn structs_in(&self, module: &str) -> BTreeMap<String, ItemId> {
        let names = items_of(module).into_iter().filter_map(|item| match item {
            Item::Impl(block) => Some(name_of(&block)).filter(|name| !name.is_empty()),
            _ => None,
        });
        names.map(|name| (name.clone(), ItemId::std(&format!("{module}::{name}")))).collect()
    }

    /// The structs that a test cannot build, which are doubled with whatever returns them.
    pub fn results(&self) -> BTreeSet<ItemId> {
        let mut found = BTreeSet::new();
        for (module, items) in modules() {
            let blocks = items
                .iter()
                .filter_map(|item| if let Item::Impl(block) = item { Some(block) } else { None });
            let marked = blocks.filter(|block| {
                block.attrs.iter().any(|attribute| attribute.path().is_ident("result"))
            });
            found.extend(marked.map(|block| ItemId::std(&format!("{module}::{}", name_of(block)))));
        }
        found
    }

    pub fn functions_in(&self, module: &str) -> BTreeMap<String, Method> {
        let functions = items_of(module).into_iter().filter_map(|item| match item {
            Item::Fn(it) => Syntax::new(self).method(&it.sig).ok(),
            _ => None,
        });
        functions.map(|it| (it.name.clone(), it)).collect()
    }

    pub fn original(&self, id: &ItemId) -> Option<Original> {
        let (module, name) = id.path.rsplit_once("::")?;
        let mut original = Original::of(id.clone(), true, Generics::default(), Vec::new());
        let own = Type::Named(Path { id: id.clone(), args: Vec::new(), bindings: Vec::new() });
        let own = GenericArg::Type(own);
        for item in items_of(module) {
            match item {
                Item::Impl(block) if name_of(&block).is_empty() => {
                    let conversion = Syntax::new(self).impl_(&block).ok()?;
                    let is_from_it = conversion.of.args.first() == Some(&own);
                    original.converts_into.extend(is_from_it.then_some(conversion.self_type));
                }
                Item::Impl(block) if name_of(&block) != name => {}
                Item::Impl(block) if block.trait_.is_none() => {
                    original.blocks.push(self.block(&block)?)
                }
                Item::Impl(block) => {
                    let self_ty =
                        block.self_ty.to_token_stream().to_string().replace(name, &id.path);
                    let (cfgs, self_ty) = (cfgs_of(&block), syn::parse_str(&self_ty).ok()?);
                    let written = Syntax::new(self).impl_(&ItemImpl { self_ty, ..block }).ok()?;
                    original.impls.push(Impl { cfgs, ..written });
                }
                Item::Const(it) => {
                    let ty = Syntax::new(self).ty(&it.ty).ok()?;
                    let is_own = matches!(ty, Type::Named(path) if path.id == *id);
                    original.neighbours.extend(is_own.then(|| it.ident.to_string()));
                }
                _ => {}
            }
        }
        Some(original)
    }

    fn block(&self, written: &ItemImpl) -> Option<Block> {
        let mut block = Block::default();
        for member in &written.items {
            let mut syntax = Syntax::new(self);
            match member {
                ImplItem::Fn(it) => {
                    let method = Method { cfgs: cfgs_of(written), ..syntax.method(&it.sig).ok()? };
                    let body = it
                        .block
                        .stmts
                        .first()
                        .map(|body| Callee::Instead(body.to_token_stream().to_string()));
                    let callee = body.or(extension_trait(written).map(Callee::OfTrait));
                    block.callees.extend(callee.map(|callee| (method.name.clone(), callee)));
                    block.methods.push(method);
                }
                ImplItem::Const(it) => {
                    let (name, ty) = (it.ident.to_string(), syntax.ty(&it.ty).ok()?);
                    block.consts.push(AssocConst { name, cfgs: [].into(), ty, has_default: true });
                }
                _ => {}
            }
        }
        Some(block)
    }
}
