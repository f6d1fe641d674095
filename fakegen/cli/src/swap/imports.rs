//! Edits the imports of each module that uses a real item, so that a test build has the double.
//!
//! Another crate's doubles take one line, as in `#[cfg(test)] use crate::fakes::doubles::std;`. The
//! crate's own take a pair of imports, one for each kind of build.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::Error;
use fakegen::command::{Doubled, Entries};
use syn::Item;

use super::request::covers;
use super::session::{Patches, Session};
use super::use_items::{self, Swap};
use super::uses::{Finder, Target, Use, UseSite};
use crate::setup;
use crate::source::{Import, ModuleId, Resolved, Sources, imports_of, is_test_only, span_of};

/// Swaps in the doubles of `entries`, and the other doubles of the dependencies that those are from.
pub fn swap(session: &mut Session, doubled: &[Doubled], entries: &Entries) -> Result<(), Error> {
    let is_wanted = |path: &Vec<String>| {
        let mut entries = entries.structs.iter().chain(&entries.functions);
        entries.any(|entry| match path[0].as_str() {
            "crate" => covers(entry, &path.join("::")),
            other => entry.split("::").next() == Some(other),
        })
    };
    let is_everywhere = |path: &Vec<String>| session.member.everywhere().contains(&path[0]);
    let mut doubled = doubled.to_vec();
    doubled
        .retain(|item| item.paths.iter().any(is_wanted) && !item.paths.iter().any(is_everywhere));
    if doubled.is_empty() {
        return Ok(());
    }
    let (sources, root) = session.sources()?;
    let finder = Finder::new(&sources, root, &doubled);
    let mut swapper = Swapper {
        doubles: doubles_path(&sources, root, &setup::module_name(&session.member)),
        crate_name: sources.crate_of(root).target.crate_name(),
        // There a `use` starts at the crate's root, so importing a crate's doubles would not affect it.
        is_edition_2015: session.member.edition() == "2015",
        finder: &finder,
        patches: Patches::new(&sources),
        added: BTreeMap::new(),
        swapped: BTreeMap::new(),
    };
    finder.uses().iter().filter(|found| !found.is_swapped).for_each(|found| swapper.swap(found));
    swapper.swap_reexported_modules();
    swapper.disambiguate_globs();
    for (module, name) in swapper.write() {
        let (path, file) =
            (sources.path_of(&Resolved::Module(module)), &sources[sources[module].file]);
        session
            .record("Swapping", &format!("`{name}` in `{path}` ({})", session.name_of(&file.path)));
    }
    session.apply(&swapper.patches)
}

/// Such as `crate::fakes::doubles`. The fakes' module is at the root unless it is declared elsewhere.
fn doubles_path(sources: &Sources, root: ModuleId, fakes: &str) -> Vec<String> {
    let declares = |item: &Item| matches!(item, Item::Mod(child) if child.ident == fakes && child.content.is_none());
    let mut modules = sources.modules().filter(|(_, module)| module.krate == sources[root].krate);
    let parent = modules.find(|(_, module)| module.items.iter().any(declares));
    let parent = parent.map(|(_, module)| module.path.clone()).unwrap_or_default();
    [vec!["crate".into()], parent, vec![fakes.into(), "doubles".into()]].concat()
}

struct Swapper<'s> {
    finder: &'s Finder<'s>,
    doubles: Vec<String>,
    crate_name: String,
    is_edition_2015: bool,
    patches: Patches<'s>,
    /// The new imports of each module by name: the double's, and the real item's if it needs one.
    added: BTreeMap<(ModuleId, String), (Import, Option<Import>)>,
    /// The imports to replace, by their module and the offset of their `use`.
    swapped: BTreeMap<(ModuleId, usize), Vec<Swap>>,
}

impl Swapper<'_> {
    fn swap(&mut self, found: &Use) {
        let (module, target, finder) = (found.module, found.target, self.finder);
        let (mentions, path) = (&finder.modules[&module], self.real_path(target));
        if target.definition.is_none() && !self.is_edition_2015 {
            return target
                .doubled
                .paths
                .iter()
                .for_each(|path| self.import_crate(module, &path[0]));
        }
        match &found.site {
            UseSite::Import(item, import) => {
                let is_used =
                    mentions.paths.iter().any(|path| Some(&path.words[0]) == import.name.as_ref());
                // A re-export that its own module does not use stays as other crates see it.
                if is_used || matches!(item.vis, syn::Visibility::Inherited) {
                    self.swap_import(module, import, &path);
                }
            }
            // The name is imported, or else it comes from a glob.
            UseSite::Path(mention, 0) => {
                if mentions.named(&mention.words[0]).next().is_none()
                    && !is_test_only(&finder.sources[module].cfgs)
                {
                    self.add_import(module, &path, false);
                }
            }
            UseSite::Path(mention, at) => {
                let (name, parent) = (&mention.words[*at], &path[..path.len() - 1]);
                let of_parent = finder.resolve(module, parent).into_iter().next();
                let is_parent = |import: &&Import| {
                    *at == 1 && finder.resolve(module, &import.path).into_iter().next() == of_parent
                };
                let is_imported = mentions.named(name).next().is_some();
                let is_free = match finder.target_at(module, std::slice::from_ref(name)) {
                    Some(other) => std::ptr::eq(other, target),
                    None => {
                        !is_imported && mentions.paths.iter().all(|path| path.words[0] != *name)
                    }
                };
                if let Some(import) = mentions.named(&mention.words[0]).find(is_parent) {
                    self.swap_import(module, import, parent);
                } else if is_free && !mention.is_absolute {
                    // `crate::db::connect()` becomes `connect()`, which an import can swap.
                    let file = finder.sources[module].file;
                    self.patches.of(file).remove(mention.starts[0]..mention.starts[*at]);
                    if !is_imported {
                        self.add_import(module, &path, true);
                    }
                }
            }
        }
    }

    /// The path of its definition if the doubles have that, since a re-export may itself be swapped.
    fn real_path(&self, target: &Target) -> Vec<String> {
        let defined =
            target.definition.clone().map(|own| self.finder.sources.path_of(&Resolved::Item(own)));
        let paths = &target.doubled.paths;
        paths.iter().find(|path| Some(path.join("::")) == defined).unwrap_or(&paths[0]).clone()
    }

    fn double_of(&self, real: &[String], name: Option<String>) -> Import {
        let start = if real[0] == "crate" { &self.crate_name } else { &real[0] };
        Import { path: [&self.doubles, std::slice::from_ref(start), &real[1..]].concat(), name }
    }

    fn add_import(&mut self, module: ModuleId, real: &[String], with_real: bool) {
        let name = real[real.len() - 1].clone();
        let double = self.double_of(real, Some(name.clone()));
        let real = with_real.then(|| Import { path: real.to_vec(), name: Some(name.clone()) });
        let (_, known) = self.added.entry((module, name)).or_insert((double, None));
        *known = known.take().or(real);
    }

    fn import_crate(&mut self, module: ModuleId, name: &str) {
        let mentions = &self.finder.modules[&module];
        if mentions.starts_from(name) && mentions.named(name).next().is_none() {
            self.add_import(module, &[name.to_owned()], false);
        }
    }

    fn swap_import(&mut self, module: ModuleId, real: &Import, path: &[String]) {
        let double = self.double_of(path, real.name.clone());
        for item in
            self.finder.modules[&module].items.iter().filter(|item| imports_of(item).contains(real))
        {
            let swaps = self.swapped.entry((module, span_of(item).start)).or_default();
            if swaps.iter().all(|swap| swap.real != *real) {
                swaps.push(Swap { real: real.clone(), double: double.clone() });
            }
        }
    }

    /// A module that has `use std::fs;` may hand that to its children, and never use it itself.
    fn swap_reexported_modules(&mut self) {
        let finder = self.finder;
        let paths = || finder.targets.iter().flat_map(|target| &target.doubled.paths);
        for (module, mentions) in
            finder.modules.iter().filter(|_| !self.is_edition_2015).collect::<Vec<_>>()
        {
            for import in mentions
                .imports
                .iter()
                .filter(|import| import.path.len() > 1 && import.path[0] != "crate")
            {
                if paths().any(|path| path[..path.len() - 1] == import.path) {
                    self.import_crate(*module, &import.path[0]);
                }
            }
        }
    }

    /// After `use super::*` from a module that imports the doubles of std, `use std::..` would be
    /// ambiguous. The same import settles it.
    fn disambiguate_globs(&mut self) {
        let finder = self.finder;
        let mut open = Vec::from_iter(self.added.keys().cloned());
        open.retain(|key| self.added[key].0.path.len() == self.doubles.len() + 1);
        let mut seen = BTreeSet::new();
        while let Some((source, name)) = open.pop() {
            for (&module, mentions) in &finder.modules {
                let mut globs = mentions.imports.iter().filter(|import| import.name.is_none());
                let has_it = globs.any(|glob| {
                    finder.resolve(module, &glob.path).contains(&Resolved::Module(source))
                });
                if has_it && seen.insert((module, name.clone())) {
                    self.import_crate(module, &name);
                    open.push((module, name.clone()));
                }
            }
        }
    }

    /// A test build no longer uses `use crate::db::*;` if all that the module takes from it is swapped.
    fn allow_unused_globs(&mut self, module: ModuleId) {
        let (finder, mentions) = (self.finder, &self.finder.modules[&module]);
        let id = finder.sources[module].file;
        let is_left_unused = |glob: &Import| {
            let is_from_it = |name: &&String| {
                let meanings =
                    finder.resolve(module, &[&glob.path[..], &[(*name).clone()]].concat());
                meanings.iter().any(|meaning| !matches!(meaning, Resolved::External(_)))
            };
            let names =
                Vec::from_iter(mentions.paths.iter().map(|it| &it.words[0]).filter(is_from_it));
            let is_swapped = |name: &&String| self.added.contains_key(&(module, (*name).clone()));
            glob.name.is_none() && !names.is_empty() && names.iter().all(is_swapped)
        };
        let items =
            mentions.items.iter().filter(|item| imports_of(item).iter().any(is_left_unused));
        for item in Vec::from_iter(items) {
            let start = span_of(item).start;
            let line_break = finder.sources[id].line_break_at(start);
            let attribute = format!("#[cfg_attr(test, allow(unused_imports))]{line_break}");
            self.patches.of(id).insert(start, attribute);
        }
    }

    /// Turns the decisions into patches, and gives each name that a module now has swapped.
    fn write(&mut self) -> BTreeSet<(ModuleId, String)> {
        let (sources, mut done) = (self.finder.sources, BTreeSet::new());
        for ((module, name), (double, real)) in &self.added {
            use_items::add(
                self.patches.of(sources[*module].file),
                sources,
                *module,
                double,
                real.as_ref(),
            );
            done.insert((*module, name.clone()));
        }
        for module in BTreeSet::from_iter(self.added.keys().map(|(module, _)| *module)) {
            self.allow_unused_globs(module);
        }
        for ((module, offset), swaps) in &self.swapped {
            let items = &self.finder.modules[module].items;
            for item in items.iter().filter(|item| span_of(item).start == *offset) {
                use_items::split(
                    self.patches.of(sources[*module].file),
                    sources,
                    *module,
                    item,
                    swaps,
                );
            }
            done.extend(swaps.iter().filter_map(|swap| Some((*module, swap.real.name.clone()?))));
        }
        done
    }
}
