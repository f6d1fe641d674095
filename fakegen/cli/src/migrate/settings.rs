//! What a migration adds under `[package.metadata.fakegen]`.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::Error;
use fakegen::command::{FakedMethod, Member, Missing, Request};

use super::describing::Described;
use super::hosts::{Host, SettingPath};
use super::inventory::Inventory;
use super::mock::{Implemented, MockId};
use crate::setup::SettingsEditor;
use crate::source::{File, Span, Token, visit_lists};

#[derive(Default)]
pub struct PackageSettings {
    pub hosts: BTreeSet<Host>,
    /// The package has no settings and no fakes yet.
    is_first_use: bool,
    /// The entries of each setting that is a list, such as `traits`.
    lists: BTreeMap<&'static str, BTreeSet<String>>,
    combined: BTreeMap<String, Vec<String>>,
    /// For each trait, the provided methods that keep their bodies.
    kept: BTreeMap<String, BTreeSet<String>>,
    /// For each trait, the source of each associated const.
    consts: BTreeMap<String, BTreeMap<String, String>>,
    pub missing: Vec<Missing>,
}

/// The features that must be on for these `cfg`s to hold, as far as their text shows.
fn features_in(cfgs: &[String]) -> impl Iterator<Item = String> {
    let needed = cfgs
        .iter()
        .filter(|cfg| !(cfg.contains("not(") || cfg.contains("any(") && cfg.contains("test,")));
    needed.filter_map(|cfg| Some(cfg.split_once("feature")?.1.split('"').nth(1)?.to_owned()))
}

/// The `cfg` of each function that is declared within a span.
fn cfgs_of_methods(file: &File, within: &Span) -> Vec<String> {
    let mut found = Vec::new();
    visit_lists(&file.tokens, &mut |list| {
        let items = list.split(|token| token.is(';') || token.braces().is_some());
        for item in items.filter(|item| item.iter().any(|token| token.is_word("fn"))) {
            let inside = item.iter().filter(|token| within.contains(&token.span.start));
            found.extend(inside.filter_map(|token| match token.brackets()? {
                [name, predicate] if name.is_word("cfg") => {
                    Some(file.code(&Token::span_of(predicate.parentheses()?)?).to_owned())
                }
                _ => None,
            }));
        }
    });
    found
}

impl PackageSettings {
    fn add(&mut self, key: &'static str, entry: String) {
        self.lists.entry(key).or_default().insert(entry);
    }

    /// Adds what the generator needs in order to see a mock's item from the right crate.
    pub fn add_host(&mut self, inventory: &Inventory, id: MockId, host: &Host) {
        self.hosts.insert(host.clone());
        self.is_first_use = !inventory.has_adopted_fakegen(id);
        let (mock, package) =
            (&inventory[id], &inventory.metadata.packages[inventory.package_of(id)]);
        let around =
            mock.module.map(|module| inventory.sources[module].cfgs.clone()).unwrap_or_default();
        let of_methods = cfgs_of_methods(&inventory.sources[mock.file], &mock.span);
        for feature in features_in(&[around, mock.cfgs.clone(), of_methods].concat()) {
            if package.features.contains_key(&feature)
                && !package.features.get("default").is_some_and(|all| all.contains(&feature))
            {
                self.add("features", feature);
            }
        }
    }

    pub fn add_fake(
        &mut self,
        inventory: &Inventory,
        id: MockId,
        described: &Described,
        traits: &[Implemented],
        kept: &[&FakedMethod],
    ) -> Result<(), (MockId, String)> {
        self.add_host(inventory, id, &described.host);
        self.missing.extend(
            described
                .missing
                .iter()
                .filter(|package| !self.missing.contains(package))
                .cloned()
                .collect::<Vec<_>>(),
        );
        let entry = |path: &String| {
            SettingPath {
                path: path.clone(),
                test: described.test.clone().filter(|_| path.starts_with("crate::")),
            }
            .entry()
        };
        // The settings are the library's. A binary fakes all its own traits, and takes the patterns.
        let is_of_binary = |path: &String| {
            matches!(described.host, Host::Binary(_)) && path.starts_with("crate::")
        };
        match &described.request {
            Request::Trait(path) if is_of_binary(path) => self.add("strict", "crate::*".into()),
            Request::Trait(path) => {
                if described.test.is_none() {
                    self.add("traits", path.clone());
                }
                self.add("strict", entry(path));
            }
            Request::Combined { name, traits } => {
                let known = self.combined.entry(name.clone()).or_insert_with(|| traits.clone());
                if known != traits || described.test.is_some() || traits.iter().any(is_of_binary) {
                    return Err((
                        id,
                        format!(
                            "the package's settings cannot hold a combined fake `{name}` of its traits"
                        ),
                    ));
                }
                self.add("strict", name.clone());
            }
            Request::Struct(path) => ["structs", "strict", "never-real"]
                .into_iter()
                .for_each(|key| self.add(key, entry(path))),
            Request::Functions(module) => {
                ["functions", "strict", "never-real"]
                    .into_iter()
                    .for_each(|key| self.add(key, format!("{}::*", entry(module))));
            }
        }
        for implemented in traits.iter().filter(|implemented| !implemented.consts.is_empty()) {
            let owner = described
                .description
                .traits
                .iter()
                .find(|path| path.ends_with(&format!("::{}", implemented.name)));
            self.consts.extend(owner.map(|owner| (entry(owner), implemented.consts.clone())));
        }
        for method in kept {
            self.kept.entry(entry(&method.owner)).or_default().insert(method.name.clone());
        }
        Ok(())
    }

    /// The text of the manifest with these settings, and with the dependencies that are missing.
    pub fn added_to(&self, manifest: &str, member: &Member) -> Result<String, Error> {
        let mut editor = SettingsEditor::new(manifest)?;
        if self.is_first_use {
            if self.hosts.contains(&Host::Tests) {
                editor.set(&[], "out", "tests/fakes".into())?;
            }
            // Only what was mocked is faked.
            editor.set(&[], "traits", toml_edit::Array::new().into())?;
        }
        for key in ["traits", "structs", "functions", "strict", "never-real", "features"] {
            editor.extend_list(&[], key, self.lists.get(key).into_iter().flatten())?;
        }
        for (name, traits) in &self.combined {
            editor.extend_list(&["combined"], name, traits)?;
        }
        for (path, methods) in &self.kept {
            editor.extend_list(&["trait", path], "keep", methods)?;
        }
        for (path, consts) in &self.consts {
            editor.set(
                &["trait", path],
                "consts",
                toml_edit::InlineTable::from_iter(consts).into(),
            )?;
        }
        self.missing.iter().try_fold(editor.finish(), |text, package| {
            crate::setup::with_locked(&text, member, package)
        })
    }
}
