//! The traits that a path or a `prefix::*` pattern picks.

use std::collections::{BTreeSet, HashSet};

use rustdoc_types::ItemKind;

use super::resolve::is_std_crate;
use crate::Error;
use crate::model::catalogue::from_prelude;
use crate::model::identifier::bare;
use crate::model::library::is_doc_hidden;
use crate::model::{ItemId, Origin, World};

impl World<'_> {
    /// The traits that a pattern picks, sorted.
    pub fn matching(&self, pattern: &str) -> Result<Vec<ItemId>, Error> {
        let words = pattern.trim().trim_start_matches("::").split("::");
        let words: Vec<String> = words.map(|word| bare(word.trim()).into()).collect();
        let (is_pattern, path) = match words.split_last() {
            Some((last, prefix)) if last == "*" => (true, prefix),
            _ => (false, words.as_slice()),
        };
        let is_word = |word: &String| {
            !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
        };
        if path.is_empty() || !path.iter().all(is_word) {
            return Err(Error::new(format!("`{pattern}` is neither a path nor a pattern"))
                .help("write a trait's path, such as `crate::Clock`, or a module's with `::*`"));
        }
        if !is_pattern {
            return Ok(vec![self.exact(path)?]);
        }
        let module = self.resolve(path)?;
        if module.kind != ItemKind::Module {
            return Err(Error::new(format!("`{}` is not a module", path.join("::")))
                .help("to name a trait, leave out the `::*`"));
        }
        self.readable(&module.id)?;
        let found = match module.id.origin {
            Origin::Subject => self.defined_under(&module.id),
            _ => self.public_under(&module.id),
        };
        Ok(Vec::from_iter(found))
    }

    fn exact(&self, words: &[String]) -> Result<ItemId, Error> {
        let path = words.join("::");
        let (id, is_trait) = match words {
            [name] if self.crate_root(name).is_none() => {
                let id =
                    self.resolve_bare(name).or_else(|error| from_prelude(name).ok_or(error))?;
                let is_trait = self.trait_(&id).is_ok();
                (id, is_trait)
            }
            _ => {
                let entry = self.resolve(words)?;
                if entry.kind == ItemKind::Module {
                    return Err(Error::new(format!("`{path}` is a module, not a trait"))
                        .help(format!("write `{path}::*` for the traits in it")));
                }
                (entry.id, entry.kind == ItemKind::Trait)
            }
        };
        match is_trait {
            true => Ok(id),
            false if is_std_crate(&words[0]) => Err(Error::new(format!(
                "`{path}` is not among the traits of std that can be faked"
            ))
            .help("the pattern `std::*` picks all that can")),
            false => Err(Error::new(format!("`{path}` is not a trait"))),
        }
    }

    /// The subject's own traits, private ones too.
    fn defined_under(&self, module: &ItemId) -> BTreeSet<ItemId> {
        let prefix = format!("{}::", module.path);
        let mut found = BTreeSet::from_iter(self.subject_traits());
        if module.path.contains("::") {
            let reached = self.reached(module, &|origin| origin == Origin::Subject, true);
            found.retain(|id| id.path.starts_with(&prefix) || reached.contains(id));
        }
        found
    }

    fn public_under(&self, module: &ItemId) -> BTreeSet<ItemId> {
        let mut found = self.reached(module, &|_| true, false);
        found.retain(|id| self.convert(id, |_, item| Some(is_doc_hidden(item))) != Some(true));
        found
    }

    fn reached(
        &self,
        module: &ItemId,
        follows: &dyn Fn(Origin) -> bool,
        with_private: bool,
    ) -> BTreeSet<ItemId> {
        let mut found = BTreeSet::new();
        let (mut pending, mut seen) = (vec![module.clone()], HashSet::from([module.clone()]));
        while let Some(module) = pending.pop() {
            if let Some(path) = module.std_path() {
                let prefix = format!("{path}::");
                found.extend(self.catalogue.traits().filter(|id| id.path.starts_with(&prefix)));
                continue;
            }
            for entry in self.scope(&module, follows).into_values() {
                let is_shown = with_private || !(entry.way.is_private || entry.way.is_hidden);
                match entry.kind {
                    _ if !is_shown || !follows(entry.id.origin) => {}
                    ItemKind::Trait => drop(found.insert(entry.id)),
                    ItemKind::Module if seen.insert(entry.id.clone()) => pending.push(entry.id),
                    _ => {}
                }
            }
        }
        found
    }
}
