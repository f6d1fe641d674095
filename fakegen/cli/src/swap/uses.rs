//! Finds where a crate's source names a doubled item, and whether a test build has the double there.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::command::Doubled;
use syn::{Item, ItemUse};

use super::mentions::{Mention, Mentions};
use crate::source::{
    Definition, Import, ModuleId, Resolved, Sources, imports_of, is_test_only, span_of,
};

/// A doubled struct or function, as the source knows it.
pub struct Target<'s> {
    pub doubled: &'s Doubled,
    /// Present if the item is the crate's own.
    pub definition: Option<Definition>,
}

pub struct Use<'u> {
    pub module: ModuleId,
    pub target: &'u Target<'u>,
    pub site: UseSite<'u>,
    pub offset: usize,
    /// Whether a test build has the double here.
    pub is_swapped: bool,
}

pub enum UseSite<'u> {
    Import(&'u ItemUse, Import),
    /// A path, and the index of the word that is the item's name.
    Path(&'u Mention, usize),
}

pub struct Finder<'s> {
    pub sources: &'s Sources,
    pub modules: BTreeMap<ModuleId, Mentions<'s>>,
    pub targets: Vec<Target<'s>>,
}

impl<'s> Finder<'s> {
    pub fn new(sources: &'s Sources, root: ModuleId, doubled: &'s [Doubled]) -> Self {
        let own = sources.modules().filter(|(_, module)| module.krate == sources[root].krate);
        let target = |doubled: &'s Doubled| {
            let own = doubled.paths.iter().filter(|path| path[0] == "crate");
            let mut meanings = own.flat_map(|path| sources.resolve(root, &[], path));
            let definition = meanings.find_map(|meaning| match meaning {
                Resolved::Item(definition) => Some(definition),
                _ => None,
            });
            Target { doubled, definition }
        };
        Self {
            sources,
            modules: own.map(|(id, _)| (id, Mentions::of(sources, id))).collect(),
            targets: doubled.iter().map(target).collect(),
        }
    }

    /// What a path in a module may mean. Any `use` in one of its functions counts for all of them.
    pub fn resolve(&self, module: ModuleId, path: &[String]) -> Vec<Resolved> {
        self.sources.resolve(module, &self.modules[&module].imports, path)
    }

    pub fn target_at(&self, module: ModuleId, path: &[String]) -> Option<&Target<'s>> {
        let is_namesake =
            |target: &&Target| target.doubled.paths.iter().any(|own| own.last() == path.last());
        let mut namesakes = self.targets.iter().filter(is_namesake).peekable();
        namesakes.peek()?;
        let mut meanings = self.resolve(module, path);
        // The crate's own item hides whatever a glob of another crate might bring.
        if !matches!(meanings.first(), Some(Resolved::External(_))) {
            meanings.truncate(1);
        }
        namesakes.find(|target| {
            meanings.iter().any(|meaning| match meaning {
                Resolved::Item(definition) => target.definition.as_ref() == Some(definition),
                Resolved::External(path) => target.doubled.paths.contains(path),
                Resolved::Module(_) => false,
            })
        })
    }

    /// Every use, except in the modules that must keep the real item.
    pub fn uses(&self) -> Vec<Use<'_>> {
        let mut uses = Vec::new();
        for (&module, mentions) in &self.modules {
            for item in &mentions.items {
                for import in imports_of(item) {
                    let (Some(name), offset) = (import.name.clone(), span_of(item).start) else {
                        continue;
                    };
                    if let Some(target) = self.target_at(module, &import.path) {
                        let is_swapped =
                            item.leading_colon.is_none() && self.is_swapped(module, &[name]);
                        let site = UseSite::Import(item, import);
                        uses.push(Use { module, target, site, offset, is_swapped });
                    }
                }
            }
            for mention in &mentions.paths {
                let found = (0..mention.words.len())
                    .find_map(|at| Some((at, self.target_at(module, &mention.words[..=at])?)));
                if let Some((at, target)) = found {
                    let is_swapped =
                        !mention.is_absolute && self.is_swapped(module, &mention.words[..=at]);
                    let (site, offset) = (UseSite::Path(mention, at), mention.starts[0]);
                    uses.push(Use { module, target, site, offset, is_swapped });
                }
            }
        }
        uses.retain(|found| !self.keeps_real(found.module, found.target));
        uses
    }

    /// The module that defines an item keeps the real one, as do its tests and its `impl` blocks.
    fn keeps_real(&self, module: ModuleId, target: &Target) -> bool {
        let Some(definition) = &target.definition else { return false };
        let mut ancestors = std::iter::successors(Some(module), |id| self.sources[*id].parent);
        let tested =
            ancestors.find(|id| *id == definition.module || !is_test_only(&self.sources[*id].cfgs));
        let adds_methods = |item: &Item| match item {
            Item::Impl(syn::ItemImpl { trait_: None, self_ty, .. }) => matches!(
                &**self_ty,
                syn::Type::Path(ty) if ty.path.segments.last().is_some_and(|last| last.ident == definition.name)
            ),
            _ => false,
        };
        tested == Some(definition.module) || self.sources[module].items.iter().any(adds_methods)
    }

    /// Whether a path leads through the fakes, by the imports under any `cfg`.
    pub fn is_swapped(&self, module: ModuleId, path: &[String]) -> bool {
        self.leads_to_fakes(module, path, &mut BTreeSet::new())
    }

    fn leads_to_fakes(
        &self,
        module: ModuleId,
        path: &[String],
        seen: &mut BTreeSet<(ModuleId, String)>,
    ) -> bool {
        let Some((first, rest)) = path.split_first() else { return false };
        let next = match first.as_str() {
            "crate" => Some(self.sources.crate_of(module).root),
            "self" => Some(module),
            "super" => self.sources[module].parent,
            name => self.sources.child(module, name),
        };
        if path.iter().any(|word| word == "doubles" || word.starts_with("Fake")) {
            return true;
        } else if let Some(next) = next {
            return self.leads_to_fakes(next, rest, seen);
        } else if !seen.insert((module, first.clone())) {
            return false;
        }
        let mentions = &self.modules[&module];
        if mentions.named(first).next().is_some() {
            let mut named = mentions.named(first);
            return named
                .any(|import| self.leads_to_fakes(module, &[&import.path, rest].concat(), seen));
        }
        let mut globs = mentions.imports.iter().filter(|import| import.name.is_none());
        globs.any(|glob| self.leads_to_fakes(module, &[&glob.path, path].concat(), seen))
    }
}
