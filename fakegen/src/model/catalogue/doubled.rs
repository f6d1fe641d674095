//! The structs and functions of std that can be doubled.

use std::collections::BTreeMap;

use syn::{ImplItem, Item, ItemImpl};

use super::Catalogue;
use crate::model::syntax::Syntax;
use crate::model::{AssocConst, Block, Generics, ItemId, Method, Original, Type};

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

fn name_of(block: &ItemImpl) -> String {
    quote::ToTokens::to_token_stream(&block.self_ty).to_string()
}

impl Catalogue {
    pub fn modules_with_doubles(&self) -> Vec<String> {
        modules().into_iter().map(|(path, _)| path).collect()
    }

    pub fn structs_in(&self, module: &str) -> BTreeMap<String, ItemId> {
        let names = items_of(module).into_iter().filter_map(|item| match item {
            Item::Impl(block) => Some(name_of(&block)),
            _ => None,
        });
        names.map(|name| (name.clone(), ItemId::std(&format!("{module}::{name}")))).collect()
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
        for item in items_of(module) {
            match item {
                Item::Impl(block) if name_of(&block) != name => {}
                Item::Impl(block) if block.trait_.is_none() => {
                    original.blocks.push(self.block(&block)?)
                }
                Item::Impl(block) => {
                    let block = ItemImpl { self_ty: syn::parse_str(&id.path).ok()?, ..block };
                    original.impls.push(Syntax::new(self).impl_(&block).ok()?);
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
                ImplItem::Fn(it) => block.methods.push(syntax.method(&it.sig).ok()?),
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
