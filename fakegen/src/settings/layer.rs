//! Settings as one place states them, and how the workspace, the package and `Builder` combine.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::{Provided, Settings, TraitSettings, UnusedRules, out, table, unknown_feature};
use crate::extract::{Package, Workspace};
use crate::{Error, disk};

/// What is `None` is left to the layer below.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Layer {
    pub out: Option<PathBuf>,
    pub traits: Option<Vec<String>>,
    pub skip: Option<Vec<String>>,
    pub structs: Option<Vec<String>>,
    pub functions: Option<Vec<String>>,
    pub features: Option<Vec<String>>,
    pub feature_sets: Option<Vec<Vec<String>>>,
    pub types: Option<Vec<String>>,
    pub cancellation_tokens: Option<Vec<String>>,
    pub templates: Option<PathBuf>,
    pub unused_rules: Option<UnusedRules>,
    pub strict: Option<Vec<String>>,
    pub never_real: Option<Vec<String>>,
    pub everywhere: Option<Vec<String>>,
    pub accepted_faults: Option<Vec<String>>,
    pub combined: Option<BTreeMap<String, Vec<String>>>,
    pub per_trait: BTreeMap<String, TraitLayer>,
    /// See [`Settings::shared`].
    pub shared: BTreeSet<String>,
}

#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct TraitLayer {
    pub name: Option<String>,
    pub types: BTreeMap<String, String>,
    pub consts: BTreeMap<String, String>,
    pub provided: Option<Provided>,
    pub keep: Option<Vec<String>>,
}

impl Layer {
    /// `[package.metadata.fakegen]` over `[workspace.metadata.fakegen]`.
    pub fn of_manifests(workspace: &Workspace, package: &Package) -> Result<Self, Error> {
        let root_manifest = workspace.root.join("Cargo.toml");
        let mut inherited = table::read(&workspace.metadata, "workspace", &root_manifest)?;
        inherited.templates = inherited.templates.map(|folder| workspace.root.join(folder));
        if workspace.members.len() > 1 {
            inherited.shared = inherited.paths();
            let members = Vec::from_iter(&workspace.members);
            let sets = inherited.feature_sets.iter_mut().flatten();
            for features in inherited.features.iter_mut().chain(sets) {
                let is_typo = |it: &&String| members.iter().all(|member| !member.has_feature(it));
                if let Some(typo) = features.iter().find(is_typo) {
                    return Err(unknown_feature(typo, &members));
                }
                features.retain(|feature| package.has_feature(feature));
            }
            // The sets are about other members.
            inherited.feature_sets.take_if(|sets| sets.iter().all(Vec::is_empty));
        }
        let stated = table::read(&package.metadata, "package", &package.manifest_path)?;
        let stated = stated.over(inherited);
        Ok(if package.chosen_binary.is_some() { stated.for_binary() } else { stated })
    }

    /// The settings are written for the library. Another crate of the package takes those entries
    /// that mean something in it, and has its own traits faked in a folder of its own.
    fn for_binary(mut self) -> Self {
        self.traits.iter_mut().for_each(|traits| traits.push("crate::*".to_owned()));
        Self { shared: self.paths(), out: None, combined: None, ..self }
    }

    fn paths(&self) -> BTreeSet<String> {
        let lists = [
            &self.traits,
            &self.skip,
            &self.structs,
            &self.functions,
            &self.types,
            &self.cancellation_tokens,
            &self.strict,
            &self.never_real,
        ];
        lists.into_iter().flatten().flatten().chain(self.per_trait.keys()).cloned().collect()
    }

    pub fn over(self, below: Self) -> Self {
        let shared = &below.shared - &self.paths();
        let mut per_trait = below.per_trait;
        for (path, own) in self.per_trait {
            let merged = per_trait.entry(path).or_default();
            merged.name = own.name.or(merged.name.take());
            merged.types.extend(own.types);
            merged.consts.extend(own.consts);
            merged.keep = own.keep.or(merged.keep.take());
            merged.provided = own.provided.or(merged.provided);
        }
        Self {
            out: self.out.or(below.out),
            traits: self.traits.or(below.traits),
            skip: self.skip.or(below.skip),
            structs: self.structs.or(below.structs),
            functions: self.functions.or(below.functions),
            features: self.features.or(below.features),
            feature_sets: self.feature_sets.or(below.feature_sets),
            types: self.types.or(below.types),
            cancellation_tokens: self.cancellation_tokens.or(below.cancellation_tokens),
            templates: self.templates.or(below.templates),
            unused_rules: self.unused_rules.or(below.unused_rules),
            strict: self.strict.or(below.strict),
            never_real: self.never_real.or(below.never_real),
            everywhere: self.everywhere.or(below.everywhere),
            accepted_faults: self.accepted_faults.or(below.accepted_faults),
            combined: self.combined.or(below.combined),
            per_trait,
            shared,
        }
    }

    /// Fills in the defaults. Paths, types and expressions are for the plan to check.
    pub fn settle(self, package: &Package) -> Result<Settings, Error> {
        let per_trait = self.per_trait.into_iter().map(|(path, layer)| {
            let TraitLayer { name, types, consts, provided, keep } = layer;
            let (provided, keep) = (provided.unwrap_or_default(), keep.unwrap_or_default());
            (path, TraitSettings { name, types, consts, provided, keep })
        });
        let settings = Settings {
            out: self.out.unwrap_or_else(|| out::default(package)),
            traits: self.traits.unwrap_or_else(|| vec!["crate::*".to_owned()]),
            skip: self.skip.unwrap_or_default(),
            structs: self.structs.unwrap_or_default(),
            functions: self.functions.unwrap_or_default(),
            features: self.features.unwrap_or_default(),
            feature_sets: self.feature_sets.unwrap_or_default(),
            types: self.types.unwrap_or_default(),
            cancellation_tokens: self.cancellation_tokens.unwrap_or_default(),
            templates: self.templates.map(|folder| disk::normalize(&package.root().join(folder))),
            unused_rules: self.unused_rules.unwrap_or_default(),
            strict: self.strict.unwrap_or_default(),
            never_real: self.never_real.unwrap_or_default(),
            everywhere: self.everywhere.unwrap_or_default(),
            accepted_faults: self.accepted_faults.unwrap_or_default(),
            combined: self.combined.unwrap_or_default(),
            per_trait: per_trait.collect(),
            shared: self.shared,
            awaits_dependencies: false,
            awaits_doubles: false,
        };
        if let Some(folder) = settings.templates.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Error::new(format!("`templates` names no folder: `{}`", folder.display()))
                .help("create it, or remove the setting to use the built-in templates"));
        }
        Ok(settings)
    }
}
