//! The traits that a false `cfg` hid from rustdoc.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustdoc_types::{Item, ItemEnum};

use super::File;
use super::cfg::Cfg;
use super::outline::{Kind, Node};
use crate::model::library::Library;
use crate::model::{CfgPredicate, HiddenItem};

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
    cfgs: BTreeSet<CfgPredicate>,
}

impl Library {
    /// With their conditions as written, which say what to turn on.
    pub fn hidden_traits(&self) -> Vec<HiddenItem> {
        let mut found = Vec::new();
        for module in self.modules.iter().filter_map(|id| self.item(*id)) {
            let may_hide = |file: &Rc<File>| file.has_cfg || self.may_hide_in_tests(module, file);
            let file = self.source(module).filter(|it| !is_generated(&it.text) && may_hide(it));
            if let (Some(file), Some(place)) = (file, self.place(module)) {
                self.search(&self.module_items(module, &file), &place, &mut found);
            }
        }
        found.sort_by(|a, b| a.name.cmp(&b.name));
        found.dedup_by(|a, b| a.name == b.name);
        found
    }

    /// Whether a trait, or a member of one, is hidden by a `cfg` that asks about `test`.
    pub fn hides_test_items(&self) -> bool {
        let traits = self.traits();
        let traits = traits.iter().filter_map(|id| self.find(id));
        let members = traits.filter(|it| self.source_with_cfgs(it).is_some()).flat_map(|item| {
            let ItemEnum::Trait(declared) = &item.inner else { return Vec::new() };
            let members = Vec::from_iter(declared.items.iter().filter_map(|id| self.item(*id)));
            self.written_trait(item, &members).hidden()
        });
        let cfgs = members.chain(self.hidden_traits()).flat_map(|hidden| hidden.cfgs);
        cfgs.filter_map(|it| Cfg::of(&it)).any(|cfg| cfg.options().contains("test"))
    }

    /// Whether a file whose only `cfg`s are on test modules could have a trait in one of those.
    fn may_hide_in_tests(&self, module: &Item, file: &File) -> bool {
        let folder = self.place(module).map(|place| place.folder).unwrap_or_default();
        file.text.split("#[cfg(test)]").skip(1).any(|rest| {
            let declared = rest.trim_start().strip_prefix("mod ").and_then(|it| it.split_once(';'));
            match declared.filter(|(name, _)| !name.contains('{')) {
                Some((name, _)) => {
                    let file = module_file_in(&folder, name.trim());
                    let text = &self.files.get(&file).text;
                    !is_generated(text) && (text.contains("trait ") || text.contains("mod "))
                }
                None => rest.contains("trait "),
            }
        })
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
        Some(Place { path, file, folder, is_inline, cfgs: BTreeSet::new() })
    }

    fn search(&self, nodes: &[&Node], place: &Place, found: &mut Vec<HiddenItem>) {
        for node in nodes.iter().filter(|node| !node.name.is_empty()) {
            let path = format!("{}::{}", place.path, node.name);
            let is_seen = match (&node.kind, self.at(&path)) {
                (Kind::Trait { .. }, Some(seen)) => self.stands_for(seen, node, place),
                (_, seen) => seen.is_some(),
            };
            if is_seen || path.matches("::").count() > DEEPEST_MODULE {
                continue;
            }
            let mut inner = Place { path, ..place.clone() };
            inner.cfgs.extend(cfgs_of(node));
            let is_top = place.path == self.name;
            match &node.kind {
                // A test's own trait is not for faking, if no other module can name it.
                Kind::Trait { is_shared: false } if is_for_tests(&inner.cfgs) && !is_top => {}
                Kind::Trait { .. } if !inner.cfgs.is_empty() => found.push(HiddenItem {
                    name: inner.path.replacen(&self.name, "crate", 1),
                    cfgs: inner.cfgs,
                    location: Some(self.location_in(&place.file, node.line)),
                    is_required: false,
                }),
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

    /// Whether the trait that rustdoc saw is the one at `node`, or has been merged with it.
    fn stands_for(&self, seen: &Item, node: &Node, place: &Place) -> bool {
        let is_here = seen.span.as_ref().is_none_or(|span| node.holds(span.begin))
            || self.file(seen).as_ref() != Some(&place.file);
        let readings = self.document.readings.iter().enumerate();
        let seen_in = self.document.seen_in.get(&seen.id);
        let mut merged = readings.filter(|(index, _)| seen_in.is_none_or(|it| it.contains(index)));
        node.cfgs.is_empty()
            || is_here
            || merged.any(|(_, options)| node.cfgs.iter().all(|cfg| cfg.holds(options)))
    }

    fn search_file(&self, mut place: Place, found: &mut Vec<HiddenItem>) {
        let file = self.files.get(&place.file);
        if !is_generated(&file.text) {
            place.cfgs.extend(cfgs_of(file.outline()));
            self.search(&file.outline().items(), &place, found);
        }
    }
}

fn cfgs_of(node: &Node) -> impl Iterator<Item = CfgPredicate> {
    node.cfgs.iter().map(|cfg| cfg.predicate())
}

fn is_for_tests(cfgs: &BTreeSet<CfgPredicate>) -> bool {
    cfgs.iter().any(|cfg| cfg.0 == "test")
}

pub(super) fn is_generated(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').starts_with("// @generated")
}

fn module_file(parent: &Place, name: &str, written: Option<&str>) -> PathBuf {
    match written {
        Some(path) if parent.is_inline => parent.folder.join(path),
        Some(path) => parent.file.with_file_name(path),
        None => module_file_in(&parent.folder, name),
    }
}

fn module_file_in(folder: &Path, name: &str) -> PathBuf {
    let plain = folder.join(format!("{name}.rs"));
    if plain.is_file() { plain } else { folder.join(name).join("mod.rs") }
}

fn folder_of(file: &Path, module: &str) -> PathBuf {
    let is_named_after_it = file.file_stem().is_some_and(|stem| stem == module);
    file.with_file_name(if is_named_after_it { module } else { "" })
}
