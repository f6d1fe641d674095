//! The traits that a false `cfg` hid from rustdoc.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustdoc_types::Item;

use super::outline::{Kind, Node};
use crate::model::library::Library;
use crate::model::{Gate, HiddenItem};

/// Ends a `#[path]` that leads back to its own file.
const DEEPEST_MODULE: usize = 32;

/// A module that is being searched.
#[derive(Clone)]
struct Place {
    path: String,
    file: PathBuf,
    /// Where the files of its modules are.
    folder: PathBuf,
    is_inline: bool,
    gates: BTreeSet<Gate>,
}

impl Library {
    /// With their gates as written, which say what to turn on.
    pub fn hidden_traits(&self) -> Vec<HiddenItem> {
        let mut found = Vec::new();
        for module in self.modules.iter().filter_map(|id| self.item(*id)) {
            let file = self.source(module).filter(|file| file.has_cfg && !is_generated(&file.text));
            if let (Some(file), Some(place)) = (file, self.place(module)) {
                self.search(&self.module_items(module, &file), &place, &mut found);
            }
        }
        found.sort_by(|a, b| a.name.cmp(&b.name));
        found.dedup_by(|a, b| a.name == b.name);
        found
    }

    fn place(&self, module: &Item) -> Option<Place> {
        let (file, is_inline) = (self.file(module)?, !self.is_file_module(module));
        let name = module.name.as_ref()?;
        let folder = match self.parents.get(&module.id) {
            Some(parent) if is_inline => self.place(self.item(*parent)?)?.folder.join(name),
            Some(_) => folder_of(&file, name),
            None => file.parent()?.into(),
        };
        let path = self.own_id(module.id)?.path.to_string();
        Some(Place { path, file, folder, is_inline, gates: BTreeSet::new() })
    }

    fn search(&self, nodes: &[&Node], place: &Place, found: &mut Vec<HiddenItem>) {
        for node in nodes.iter().filter(|node| !node.name.is_empty()) {
            let path = format!("{}::{}", place.path, node.name);
            if self.at(&path).is_some() || path.matches("::").count() > DEEPEST_MODULE {
                continue;
            }
            let mut inner = Place { path, ..place.clone() };
            inner.gates.extend(gates_of(node));
            match &node.kind {
                Kind::Trait if !inner.gates.is_empty() => found.push(HiddenItem {
                    name: inner.path.replacen(&self.name, "crate", 1),
                    gates: inner.gates,
                    location: Some(self.location_in(&place.file, node.line)),
                    is_required: false,
                }),
                _ if is_for_tests(&inner.gates) => {}
                Kind::InlineModule => {
                    let folder = place.folder.join(&node.name);
                    self.search(&node.items(), &Place { folder, is_inline: true, ..inner }, found);
                }
                Kind::FileModule(written) => {
                    inner.file = module_file(place, &node.name, written.as_deref());
                    inner.folder = folder_of(&inner.file, &node.name);
                    self.search_file(Place { is_inline: false, ..inner }, found);
                }
                _ => {}
            }
        }
    }

    fn search_file(&self, mut place: Place, found: &mut Vec<HiddenItem>) {
        let file = self.files.get(&place.file);
        if !is_generated(&file.text) {
            place.gates.extend(gates_of(file.outline()));
            if !is_for_tests(&place.gates) {
                self.search(&file.outline().items(), &place, found);
            }
        }
    }
}

fn gates_of(node: &Node) -> impl Iterator<Item = Gate> {
    node.cfgs.iter().map(|cfg| Gate(cfg.text.clone()))
}

fn is_for_tests(gates: &BTreeSet<Gate>) -> bool {
    gates.iter().any(|gate| gate.0 == "test")
}

fn is_generated(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').starts_with("// @generated")
}

fn module_file(parent: &Place, name: &str, written: Option<&str>) -> PathBuf {
    match written {
        Some(path) if parent.is_inline => parent.folder.join(path),
        Some(path) => parent.file.with_file_name(path),
        None => Some(parent.folder.join(format!("{name}.rs")))
            .filter(|file| file.is_file())
            .unwrap_or_else(|| parent.folder.join(name).join("mod.rs")),
    }
}

fn folder_of(file: &Path, module: &str) -> PathBuf {
    let is_named_after_it = file.file_stem().is_some_and(|stem| stem == module);
    file.with_file_name(if is_named_after_it { module } else { "" })
}
