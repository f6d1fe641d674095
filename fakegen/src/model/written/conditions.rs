//! The conditions on an item and on the modules around it, found through its span.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use rustdoc_types::{Id, Item, ItemEnum};

use super::cfg::Cfg;
use super::outline::{Kind, Node, Reach};
use super::{File, Reexport, Standing};
use crate::model::CfgPredicate;
use crate::model::library::Library;

impl Library {
    pub fn cfgs(&self, item: &Item) -> BTreeSet<CfgPredicate> {
        self.files.cfgs.get_acyclic(&item.id, BTreeSet::new(), || {
            let mut cfgs = self.container(item).map(|outer| self.cfgs(outer)).unwrap_or_default();
            if self.is_file_module(item) {
                cfgs.extend(self.declaration_cfgs(item).into_iter().flatten());
                let file = self.source_with_cfgs(item);
                cfgs.extend(file.iter().flat_map(|file| self.shared(&file.outline().cfgs)));
            } else if let (Some(file), Some(span)) = (self.source_with_cfgs(item), &item.span) {
                cfgs.extend(self.shared(file.outline().cfgs_at(span.begin)));
            }
            self.as_read(item, cfgs)
        })
    }

    /// Whether a struct or variant has a field under any `cfg`, true or false.
    pub fn has_conditional_fields(&self, item: &Item) -> bool {
        let file = self.source(item).filter(|file| file.has_cfg);
        let (Some(file), Some(span)) = (file, &item.span) else { return false };
        let node = file.outline().around(span.begin).last();
        node.is_some_and(|node| node.children.iter().any(|field| !field.cfgs.is_empty()))
    }

    /// A module's `pub(..) use`s that reach the crate's root, with their conditions.
    pub fn restricted_reexports(&self, module: &Item) -> Vec<(Reexport, BTreeSet<CfgPredicate>)> {
        let Some(file) = self.source(module).filter(|file| file.has_restricted_use) else {
            return Vec::new();
        };
        let is_top_level = self.parents.get(&module.id) == Some(&self.document.json.root);
        let mut found = Vec::new();
        for node in self.module_items(module, &file) {
            match &node.kind {
                Kind::Use { reach, reexports }
                    if *reach == Reach::Crate || (*reach == Reach::Ancestor && is_top_level) =>
                {
                    let cfgs = &self.cfgs(module) | &self.shared(&node.cfgs);
                    found.extend(reexports.iter().map(|each| (each.clone(), cfgs.clone())));
                }
                _ => {}
            }
        }
        found
    }

    /// The conditions on the `mod name;` that brings a file in.
    fn declaration_cfgs(&self, module: &Item) -> Option<BTreeSet<CfgPredicate>> {
        let parent = self.container(module)?;
        let (file, own_file) = (self.source_with_cfgs(parent)?, self.file(module)?);
        let mut declarations = self.module_items(parent, &file);
        declarations.retain(|node| {
            matches!(node.kind, Kind::FileModule(_)) && Some(&node.name) == module.name.as_ref()
        });
        // Each platform may have a module of the same name, in a file of its own.
        let chosen = declarations.iter().max_by_key(|node| match &node.kind {
            Kind::FileModule(Some(path)) if own_file.ends_with(path.trim_start_matches("./")) => 2,
            Kind::FileModule(Some(_)) => 0,
            _ => 1,
        });
        Some(self.shared(&chosen?.cfgs))
    }

    pub(super) fn module_items<'f>(&self, module: &Item, file: &'f File) -> Vec<&'f Node> {
        if self.is_file_module(module) {
            return file.outline().items();
        }
        let node = module.span.as_ref().and_then(|span| file.outline().around(span.begin).last());
        node.filter(|node| matches!(node.kind, Kind::InlineModule)).map_or(Vec::new(), Node::items)
    }

    pub(super) fn is_file_module(&self, item: &Item) -> bool {
        let parent = self.parents.get(&item.id).and_then(|id| self.item(*id));
        matches!(item.inner, ItemEnum::Module(_))
            && parent.is_none_or(|parent| self.file(parent) != self.file(item))
    }

    /// The module that lists an item or, since none lists impls or members, that of its file.
    fn container(&self, item: &Item) -> Option<&Item> {
        if let Some(parent) = self.parents.get(&item.id) {
            return self.item(*parent);
        }
        self.item(self.module_of_file(item)?).filter(|module| module.id != item.id)
    }

    pub(super) fn module_of_file(&self, item: &Item) -> Option<Id> {
        let modules = self.files.modules.get_or_init(|| {
            let modules = self.modules.iter().rev().filter_map(|id| self.item(*id));
            HashMap::from_iter(modules.filter_map(|module| Some((self.file(module)?, module.id))))
        });
        modules.get(&self.file(item)?).copied()
    }

    pub fn root_source_has(&self, code: &str) -> bool {
        let root = self.item(self.document.json.root).and_then(|root| self.source(root));
        root.is_some_and(|file| file.text.contains(code))
    }

    pub(super) fn source(&self, item: &Item) -> Option<Rc<File>> {
        Some(self.files.get(&self.file(item)?))
    }

    /// The item's file, unless its text shows that parsing it would find no condition.
    pub(super) fn source_with_cfgs(&self, item: &Item) -> Option<Rc<File>> {
        self.source(item).filter(|file| match self.standing {
            Standing::Foreign => file.has_platform_cfg,
            _ => file.has_cfg,
        })
    }

    pub(super) fn shared<'c>(
        &self,
        cfgs: impl IntoIterator<Item = &'c Cfg>,
    ) -> BTreeSet<CfgPredicate> {
        cfgs.into_iter().filter_map(|cfg| cfg.shared(self.standing)).collect()
    }
}
