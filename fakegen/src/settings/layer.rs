//! Settings as one place states them, and how the workspace, the package and `Builder` combine.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::{Provided, Settings, TraitSettings, table};
use crate::extract::{Package, Workspace};
use crate::{Error, disk};

/// What is `None` is left to the layer below.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Layer {
    pub out: Option<PathBuf>,
    pub traits: Option<Vec<String>>,
    pub skip: Option<Vec<String>>,
    pub features: Option<Vec<String>>,
    pub types: Option<Vec<String>>,
    pub cancellation_tokens: Option<Vec<String>>,
    pub templates: Option<PathBuf>,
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
}

impl Layer {
    /// `[package.metadata.fakegen]` over `[workspace.metadata.fakegen]`.
    pub fn of_manifests(workspace: &Workspace, package: &Package) -> Result<Self, Error> {
        let root_manifest = workspace.root.join("Cargo.toml");
        let mut inherited = table::read(&workspace.metadata, "workspace", &root_manifest)?;
        inherited.templates = inherited.templates.map(|folder| workspace.root.join(folder));
        if workspace.members.len() > 1 {
            inherited.shared = inherited.paths();
            if let Some(features) = &mut inherited.features {
                features.retain(|feature| package.has_feature(feature));
            }
        }
        Ok(table::read(&package.metadata, "package", &package.manifest_path)?.over(inherited))
    }

    fn paths(&self) -> BTreeSet<String> {
        let lists = [&self.traits, &self.skip, &self.types, &self.cancellation_tokens];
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
            merged.provided = own.provided.or(merged.provided);
        }
        Self {
            out: self.out.or(below.out),
            traits: self.traits.or(below.traits),
            skip: self.skip.or(below.skip),
            features: self.features.or(below.features),
            types: self.types.or(below.types),
            cancellation_tokens: self.cancellation_tokens.or(below.cancellation_tokens),
            templates: self.templates.or(below.templates),
            per_trait,
            shared,
        }
    }

    /// Fills in the defaults. Paths, types and expressions are for the plan to check.
    pub fn settle(self, package: &Package) -> Result<Settings, Error> {
        let per_trait = self.per_trait.into_iter().map(|(path, layer)| {
            let TraitLayer { name, types, consts, provided } = layer;
            (path, TraitSettings { name, types, consts, provided: provided.unwrap_or_default() })
        });
        let settings = Settings {
            out: self.out.unwrap_or_else(|| default_out(package)),
            traits: self.traits.unwrap_or_else(|| vec!["crate::*".to_owned()]),
            skip: self.skip.unwrap_or_default(),
            features: self.features.unwrap_or_default(),
            types: self.types.unwrap_or_default(),
            cancellation_tokens: self.cancellation_tokens.unwrap_or_default(),
            templates: self.templates.map(|folder| disk::normalize(&package.root().join(folder))),
            per_trait: per_trait.collect(),
            shared: self.shared,
        };
        if let Some(folder) = settings.templates.as_ref().filter(|folder| !folder.is_dir()) {
            return Err(Error::new(format!("`templates` names no folder: `{}`", folder.display()))
                .help("create it, or remove the setting to use the built-in templates"));
        }
        Ok(settings)
    }
}

/// `src/fakes`, or the like for a crate whose root is not in `src`.
fn default_out(package: &Package) -> PathBuf {
    let folder = package.main_target().ok().and_then(|target| target.src_path.parent());
    let relative = folder.and_then(|folder| folder.strip_prefix(package.root()).ok());
    // A file directly in `src/bin` has its modules beside it, where Cargo looks for more binaries.
    relative.filter(|it| !it.ends_with("bin")).unwrap_or("src".as_ref()).join("fakes")
}
