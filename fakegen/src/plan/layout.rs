//! Puts what was planned, and is needed, into modules and files.

use std::collections::BTreeMap;

use super::names::{Taken, bare, snake};
use super::needs::Node;
use super::planner::{FakeId, Key, Planner};
use super::{ExportCode, FileCode, ModuleCode, Output, RootCode};

impl ModuleCode {
    fn descend(&mut self, modules: &[String]) -> &mut Self {
        let Some((name, rest)) = modules.split_first() else { return self };
        let at = self.modules.binary_search_by(|it| it.name.cmp(name)).unwrap_or_else(|at| {
            self.modules.insert(at, Self { name: name.clone(), ..Self::default() });
            at
        });
        self.modules[at].descend(rest)
    }
}

impl Planner<'_> {
    pub(super) fn output(mut self) -> Output {
        for fake in (0..self.slots.len()).map(FakeId) {
            // A blanket impl's trait has a fake only where other code needs one.
            if self.outcome(&self.slot(fake).key).is_err() {
                self.needs.get_mut().drop_from_root(Node::Fake(fake));
            }
        }
        let conditions = self.needs.borrow().conditions();
        let mut planned = Vec::new();
        for (index, slot) in self.slots.iter_mut().enumerate() {
            if let (Some(Ok(code)), Some(cfg)) =
                (slot.code.take(), conditions.of(Node::Fake(FakeId(index))))
            {
                planned.push((&*slot, code, cfg));
            }
        }
        planned.sort_by_key(|(slot, ..)| (&slot.modules, &slot.name));

        let mut taken: BTreeMap<&[String], Taken> = BTreeMap::new();
        let mut namesakes: BTreeMap<&str, Vec<bool>> = BTreeMap::new();
        let is_selected =
            |key: &Key| matches!(key, Key::Trait(id) if self.selection.traits.contains_key(id));
        for (slot, ..) in &planned {
            for (depth, module) in slot.modules.iter().enumerate() {
                taken.entry(&slot.modules[..depth]).or_default().reserve(bare(module));
            }
            namesakes
                .entry(&slot.name)
                .or_default()
                .push(is_selected(&slot.key) || slot.modules.is_empty());
        }
        let [support, distances, recipes] = ["support", "distances", "recipes"]
            .map(|name| taken.entry(&[]).or_default().take(name));

        let (mut module, mut exports, mut fakes) = (ModuleCode::default(), Vec::new(), Vec::new());
        for (slot, mut code, cfg) in planned {
            let stem = snake(&slot.name);
            let stem = if stem.starts_with("fake_") { stem } else { format!("fake_{stem}") };
            // A module's file must have an ASCII name.
            let stem = stem.replace(|c: char| !c.is_ascii(), "_");
            let name = taken.entry(&slot.modules).or_default().take(&stem);
            // A fake that was asked for has the name to itself before one that came with another.
            let rivals = &namesakes[slot.name.as_str()];
            let is_unique = rivals.len() == 1
                || (is_selected(&slot.key) && rivals.iter().filter(|it| **it).count() == 1);
            if is_unique && !slot.modules.is_empty() {
                exports.push(ExportCode {
                    path: slot.path(),
                    visibility: code.visibility,
                    cfg: cfg.clone(),
                });
            }
            code.file = slot.modules.iter().chain([&name]).map(|it| bare(it).to_owned()).collect();
            code.support = "super::".repeat(code.file.len()) + &support;
            module.descend(&slot.modules).files.push(FileCode {
                name,
                visibility: code.visibility,
                cfg,
            });
            fakes.push(code);
        }
        Output {
            distances: self.types.distances(&conditions, &support),
            recipes: self.types.recipes(&conditions, &support),
            root: RootCode { support, distances, recipes, module, exports },
            fakes,
        }
    }
}
