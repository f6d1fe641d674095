//! One package of a workspace, and what the command can do with it.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{Cargo, Change, Features, Report, Verification};
use crate::extract::{
    DependencyKind, FeatureChoice, Package, Project, Target, TargetKind, Workspace,
};
use crate::output::Folder;
use crate::pipeline::Pipeline;
use crate::settings::{Layer, Settings, require_features};
use crate::test_traits::{TestTraits, settings_of_library};
use crate::{Error, disk, pipeline};

/// A package with its settings.
pub struct Member {
    pub(super) cargo: Cargo,
    pub(super) workspace: Rc<Workspace>,
    pub(super) package: Package,
    features: Features,
    settings: Settings,
    pub(super) folder: Folder,
    crate_root: PathBuf,
    /// Once it has been read, the inherited paths and types that it does not have.
    unknown: RefCell<Option<BTreeMap<String, Error>>>,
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

    /// Whether the build script has this package as a dependency.
    pub fn builds_with(&self, package: &str) -> bool {
        let mut dependencies = self.package.dependencies.iter();
        dependencies.any(|it| it.name == package && it.kind == Some(DependencyKind::Build))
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

    /// Plans the fakes, and stops there.
    pub fn list(&self) -> Result<Report, Error> {
        let mut report = self.read(|pipeline| pipeline.list())?;
        report.append(self.with_tests(|tests| tests.list(&self.folder)));
        Ok(report)
    }

    /// As [`Self::list`], but a trait that lacks a dependency is a skip even if it is named exactly.
    pub fn list_before_init(&self) -> Result<Report, Error> {
        let settings = Settings {
            awaits_dependencies: true,
            ..settings_of_library(&self.package, &self.settings)
        };
        let mut report = pipeline::run(&mut self.open()?, &settings, |pipeline| pipeline.list())?;
        report.append(self.with_tests(|tests| tests.list(&self.folder)));
        Ok(report)
    }

    /// A type's formatter distances and its dummy's recipe.
    pub fn explain(&self, ty: &str) -> Result<String, Error> {
        self.read(|pipeline| pipeline.explain(ty))
    }

    /// Generates the fakes. With nothing to fake there are no files, unless a module `is_declared`.
    pub fn generate(
        &self,
        verification: Verification,
        is_declared: impl Fn() -> bool,
    ) -> Result<Update, Error> {
        let (changes, report) = self.read(|pipeline| {
            let (of_tests, on_tests) =
                self.with_tests(|tests| tests.generate(&self.folder, verification));
            let (changes, mut report) =
                pipeline.compare(&self.folder, &of_tests, verification, is_declared)?;
            report.append(on_tests);
            Ok((changes, report))
        })?;
        Ok(Update { changes, report })
    }

    /// The changes that remove its checked-in fakes.
    pub fn without_fakes(&self) -> Result<Update, Error> {
        Ok(Update { changes: self.folder.compare(&[])?, report: Report::empty() })
    }

    /// Makes the changes.
    pub fn write(&self, update: &Update) -> Result<(), Error> {
        self.folder.apply(&update.changes)
    }

    /// The inherited paths and types that it does not have, each with the error that says so.
    pub(super) fn unknown_settings(&self) -> Result<BTreeMap<String, Error>, Error> {
        let known = self.unknown.borrow().clone();
        match known {
            Some(unknown) => Ok(unknown),
            None if self.settings.shared.is_empty() => Ok(BTreeMap::new()),
            None => self.read(|pipeline| Ok(pipeline.unknown.clone())),
        }
    }

    fn feature_choice(&self) -> FeatureChoice {
        let (base, sets) = (self.features.clone(), self.settings.feature_sets.clone());
        FeatureChoice { base, sets, of_workspace: Vec::new() }
    }

    fn with_tests<T>(&self, work: impl FnOnce(&TestTraits) -> T) -> T {
        let Self { cargo, workspace, package, settings, .. } = self;
        let open = &|test: &Target| {
            let package = Package { chosen_test: Some(test.clone()), ..package.clone() };
            Project::open(cargo, workspace, &package, &self.feature_choice())
        };
        work(&TestTraits { package, settings, open })
    }

    fn open(&self) -> Result<Project, Error> {
        let Self { cargo, workspace, package, folder, .. } = self;
        let features = self.feature_choice();
        let read = |mut project| pipeline::view_from(folder, &mut project).map(|()| project);
        Project::open(cargo, workspace, package, &features).and_then(read).or_else(|error| {
            let unified = Project::open_unified(cargo, workspace, package, &features);
            unified.and_then(|project| read(project).ok()).ok_or(error)
        })
    }

    fn read<T>(&self, work: impl FnOnce(&Pipeline) -> Result<T, Error>) -> Result<T, Error> {
        pipeline::run(
            &mut self.open()?,
            &settings_of_library(&self.package, &self.settings),
            |pipeline| {
                self.unknown.replace(Some(pipeline.unknown.clone()));
                work(pipeline)
            },
        )
    }
}
