//! One package of a workspace, and what the command can do with it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Cargo, Change, Features, Report};
use crate::extract::{DependencyKind, Package, Project, Workspace};
use crate::output::Folder;
use crate::settings::{Layer, Settings, require_features};
use crate::{Error, disk, pipeline};

/// A package with its settings.
pub struct Member {
    cargo: Cargo,
    workspace: Rc<Workspace>,
    package: Package,
    features: Features,
    settings: Settings,
    folder: Folder,
    crate_root: PathBuf,
}

/// Fakes that have been generated and not yet written.
pub struct Update {
    /// Empty if the checked-in fakes are fresh.
    pub changes: Vec<Change>,
    /// What was faked and what was not.
    pub report: Report,
}

impl Member {
    pub(super) fn new(
        cargo: &Cargo,
        workspace: &Rc<Workspace>,
        package: &Package,
        mut features: Features,
    ) -> Result<Self, Error> {
        let settings = Layer::of_manifests(workspace, package)?.settle(package)?;
        require_features(package, &settings.features)?;
        features.named.extend_from_slice(&settings.features);
        Ok(Self {
            folder: Folder::new(workspace, package, &settings.out)?,
            crate_root: package.main_target()?.src_path.clone(),
            cargo: cargo.clone(),
            workspace: Rc::clone(workspace),
            package: package.clone(),
            features,
            settings,
        })
    }

    /// The package's name.
    pub fn name(&self) -> &str {
        &self.package.name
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

    /// Whether the build script has this package as a dependency.
    pub fn builds_with(&self, package: &str) -> bool {
        let mut dependencies = self.package.dependencies.iter();
        dependencies.any(|it| it.name == package && it.kind == Some(DependencyKind::Build))
    }

    /// The source files that could declare the fakes' module.
    pub fn neighbours(&self) -> Vec<PathBuf> {
        let folder = if self.is_inside() { self.crate_root.parent() } else { self.out().parent() };
        let mut files = disk::sources_under(folder.unwrap_or(self.out()));
        files.push(self.crate_root.clone());
        files.retain(|file| !file.starts_with(self.out()));
        files
    }

    /// Plans the fakes, and stops there.
    pub fn list(&self) -> Result<Report, Error> {
        Ok(Report::of(&pipeline::plan(&self.open()?, &self.settings)?))
    }

    /// A type's formatter distances and its dummy's recipe.
    pub fn explain(&self, ty: &str) -> Result<String, Error> {
        pipeline::explain(&self.open()?, &self.settings, ty)
    }

    /// Generates the fakes. With nothing to fake there are no files, unless a module `is_declared`.
    pub fn generate(&self, is_declared: impl FnOnce() -> bool) -> Result<Update, Error> {
        let (changes, report) =
            pipeline::compare(&self.folder, &self.open()?, &self.settings, is_declared)?;
        Ok(Update { changes, report })
    }

    /// Makes the changes.
    pub fn write(&self, update: &Update) -> Result<(), Error> {
        self.folder.apply(&update.changes)
    }

    fn open(&self) -> Result<Project, Error> {
        let features = self.features.clone();
        let mut project = Project::open(&self.cargo, &self.workspace, &self.package, features)?;
        pipeline::view_from(&self.folder, &mut project)?;
        Ok(project)
    }
}
