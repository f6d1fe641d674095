//! One crate's JSON, with an identity for each item that it defines.

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

use rustdoc_types::{Attribute, Id, Item, ItemEnum, ItemKind, Visibility};

use super::convert::ImplIndex;
use super::written::{Files, Standing};
use super::{ItemId, Location, Origin};
use crate::Error;
use crate::extract::{Document, PackageKey, Source};

pub(super) struct Library {
    pub key: PackageKey,
    pub origin: Origin,
    pub name: String,
    pub document: Document,
    pub standing: Standing,
    pub files: Files,
    /// The module that lists each item.
    pub parents: HashMap<Id, Id>,
    /// Each module, parents first.
    pub modules: Vec<Id>,
    pub std_ids: OnceCell<Result<HashMap<Id, ItemId>, Error>>,
    pub impls: OnceCell<ImplIndex>,
    /// The free constants of each name.
    pub constants: OnceCell<HashMap<String, Vec<Id>>>,
    paths: HashMap<Id, Rc<str>>,
    ids: HashMap<Rc<str>, Id>,
    root: PathBuf,
    version: String,
}

impl Library {
    pub fn read(source: &dyn Source, key: PackageKey) -> Result<Self, Error> {
        let (package, viewpoint) = (source.package(key), source.viewpoint());
        let is_subject = key == viewpoint.subject;
        let mut library = Library {
            key,
            origin: if is_subject { Origin::Subject } else { Origin::Dependency(key) },
            name: package.crate_name.clone(),
            document: source.document(key)?,
            standing: Standing::of(key, viewpoint),
            files: Files::default(),
            parents: HashMap::new(),
            modules: Vec::new(),
            std_ids: OnceCell::new(),
            impls: OnceCell::new(),
            constants: OnceCell::new(),
            paths: HashMap::new(),
            ids: HashMap::new(),
            root: package.root.clone(),
            version: package.version.clone(),
        };
        library.name_module_items();
        library.name_body_items();
        Ok(library)
    }

    fn name_module_items(&mut self) {
        let json = &self.document.json;
        let mut pending = vec![(json.root, Rc::<str>::from(self.name.as_str()))];
        while let Some((id, path)) = pending.pop() {
            if self.ids.contains_key(&path) || self.paths.contains_key(&id) {
                continue;
            }
            self.ids.insert(path.clone(), id);
            self.paths.insert(id, path.clone());
            let Some(ItemEnum::Module(module)) = json.index.get(&id).map(|item| &item.inner) else {
                continue;
            };
            self.modules.push(id);
            for item in module.items.iter().rev().filter_map(|id| json.index.get(id)) {
                if item.id != json.root {
                    self.parents.entry(item.id).or_insert(id);
                }
                if let Some(name) = item.name.as_ref().filter(|_| is_nameable(item)) {
                    pending.push((item.id, format!("{path}::{name}").into()));
                }
            }
        }
    }

    /// An item in a function body gets a path that no importable item can have.
    fn name_body_items(&mut self) {
        let index = &self.document.json.index;
        let mut strays: Vec<_> = index
            .values()
            .filter(|item| item.crate_id == 0 && is_nameable(item))
            .filter(|item| !self.paths.contains_key(&item.id))
            .map(|item| (item.span.as_ref().map(|span| (&span.filename, span.begin)), item))
            .collect();
        strays.sort_by_key(|(place, item)| (*place, &item.name, item.id));
        for ((_, item), count) in strays.into_iter().zip(1..) {
            let name = item.name.as_deref().unwrap_or("_");
            let path: Rc<str> = format!("{}::{{block {count}}}::{name}", self.name).into();
            self.ids.insert(path.clone(), item.id);
            self.paths.insert(item.id, path);
        }
    }

    pub fn item(&self, id: Id) -> Option<&Item> {
        self.document.json.index.get(&id)
    }

    pub fn find(&self, id: &ItemId) -> Option<&Item> {
        self.at(&id.path)
    }

    /// The item with this definition path.
    pub fn at(&self, path: &str) -> Option<&Item> {
        self.item(*self.ids.get(path)?)
    }

    /// The identity of an item that this crate defines.
    pub fn own_id(&self, id: Id) -> Option<ItemId> {
        Some(ItemId { path: self.paths.get(&id)?.clone(), origin: self.origin })
    }

    /// The modules, traits, types and aliases that it defines, in no order.
    pub fn defined(&self) -> impl Iterator<Item = (ItemId, ItemKind)> {
        let described = |id: &Id| Some((self.own_id(*id)?, self.item(*id)?.inner.item_kind()));
        self.paths.keys().filter_map(described)
    }

    pub fn traits(&self) -> Vec<ItemId> {
        let traits = self.defined().filter(|(_, kind)| *kind == ItemKind::Trait);
        Vec::from_iter(traits.map(|(id, _)| id).collect::<BTreeSet<_>>())
    }

    /// Whether its own visibility lets the fakes see it.
    pub fn is_visible(&self, item: &Item) -> bool {
        let inside = self.standing == Standing::SameCrate;
        match &item.visibility {
            Visibility::Public | Visibility::Default => true,
            Visibility::Crate => inside,
            Visibility::Restricted { parent, .. } => inside && *parent == self.document.json.root,
        }
    }

    pub fn file(&self, item: &Item) -> Option<PathBuf> {
        Some(self.document.span_root.join(&item.span.as_ref()?.filename))
    }

    pub fn location(&self, item: &Item) -> Option<Location> {
        Some(self.location_in(&self.file(item)?, item.span.as_ref()?.begin.0))
    }

    pub fn location_in(&self, file: &std::path::Path, line: usize) -> Location {
        // A build script's output lies in a folder whose name differs from build to build.
        let is_built = file.ancestors().any(|folder| {
            folder.ends_with("out")
                && folder.ancestors().skip(2).take(2).any(|f| f.ends_with("build"))
        });
        let relative = file.strip_prefix(&self.root).ok().filter(|_| !is_built);
        let relative = relative.map(|path| path.as_os_str()).or(file.file_name());
        let relative = relative.unwrap_or_default().to_string_lossy().replace('\\', "/");
        let file = match self.origin {
            Origin::Subject => relative,
            _ => format!("{}-{}/{relative}", self.name, self.version),
        };
        Location { file, line }
    }
}

/// Whether items of this kind share the namespace of types and modules.
pub(super) fn is_nameable_kind(kind: ItemKind) -> bool {
    use ItemKind::*;
    matches!(kind, Module | Struct | Enum | Union | Trait | TraitAlias | TypeAlias | ExternType)
}

fn is_nameable(item: &Item) -> bool {
    is_nameable_kind(item.inner.item_kind())
}

pub(super) fn is_doc_hidden(item: &Item) -> bool {
    item.attrs.iter().any(|attribute| {
        matches!(attribute, Attribute::Other(text)
        if text.strip_prefix("#[doc(").is_some_and(|list| {
            list.split([',', ')']).any(|word| word.trim() == "hidden")
        }))
    })
}
