//! The names in a module: its items, its re-exports and what its globs bring in.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::rc::Rc;

use rustdoc_types::{Id, Item, ItemEnum, ItemKind, Visibility};

use super::standard::STD_CRATES;
use crate::model::identifier::bare;
use crate::model::library::{Library, is_doc_hidden, is_nameable_kind};
use crate::model::{CfgPredicate, ItemId, Origin, World};

/// What stands between the fakes and an item, along one way to it.
#[derive(Clone, Default)]
pub(super) struct Way {
    pub is_private: bool,
    /// Private even to the fakes.
    pub is_closed: bool,
    pub is_hidden: bool,
    pub is_deprecated: bool,
    /// The items and re-exports passed. Their conditions are read only if the way is ever compared.
    pub steps: Vec<(Origin, Id)>,
    /// Those of re-exports that are in the source alone.
    pub cfgs: BTreeSet<CfgPredicate>,
}

impl Way {
    pub fn then(&self, next: &Way) -> Way {
        Way {
            is_private: self.is_private || next.is_private,
            is_closed: self.is_closed || next.is_closed,
            is_hidden: self.is_hidden || next.is_hidden,
            is_deprecated: self.is_deprecated || next.is_deprecated,
            steps: [&self.steps[..], &next.steps].concat(),
            cfgs: &self.cfgs | &next.cfgs,
        }
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub id: ItemId,
    pub kind: ItemKind,
    pub way: Way,
}

impl Entry {
    pub fn new(id: ItemId, kind: ItemKind) -> Self {
        Self { id, kind, way: Way::default() }
    }

    fn behind(&self, way: &Way) -> Entry {
        Entry { id: self.id.clone(), kind: self.kind, way: way.then(&self.way) }
    }
}

/// What a module itself says.
#[derive(Default)]
pub(super) struct Declared {
    pub names: BTreeMap<String, Entry>,
    pub globs: Vec<Entry>,
}

impl World<'_> {
    /// Every name in a module. A glob is read only if `follows` accepts the crate it leads to.
    pub(super) fn scope(
        &self,
        module: &ItemId,
        follows: &dyn Fn(Origin) -> bool,
    ) -> BTreeMap<String, Entry> {
        let mut names = BTreeMap::<String, Entry>::new();
        self.through_globs(module, follows, |_, declared, way, own| {
            for (name, entry) in &declared.names {
                // A glob does not bring in what is private to its source, so that shadows nothing.
                let shadows = |known: &Entry| !known.way.is_private || entry.way.is_private;
                let is_shadowed =
                    names.get(name).is_some_and(|known| own.contains(name) || shadows(known));
                if !is_shadowed {
                    names.insert(name.clone(), entry.behind(way));
                }
            }
            None::<()>
        });
        names
    }

    /// One name in a module, reading no more crates than it must.
    pub(super) fn lookup(&self, module: &ItemId, name: &str) -> Option<Entry> {
        let mut private = None;
        let found = self.through_globs(module, &|_| true, |source, declared, way, own| {
            if let Some(path) = source.std_path() {
                let (id, kind) = self.std_named(&format!("{path}::{name}")).ok()??;
                return Some(Entry::new(id, kind));
            }
            let entry = declared.names.get(name)?.behind(way);
            if entry.way.is_private && !own.contains(name) {
                private.get_or_insert(entry);
                return None;
            }
            Some(entry)
        });
        found.or(private)
    }

    /// Visits a module and then those that its globs lead to, nearest first, each once. `visit`
    /// also gets the first module's own names, and ends the walk by giving an answer.
    fn through_globs<T>(
        &self,
        module: &ItemId,
        follows: &dyn Fn(Origin) -> bool,
        mut visit: impl FnMut(&ItemId, &Declared, &Way, &Own) -> Option<T>,
    ) -> Option<T> {
        let own = Own([self.declared(module), self.restricted(module)]);
        let mut seen = HashSet::from([module.clone()]);
        let mut pending = VecDeque::from([(module.clone(), Way::default())]);
        while let Some((source, way)) = pending.pop_front() {
            for declared in [self.declared(&source), self.restricted(&source)] {
                if let Some(answer) = visit(&source, &declared, &way, &own) {
                    return Some(answer);
                }
                for glob in &declared.globs {
                    if follows(glob.id.origin) && seen.insert(glob.id.clone()) {
                        pending.push_back((glob.id.clone(), way.then(&glob.way)));
                    }
                }
            }
        }
        None
    }

    pub(super) fn declared(&self, module: &ItemId) -> Rc<Declared> {
        self.tables.declared.get(module, || {
            let library = self.library(module.origin).ok();
            library.and_then(|library| self.declare(&library, module)).unwrap_or_default().into()
        })
    }

    fn declare(&self, library: &Library, module: &ItemId) -> Option<Declared> {
        let ItemEnum::Module(module) = &library.find(module)?.inner else { return None };
        let mut declared = Declared::default();
        for item in module.items.iter().filter_map(|id| library.item(*id)) {
            let Some((name, (id, kind))) = self.declaration(library, item) else { continue };
            let way = Way {
                is_private: item.visibility != Visibility::Public,
                is_closed: !library.is_visible(item),
                is_hidden: is_doc_hidden(item),
                is_deprecated: item.deprecation.is_some(),
                steps: vec![(library.origin, item.id)],
                cfgs: BTreeSet::new(),
            };
            let entry = Entry { id, kind, way };
            match name {
                None if kind == ItemKind::Module => declared.globs.push(entry),
                Some(name) if name != "_" && is_nameable_kind(kind) => {
                    declared.names.entry(bare(name).into()).or_insert(entry);
                }
                _ => {}
            }
        }
        // The order of a module's items differs between toolchains.
        declared.globs.sort_by_key(|glob| (glob.way.is_hidden, glob.id.path.clone()));
        Some(declared)
    }

    /// The name that an item adds to its module, none for a glob, and what it leads to.
    fn declaration<'i>(
        &self,
        library: &Library,
        item: &'i Item,
    ) -> Option<(Option<&'i str>, (ItemId, ItemKind))> {
        match &item.inner {
            ItemEnum::Use(it) => {
                Some(((!it.is_glob).then_some(&*it.name), self.identify(library, it.id?)?))
            }
            ItemEnum::ExternCrate { name, rename } => {
                // Releases disagree on which of the two is the crate's own name.
                let given = item.name.as_deref()?;
                let source = rename.as_ref().filter(|_| name == given).unwrap_or(name);
                Some((Some(given), (self.dependency_root(library, source)?, ItemKind::Module)))
            }
            _ => Some((item.name.as_deref(), (library.own_id(item.id)?, item.inner.item_kind()))),
        }
    }

    /// The root of the crate that a crate's code knows by this name.
    pub(super) fn dependency_root(&self, library: &Library, name: &str) -> Option<ItemId> {
        match self.source.package(library.key).dependencies.get(name) {
            Some(&key) => Some(self.root(key)),
            None => STD_CRATES.contains(&name).then(|| ItemId::std("std")),
        }
    }
}

/// The names that a module declares, which shadow those of its globs.
struct Own([Rc<Declared>; 2]);

impl Own {
    fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|declared| declared.names.contains_key(name))
    }
}
