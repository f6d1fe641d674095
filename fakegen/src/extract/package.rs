//! A package with its targets and dependencies, as `cargo metadata` describes them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

use crate::Error;

#[derive(Clone, Deserialize)]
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
    /// The binary whose traits are wanted, rather than those of the library or the main binary.
    #[serde(skip)]
    pub chosen_binary: Option<String>,
    /// The test, benchmark or example whose traits are wanted instead.
    #[serde(skip)]
    pub chosen_test: Option<Target>,
    pub edition: String,
    pub authors: Vec<String>,
    pub description: Option<String>,
    pub homepage: Option<String>,
    pub repository: Option<String>,
    pub license: Option<String>,
    pub license_file: Option<String>,
    pub readme: Option<String>,
    pub rust_version: Option<String>,
}

#[derive(Clone, Deserialize)]
pub(crate) struct Target {
    pub name: String,
    pub kind: Vec<TargetKind>,
    pub src_path: PathBuf,
    pub edition: String,
    #[serde(default, rename = "required-features")]
    pub required_features: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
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
#[derive(Clone, Hash, Deserialize)]
pub(crate) struct Dependency {
    pub name: String,
    pub rename: Option<String>,
    /// Absent for a normal one.
    pub kind: Option<DependencyKind>,
    pub path: Option<PathBuf>,
    pub optional: bool,
    /// The versions that it accepts, such as `^1.40`.
    pub req: String,
    /// The key of its `[target]` table, if it is in one.
    pub target: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DependencyKind {
    Dev,
    Build,
}

impl Package {
    pub fn root(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(Path::new(""))
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|it| it.is(TargetKind::Lib) || it.is(TargetKind::ProcMacro))
    }

    /// The crate whose traits are read: the chosen one, or the library, or else the main binary.
    pub fn main_target(&self) -> Result<&Target, Error> {
        let binaries = || self.targets.iter().filter(|target| target.is(TargetKind::Bin));
        let chosen = binaries().find(|it| Some(&it.name) == self.chosen_binary.as_ref());
        let preferred = self.default_run.as_ref().unwrap_or(&self.name);
        let binary = binaries().find(|it| it.name == *preferred).or_else(|| binaries().next());
        self.chosen_test.as_ref().or(chosen).or(self.library()).or(binary).ok_or_else(|| {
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

    /// Whether `feature` does nothing but give the build script the generator.
    pub fn is_script_switch(&self, feature: &str) -> bool {
        let is_generator = |key: &str| {
            let mut named = self.dependencies.iter().filter(|dependency| dependency.key() == key);
            named.any(|it| it.name == "fakegen" && it.kind == Some(DependencyKind::Build))
        };
        let entries = self.features.get(feature).map(Vec::as_slice);
        matches!(entries, Some([entry]) if entry.strip_prefix("dep:").is_some_and(is_generator))
    }

    /// What `--package` takes for it. Its id is never ambiguous, but holds its folder's name, in
    /// which Cargo would take `[old]` for a pattern.
    pub fn spec(&self) -> String {
        match self.id.contains(['*', '?', '[', ']']) {
            true => format!("{}@{}", self.name, self.version),
            false => self.id.clone(),
        }
    }

    /// What Cargo tells the compiler of the manifest, for a crate's `env!` calls and its macros.
    pub(super) fn variables(&self) -> impl Iterator<Item = (&'static str, String)> {
        let release = self.version.split('+').next().unwrap_or_default();
        let (numbers, pre) = release.split_once('-').unwrap_or((release, ""));
        let number = |index| numbers.split('.').nth(index).unwrap_or_default().into();
        let text = |field: &Option<String>| field.clone().unwrap_or_default();
        let variables = [
            ("CARGO_MANIFEST_DIR", self.root().display().to_string()),
            ("CARGO_MANIFEST_PATH", self.manifest_path.display().to_string()),
            ("CARGO_PKG_NAME", self.name.clone()),
            ("CARGO_PKG_VERSION", self.version.clone()),
            ("CARGO_PKG_VERSION_MAJOR", number(0)),
            ("CARGO_PKG_VERSION_MINOR", number(1)),
            ("CARGO_PKG_VERSION_PATCH", number(2)),
            ("CARGO_PKG_VERSION_PRE", pre.into()),
            ("CARGO_PKG_AUTHORS", self.authors.join(":")),
            ("CARGO_PKG_DESCRIPTION", text(&self.description)),
            ("CARGO_PKG_HOMEPAGE", text(&self.homepage)),
            ("CARGO_PKG_REPOSITORY", text(&self.repository)),
            ("CARGO_PKG_LICENSE", text(&self.license)),
            ("CARGO_PKG_LICENSE_FILE", text(&self.license_file)),
            ("CARGO_PKG_README", text(&self.readme)),
            ("CARGO_PKG_RUST_VERSION", text(&self.rust_version)),
        ];
        variables.into_iter()
    }

    /// Whether the command wrote it, for another package's setting `everywhere`.
    pub fn is_crate_of_doubles(&self) -> bool {
        self.metadata.get("fakegen-doubles").is_some()
    }

    pub fn is_proc_macro(&self) -> bool {
        self.library().is_some_and(|library| library.is(TargetKind::ProcMacro))
    }
}

impl Target {
    pub fn is_before_edition_2024(&self) -> bool {
        &*self.edition < "2024"
    }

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
