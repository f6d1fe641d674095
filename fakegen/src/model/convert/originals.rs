//! The inherent members of a struct, and free functions.

use std::collections::BTreeSet;

use rustdoc_types::{Item, ItemEnum};

use super::Converter;
use crate::model::identifier::escaped;
use crate::model::library::is_doc_hidden;
use crate::model::{AssocConst, Block, CfgPredicate, ItemId, Method, Origin, Original};

impl Converter<'_> {
    pub(in crate::model) fn original(&mut self, id: &ItemId, item: &Item) -> Option<Original> {
        let ItemEnum::Struct(declared) = &item.inner else { return None };
        let (library, generics) = (self.library, self.generics(&declared.generics));
        let mut blocks: Vec<&Item> =
            declared.impls.iter().filter_map(|id| library.item(*id)).collect();
        blocks.sort_by_key(|block| block.span.as_ref().map(|span| (&span.filename, span.begin)));
        let blocks = blocks.iter().filter_map(|block| self.block(item, block)).collect();
        Some(Original {
            location: library.location(item),
            ..Original::of(id.clone(), true, generics, blocks)
        })
    }

    fn block(&mut self, owner: &Item, block: &Item) -> Option<Block> {
        let ItemEnum::Impl(inherent) = &block.inner else { return None };
        inherent.trait_.is_none().then_some(())?;
        self.read_beside(block);
        let (library, generics) = (self.library, self.generics(&inherent.generics));
        let mut block =
            Block { generics, self_type: Some(self.ty(&inherent.for_)), ..Block::default() };
        let is_usable = |it: &&Item| {
            library.is_visible(it) && (library.origin == Origin::Subject || !is_doc_hidden(it))
        };
        let in_scope = self.consts.len();
        for member in inherent.items.iter().filter_map(|id| library.item(*id)).filter(is_usable) {
            let (name, cfgs) = (member.name.as_deref()?, self.cfgs_beyond(owner, member));
            if let ItemEnum::AssocConst { type_, .. } = &member.inner {
                block.consts.push(AssocConst {
                    name: escaped(name),
                    cfgs,
                    ty: self.ty(type_),
                    has_default: true,
                });
            } else {
                let is_const = matches!(&member.inner, ItemEnum::Function(function) if function.header.is_const);
                block.const_functions.extend(is_const.then(|| escaped(name)));
                block.methods.extend(self.function(name, cfgs, member));
            }
            self.consts.truncate(in_scope);
        }
        Some(block)
    }

    pub(in crate::model) fn function(
        &mut self,
        name: &str,
        cfgs: BTreeSet<CfgPredicate>,
        item: &Item,
    ) -> Option<Method> {
        let ItemEnum::Function(function) = &item.inner else { return None };
        self.read_beside(item);
        Some(Method {
            docs: item.docs.as_deref().map(Into::into),
            ..self.method(escaped(name), cfgs, function)
        })
    }

    pub(in crate::model) fn cfgs_of(&self, item: &Item) -> BTreeSet<CfgPredicate> {
        self.library.cfgs(item)
    }
}
