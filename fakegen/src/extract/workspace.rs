//! A workspace and its packages, as `cargo metadata` describes them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::Cargo;
use crate::{Error, disk};

#[derive(Deserialize)]
pub(crate) struct Workspace {
    #[serde(rename = "packages")]
    pub members: Vec<Package>,
    /// The ids of the packages that a command with no `-p` means.
    #[serde(rename = "workspace_default_members")]
    pub default_members: Vec<String>,
    #[serde(rename = "workspace_root")]
    pub root: PathBuf,
    pub target_directory: PathBuf,
    /// `[workspace.metadata]`.
    #[serde(default)]
    pub metadata: Value,
}

#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Package {
    pub id: String,
    pub name: String,
    pub version: String,
    /// Absent for a package that is read from a path, and so can change.
    pub source: Option<String>,
    pub manifest_path: PathBuf,
    pub targets: Vec<Target>,
    pub dependencies: Vec<Dependency>,
    pub features: BTreeMap<String, Vec<String>>,
    /// `[package.metadata]`.
    #[serde(default)]
    pub metadata: Value,
    pub default_run: Option<String>,
    pub authors: Vec<String>,
    pub description: Option<String>,
    pub homepage: Option<String>,
    pub repository: Option<String>,
    pub license: Option<String>,
    pub license_file: Option<String>,
    pub readme: Option<String>,
    pub rust_version: Option<String>,
}

#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Target {
    pub name: String,
    pub kind: Vec<TargetKind>,
    pub src_path: PathBuf,
    pub edition: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TargetKind {
    Bin,
    Test,
    Example,
    Bench,
    CustomBuild,
    ProcMacro,
    /// `lib`, `rlib`, `cdylib` and so on.
    #[serde(other)]
    Lib,
}

/// A dependency as the manifest declares it.
#[derive(Clone, Hash, Deserialize, Serialize)]
pub(crate) struct Dependency {
    pub name: String,
    pub rename: Option<String>,
    /// Absent for a normal one.
    pub kind: Option<DependencyKind>,
    pub req: String,
    pub source: Option<String>,
    pub registry: Option<String>,
    pub path: Option<PathBuf>,
    pub target: Option<String>,
    pub optional: bool,
    pub uses_default_features: bool,
    pub features: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Hash, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DependencyKind {
    Dev,
    Build,
}

impl Workspace {
    /// Reads the workspace around `manifest`, or around the current folder. Resolves nothing.
    pub fn load(cargo: &Cargo, manifest: Option<&Path>) -> Result<Self, Error> {
        parse(&cargo.metadata(cargo.command("metadata", manifest).arg("--no-deps"))?)
    }

    /// The member that `manifest` describes.
    pub fn member_at(&self, manifest: &Path) -> Result<&Package, Error> {
        let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| disk::normalize(path));
        let wanted = real(manifest);
        let member = self.members.iter().find(|member| real(&member.manifest_path) == wanted);
        member.ok_or_else(|| Error::new(format!("`{}` has no package", manifest.display())))
    }
}

pub(super) fn parse<T: DeserializeOwned>(metadata: &str) -> Result<T, Error> {
    serde_json::from_str(metadata).map_err(|error| {
        Error::new(format!("could not understand the output of `cargo metadata`: {error}"))
            .help("fakegen needs Rust 1.85 or later")
    })
}

impl Package {
    pub fn root(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(Path::new(""))
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|it| it.is(TargetKind::Lib) || it.is(TargetKind::ProcMacro))
    }

    /// The crate whose traits are read: the library, or else the main binary.
    pub fn main_target(&self) -> Result<&Target, Error> {
        let binaries = || self.targets.iter().filter(|target| target.is(TargetKind::Bin));
        let preferred = self.default_run.as_ref().unwrap_or(&self.name);
        let binary = binaries().find(|it| it.name == *preferred).or_else(|| binaries().next());
        self.library().or(binary).ok_or_else(|| {
            Error::new(format!("`{}` has neither a library nor a binary", self.name))
                .help("add an empty `src/lib.rs`")
        })
    }

    /// Whether `--features` may name this: one of its own, or `dependency/feature`.
    pub fn has_feature(&self, feature: &str) -> bool {
        match feature.split_once('/') {
            Some((key, _)) => {
                self.dependencies.iter().any(|it| it.key() == key.trim_end_matches('?'))
            }
            None => feature == "default" || self.features.contains_key(feature),
        }
    }

    pub fn is_proc_macro(&self) -> bool {
        self.library().is_some_and(|library| library.is(TargetKind::ProcMacro))
    }
}

impl Target {
    pub fn is(&self, kind: TargetKind) -> bool {
        self.kind.contains(&kind)
    }

    pub fn crate_name(&self) -> String {
        self.name.replace('-', "_")
    }
}

impl Dependency {
    /// Its key in the manifest.
    pub fn key(&self) -> &str {
        self.rename.as_ref().unwrap_or(&self.name)
    }
}
