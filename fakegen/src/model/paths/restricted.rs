//! The subject's `pub(crate) use`s, which rustdoc leaves out and the source must supply.
//!
//! They are often the only way into a private module.

use std::rc::Rc;

use rustdoc_types::ItemKind;

use super::scope::{Declared, Entry, Way};
use crate::model::written::Reexport;
use crate::model::{CfgPredicate, ItemId, Origin, World};

/// The names that are being looked for, each with its module, so that a cycle ends.
type Trail = Vec<(ItemId, String)>;

impl World<'_> {
    pub(super) fn restricted(&self, module: &ItemId) -> Rc<Declared> {
        self.tables.restricted.get(module, || {
            let mut declared = Declared::default();
            for (reexport, way) in self.written_reexports(module) {
                let Some(entry) = self.follow(module, &reexport.path, &mut Trail::new()) else {
                    continue;
                };
                let entry = Entry { way, ..entry };
                match reexport.name {
                    Some(name) => drop(declared.names.entry(name).or_insert(entry)),
                    None if entry.kind == ItemKind::Module => declared.globs.push(entry),
                    None => {}
                }
            }
            declared.into()
        })
    }

    fn written_reexports(&self, module: &ItemId) -> Vec<(Reexport, Way)> {
        let item = self.subject.find(module).filter(|_| module.origin == Origin::Subject);
        let written = item.into_iter().flat_map(|item| self.subject.restricted_reexports(item));
        // One for tests may put a double in the place of what rustdoc saw.
        let written = written.filter(|(_, cfgs)| !cfgs.contains(&CfgPredicate("test".into())));
        let way = Way { is_private: true, is_closed: !self.is_inside(), ..Way::default() };
        written.map(|(reexport, cfgs)| (reexport, Way { cfgs, ..way.clone() })).collect()
    }

    /// What a path means in a module, if it stays inside the subject.
    fn follow(&self, module: &ItemId, path: &[String], trail: &mut Trail) -> Option<Entry> {
        let mut at = Entry::new(module.clone(), ItemKind::Module);
        for word in path {
            match word.as_str() {
                "self" => {}
                "crate" => at.id = self.root(self.subject.key),
                "super" => at.id.path = at.id.path.rsplit_once("::")?.0.into(),
                name => at = self.written_lookup(&at.id, name, trail)?,
            }
        }
        Some(at)
    }

    fn written_lookup(&self, module: &ItemId, name: &str, trail: &mut Trail) -> Option<Entry> {
        let question = (module.clone(), name.to_owned());
        if module.origin != Origin::Subject || trail.contains(&question) {
            return None;
        }
        let declared = self.declared(module);
        if let Some(entry) = declared.names.get(name) {
            return Some(entry.clone());
        }
        trail.push(question);
        let written = self.written_reexports(module);
        let mut named = written.iter().filter(|(it, _)| it.name.as_deref() == Some(name));
        let mut globs = written.iter().filter(|(it, _)| it.name.is_none());
        let found = named
            .find_map(|(it, _)| self.follow(module, &it.path, trail))
            .or_else(|| {
                declared.globs.iter().find_map(|it| self.written_lookup(&it.id, name, trail))
            })
            .or_else(|| {
                globs.find_map(|(it, _)| {
                    let source = self.follow(module, &it.path, trail)?;
                    self.written_lookup(&source.id, name, trail)
                })
            });
        // A dead end stays on the trail, so that it is not searched again.
        if found.is_some() {
            trail.retain(|(at, word)| at != module || word != name);
        }
        found
    }
}
