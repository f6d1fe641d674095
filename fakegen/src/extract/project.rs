//! A package with its dependencies checked: the [`Source`] that the model reads.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::configuration::{Build, Configuration};
use super::graph::Graph;
use super::host::{Purpose, Reading};
use super::probe::Probe;
use super::sources::Sources;
use super::{Cargo, Features, Package, ScriptOutput, Workspace, dependency};
use super::{Document, PackageInfo, PackageKey, Source, Viewpoint};
use crate::{Error, disk};

pub(crate) struct Project {
    /// With the features that were asked for.
    pub(super) base: Rc<Configuration>,
    /// Those of the setting `feature-sets`.
    pub(super) feature_sets: Vec<Features>,
    pub(super) graph: Graph,
    /// The crate that compiles the fakes.
    pub(super) host: PackageKey,
    /// What the running build script tells the compiler, which Cargo does not know yet.
    pub(super) script: Option<ScriptOutput>,
    pub(super) cache: PathBuf,
    workspace_root: PathBuf,
    pub(super) packages: Vec<PackageInfo>,
    pub(super) viewpoint: Viewpoint,
    /// The folder of the checked-in fakes.
    pub(super) fakes: Option<PathBuf>,
    /// Whether that folder is a module of the host.
    pub(super) is_folder_inside: bool,
    pub(super) readings: Vec<Reading>,
    /// The packages whose JSON has been asked for.
    pub(super) read: RefCell<BTreeSet<PackageKey>>,
}

/// The features to read a package with.
#[derive(Clone, Default)]
pub(crate) struct FeatureChoice {
    pub base: Features,
    /// Each is read too, with the named features of `base` and no default ones.
    pub sets: Vec<Vec<String>>,
    /// Those that other members turn on, for when Cargo is not asked about the real workspace.
    pub of_workspace: Vec<String>,
}

impl Project {
    /// Opens a member of a workspace, seen from inside, sharing the user's target directory.
    pub fn open(
        cargo: &Cargo,
        workspace: &Workspace,
        package: &Package,
        features: &FeatureChoice,
    ) -> Result<Self, Error> {
        let build = Build::of(&cargo.for_one_target(), package, features.base.clone());
        let cache = workspace.target_directory.join("fakegen");
        Self::check(&build, features, workspace, package, cache)
    }

    /// `build` is of `package` or of a stand-in for it.
    pub(super) fn check(
        build: &Build,
        choice: &FeatureChoice,
        workspace: &Workspace,
        package: &Package,
        cache: PathBuf,
    ) -> Result<Self, Error> {
        let with = |more: &[String]| [&build.features.named, more].concat();
        let exactly = |set: &Vec<_>| Features { named: with(set), all: false, no_default: true };
        let feature_sets: Vec<_> = choice.sets.iter().map(exactly).collect();
        let base = build.check().or_else(|error| match feature_sets.first() {
            Some(set) => build.with_features(set.clone()).check(),
            None => Err(error),
        })?;
        // One graph has the dependencies of every set. Resolving compiles nothing, so features
        // that exclude each other do no harm.
        let named = with(&[choice.sets.concat(), choice.of_workspace.clone()].concat());
        let widest = build.with_features(Features { named, ..build.features });
        // A custom target is known only by the path of its JSON file.
        let platform = base.invocation.value("--target").unwrap_or(&base.toolchain.triple);
        let mut graph = Graph::load(&widest, platform)?;
        let host = graph.add_host(&build.package.id, package)?;

        let mut project = Self {
            packages: Vec::new(),
            viewpoint: Viewpoint {
                subject: host,
                inside: true,
                is_own_package: true,
                is_edition_2015: package.main_target().is_ok_and(|it| it.edition == "2015"),
                is_before_edition_2024: package
                    .main_target()
                    .is_ok_and(|it| it.is_before_edition_2024()),
                has_prelude: false,
                externs: BTreeMap::new(),
                async_trait: None,
                tokio: super::TokioDependency::all_of(package),
                everywhere: Vec::new(),
            },
            workspace_root: workspace.root.clone(),
            read: RefCell::default(),
            readings: Vec::new(),
            fakes: None,
            is_folder_inside: true,
            script: None,
            base,
            feature_sets,
            graph,
            host,
            cache,
        };
        project.drop_unused_dependencies();
        Ok(project)
    }

    /// One for each set of features that has been read.
    pub(super) fn configurations(&self) -> Vec<&Configuration> {
        let readings = self.readings.iter().filter(|it| it.purpose == Purpose::Features);
        let read = Vec::from_iter(readings.map(|reading| &*reading.configuration));
        if read.is_empty() { vec![&self.base] } else { read }
    }

    /// The graph also has optional dependencies that no reading turns on, which no fake may name.
    pub(super) fn drop_unused_dependencies(&mut self) {
        let describe = |(index, node): (usize, &super::graph::Node)| {
            let mut dependencies: BTreeMap<_, _> = self.graph.nameable(&node.normal).collect();
            if index == self.host.0 {
                let users = self.configurations();
                dependencies
                    .retain(|name, _| users.iter().any(|it| it.invocation.has_extern(name)));
            }
            PackageInfo {
                crate_name: node
                    .package
                    .main_target()
                    .map(|it| it.crate_name())
                    .unwrap_or_default(),
                version: node.package.version.clone(),
                is_before_edition_2024: node
                    .package
                    .main_target()
                    .is_ok_and(|it| it.is_before_edition_2024()),
                root: node.package.root().to_owned(),
                dependencies,
            }
        };
        self.packages = self.graph.nodes.iter().enumerate().map(describe).collect();
        self.view_from_inside();
    }

    /// Reads the package with what its running build script tells the compiler.
    pub fn set_script(&mut self, script: ScriptOutput) {
        self.script = Some(script);
    }

    /// Keeps the checked-in fakes in `folder` from being read as part of the crate.
    pub fn hide(&mut self, folder: &Path, is_inside: bool) {
        (self.fakes, self.is_folder_inside) = (Some(folder.to_owned()), is_inside);
    }

    /// Lets the fakes count on the prelude, unless one of the package's files turns it off. Not for
    /// the fakes of a build script, which does not run again for every such file.
    pub fn look_for_prelude(&mut self) {
        let package = &self.graph.node(self.host).package;
        let mut files = disk::sources_under(package.root());
        // A manifest may put these outside the package's folder.
        files.extend(package.targets.iter().map(|target| target.src_path.clone()));
        let mut texts = files.iter().filter_map(|file| disk::read(file).ok());
        let is_off = |it: String| it.contains("no_std") || it.contains("no_implicit_prelude");
        self.viewpoint.has_prelude = !texts.any(is_off);
    }

    /// Where we keep what we have learnt about packages.
    pub fn cache(&self) -> &Path {
        &self.cache
    }

    /// The package of the dependency graph that has this key.
    pub fn resolved(&self, key: PackageKey) -> &Package {
        &self.graph.node(key).package
    }

    /// Where rustdoc runs. For a member that is the workspace's root, as the paths in Cargo's own
    /// messages start there.
    pub(super) fn span_root(&self, key: PackageKey) -> &Path {
        let package = &self.graph.node(key).package;
        let is_member =
            package.source.is_none() && package.root().starts_with(&self.workspace_root);
        if is_member { &self.workspace_root } else { package.root() }
    }

    pub(super) fn sources(&self, key: PackageKey, has_debug: bool) -> Result<Sources, Error> {
        let package = &self.graph.node(key).package;
        let mut sources = Sources::new(self.span_root(key), &package.main_target()?.src_path);
        if !has_debug {
            sources.turn_off("debug_assertions", package.root());
        }
        Ok(sources)
    }
}

impl Source for Project {
    fn viewpoint(&self) -> &Viewpoint {
        &self.viewpoint
    }

    fn package(&self, key: PackageKey) -> &PackageInfo {
        &self.packages[key.0]
    }

    fn document(&self, key: PackageKey) -> Result<Document, Error> {
        self.read.borrow_mut().insert(key);
        if key == self.host { self.host_document() } else { dependency::document(self, key) }
    }

    fn std_definitions(&self, paths: &[String]) -> Result<BTreeMap<String, String>, Error> {
        Probe { toolchain: &self.base.toolchain, cache: &self.cache }.definitions(paths)
    }

    fn std_public_paths(&self, definitions: &[String]) -> Result<BTreeMap<String, String>, Error> {
        Probe { toolchain: &self.base.toolchain, cache: &self.cache }.public_paths(definitions)
    }
}
