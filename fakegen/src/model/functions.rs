//! The functions of a module, and the other paths at which their crate re-exports them.

use std::collections::{BTreeMap, HashSet, VecDeque};

use rustdoc_types::{Id, ItemEnum, ItemKind};

use super::convert::Converter;
use super::identifier::{bare, escaped};
use super::library::is_doc_hidden;
use super::{ItemId, Method, Origin, Original, World};

/// A function as rustdoc identifies it, whichever path leads to it.
type FunctionId = (Origin, Id);

/// Another path to a function of a doubled module.
pub(crate) struct Reexport {
    /// Its name in that module.
    pub function: String,
    pub path: Vec<String>,
}

impl World<'_> {
    pub(super) fn functions_in(&self, module: &ItemId) -> BTreeMap<String, Method> {
        if let Some(path) = module.std_path() {
            let mut all = self.catalogue.functions_in(path);
            // What std marks `unsafe` here, it lets older editions call without saying so.
            all.values_mut()
                .for_each(|it| it.is_unsafe &= !self.source.viewpoint().is_before_edition_2024);
            return all;
        }
        let convert = |(name, (origin, id)): (String, FunctionId)| {
            let library = self.library(origin).ok()?;
            let (item, mut converter) = (library.item(id)?, Converter::new(self, &library));
            let cfgs = converter.cfgs_of(item);
            let function = converter.function(&name, cfgs, item)?;
            Some((name, function))
        };
        self.function_ids(module, &mut HashSet::new()).into_iter().filter_map(convert).collect()
    }

    /// The paths in a dependency, such as `disk::prelude::format`, that lead to a module's functions.
    pub(super) fn reexports_of(&self, module: &Original) -> Vec<Reexport> {
        let start = &module.paths[0][..1];
        let root = match module.id.origin {
            Origin::Std | Origin::Subject => None,
            _ => self.item_at(&[bare(&start[0]).to_owned()]).ok(),
        };
        let mut own = self.function_ids(&module.id, &mut HashSet::new());
        own.retain(|name, _| module.names().contains(bare(name)));
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut open = VecDeque::from_iter(root.map(|(id, _)| (id, start.to_vec())));
        while let Some((id, path)) = open.pop_front() {
            if id.origin == Origin::Std || !seen.insert(id.clone()) {
                continue;
            }
            let with = |name: &str| [&path[..], &[escaped(name)]].concat();
            for (name, function) in self.function_ids(&id, &mut HashSet::new()) {
                let known = own.iter().find(|(_, own)| **own == function);
                let is_new = |own: &&String| **own != name || !module.paths.contains(&path);
                let function = known.map(|(name, _)| name).filter(is_new).map(|name| escaped(name));
                found.extend(function.map(|function| Reexport { function, path: with(&name) }));
            }
            // Only the modules of the same crates, as each other crate would have to be read.
            let inner = self.items_in(&id, ItemKind::Module).into_iter();
            let inner = inner.filter(|(_, it)| [id.origin, module.id.origin].contains(&it.origin));
            open.extend(inner.map(|(name, id)| (id, with(&name))));
        }
        found
    }

    fn function_ids(
        &self,
        module: &ItemId,
        seen: &mut HashSet<ItemId>,
    ) -> BTreeMap<String, FunctionId> {
        let (mut found, mut of_globs) = (BTreeMap::new(), BTreeMap::new());
        let is_new = module.origin != Origin::Std && seen.insert(module.clone());
        let Some(library) = is_new.then(|| self.library(module.origin).ok()).flatten() else {
            return found;
        };
        let Some(ItemEnum::Module(declared)) = library.find(module).map(|it| &it.inner) else {
            return found;
        };
        for item in declared.items.iter().filter_map(|id| library.item(*id)) {
            let (name, target) = match &item.inner {
                _ if !library.is_visible(item) || is_doc_hidden(item) => continue,
                ItemEnum::Use(import) if import.is_glob => {
                    if let Some((source, ItemKind::Module)) =
                        import.id.and_then(|id| self.identify(&library, id))
                    {
                        of_globs.extend(self.function_ids(&source, seen));
                    }
                    continue;
                }
                ItemEnum::Use(import) => {
                    (Some(&import.name), import.id.and_then(|id| library.item(id)))
                }
                _ => (item.name.as_ref(), Some(item)),
            };
            // Rust cannot define a variadic function, so it stays the real one.
            let target = target.filter(
                |it| matches!(&it.inner, ItemEnum::Function(function) if !function.sig.is_c_variadic),
            );
            found.extend(name.cloned().zip(target.map(|it| (module.origin, it.id))));
        }
        of_globs.extend(found);
        of_globs
    }
}
