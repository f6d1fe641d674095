//! One package of a workspace, and what the command knows of it before reading its code.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Cargo, Entries, Features};
use crate::extract::{DependencyKind, Package, TargetKind, Workspace};
use crate::output::Folder;
use crate::settings::{Layer, Settings, require_features};
use crate::{Error, disk};

/// A package with its settings.
pub struct Member {
    pub(super) cargo: Cargo,
    pub(super) workspace: Rc<Workspace>,
    pub(super) package: Package,
    pub(super) features: Features,
    pub(super) settings: Settings,
    pub(super) folder: Folder,
    crate_root: PathBuf,
    /// Once it has been read, the inherited paths and types that it does not have.
    pub(super) unknown: RefCell<Option<BTreeMap<String, Error>>>,
}

impl Member {
    pub(super) fn new(
        cargo: &Cargo,
        workspace: &Rc<Workspace>,
        package: &Package,
        mut features: Features,
    ) -> Result<Self, Error> {
        let settings = Layer::of_manifests(workspace, package)?.settle(package)?;
        require_features(package, &settings)?;
        features.named.extend_from_slice(&settings.features);
        Ok(Self {
            folder: Folder::new(workspace, package, &settings.out)?,
            crate_root: package.main_target()?.src_path.clone(),
            cargo: cargo.clone(),
            workspace: Rc::clone(workspace),
            package: package.clone(),
            features,
            settings,
            unknown: RefCell::default(),
        })
    }

    /// The same package, after its manifest has been edited.
    pub fn reloaded(&self) -> Result<Self, Error> {
        let workspace = Rc::new(Workspace::load(&self.cargo, Some(self.manifest()))?);
        let chosen_binary = self.package.chosen_binary.clone();
        let package = Package { chosen_binary, ..workspace.member_at(self.manifest())?.clone() };
        Self::new(&self.cargo, &workspace, &package, self.features.clone())
    }

    /// The same package in a copy of its workspace, which this Cargo builds.
    pub fn copied_to(&self, manifest: &Path, cargo: &Cargo) -> Result<Self, Error> {
        let workspace = Rc::new(Workspace::load(cargo, Some(manifest))?);
        let package = Package {
            chosen_binary: self.package.chosen_binary.clone(),
            ..workspace.member_at(manifest)?.clone()
        };
        Self::new(cargo, &workspace, &package, self.features.clone())
    }

    /// The same package as its manifest is now, to be read for one of its binaries.
    pub fn for_binary(&self, name: &str) -> Result<Self, Error> {
        let Self { cargo, workspace, package, .. } = self.reloaded()?;
        Self::new(
            &cargo,
            &workspace,
            &Package { chosen_binary: Some(name.to_owned()), ..package },
            self.features.clone(),
        )
    }

    /// The package's name.
    pub fn name(&self) -> &str {
        &self.package.name
    }

    /// Whether it has this feature.
    pub fn has_feature(&self, feature: &str) -> bool {
        self.package.has_feature(feature)
    }

    /// Adds the generator's dependencies to the lock file, at versions that this toolchain builds.
    pub fn lock_generator(&self) -> Result<(), Error> {
        self.cargo.lock_generator(&self.package, &self.lock_file())
    }

    /// Its build script, if it has one.
    pub fn build_script(&self) -> Option<&Path> {
        let script = self.package.targets.iter().find(|target| target.is(TargetKind::CustomBuild));
        script.map(|script| script.src_path.as_path())
    }

    /// Whether it has a library.
    pub fn has_library(&self) -> bool {
        self.package.library().is_some()
    }

    /// Its workspace's `Cargo.lock`.
    pub fn lock_file(&self) -> PathBuf {
        self.cargo.lock_file(&self.workspace)
    }

    /// The entries of its setting `everywhere`.
    pub fn everywhere(&self) -> &[String] {
        &self.settings.everywhere
    }

    /// The settings that say what is faked, with what it inherits.
    pub fn entries(&self) -> Entries {
        let Settings { traits, structs, functions, skip, .. } = self.settings.clone();
        Entries { traits, structs, functions, skip }
    }

    /// The edition of its crate.
    pub fn edition(&self) -> &str {
        self.package.main_target().map_or(&self.package.edition, |target| &target.edition)
    }

    /// The entries of its setting `accepted-faults`.
    pub fn accepted_faults(&self) -> &[String] {
        &self.settings.accepted_faults
    }

    /// Its `rust-version`.
    pub fn rust_version(&self) -> Option<&str> {
        self.package.rust_version.as_deref()
    }

    /// Its `Cargo.toml`.
    pub fn manifest(&self) -> &Path {
        &self.package.manifest_path
    }

    /// The folder of its workspace.
    pub fn workspace_root(&self) -> &Path {
        &self.workspace.root
    }

    /// Its `lib.rs` or `main.rs`.
    pub fn crate_root(&self) -> &Path {
        &self.crate_root
    }

    /// The folder of its checked-in fakes.
    pub fn out(&self) -> &Path {
        self.folder.path()
    }

    /// Whether the fakes are a module of its own crate, rather than of its tests.
    pub fn is_inside(&self) -> bool {
        self.folder.is_inside()
    }

    /// Whether the manifest names this package as a dependency of any kind.
    pub fn depends_on(&self, package: &str) -> bool {
        self.package.dependencies.iter().any(|dependency| dependency.name == package)
    }

    /// Whether this package is in its `[dependencies]`, even as an optional one.
    pub fn links_with(&self, package: &str) -> bool {
        self.package.dependencies.iter().any(|it| it.name == package && it.kind.is_none())
    }

    /// Whether the build script has this package as a dependency.
    pub fn builds_with(&self, package: &str) -> bool {
        let mut dependencies = self.package.dependencies.iter();
        dependencies.any(|it| it.name == package && it.kind == Some(DependencyKind::Build))
    }

    /// Whether its build script has the generator behind a feature, as `init --build-script` has it.
    pub fn has_script_for_tests(&self) -> bool {
        self.package.features.keys().any(|feature| self.package.is_script_switch(feature))
    }

    /// Whether anything of its own shows that it has taken up fakegen: the runtime among its
    /// dependencies, settings in its manifest, or checked-in fakes.
    pub fn has_adopted_fakegen(&self) -> bool {
        self.depends_on("fakegen-runtime")
            || self.package.metadata.get("fakegen").is_some()
            || self.folder.has_fakes()
    }

    /// Whether it inherits settings from `[workspace.metadata.fakegen]`.
    pub fn inherits_settings(&self) -> bool {
        self.workspace.metadata.get("fakegen").is_some()
    }

    /// The source files that could declare the fakes' module.
    pub fn neighbours(&self) -> Vec<PathBuf> {
        let folder = if self.is_inside() { self.crate_root.parent() } else { self.out().parent() };
        let mut files = disk::sources_under(folder.unwrap_or(self.out()));
        files.push(self.crate_root.clone());
        files.retain(|file| !file.starts_with(self.out()));
        files
    }
}
