//! A package with its dependencies checked: the [`Source`] that the model reads.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::artifacts::{Artifacts, Build, ScriptOutput};
use super::graph::Graph;
use super::toolchain::Toolchain;
use super::{Cargo, Features, Package, Workspace, dependency, host, probe};
use super::{Document, PackageInfo, PackageKey, Source, Viewpoint};
use crate::Error;

pub(crate) struct Project {
    pub(super) build: Build,
    pub(super) toolchain: Toolchain,
    /// Those that `RUSTFLAGS` or Cargo's configuration give every crate.
    pub(super) cfgs: Vec<String>,
    pub(super) artifacts: Artifacts,
    pub(super) dev_artifacts: OnceCell<Result<Artifacts, Error>>,
    pub(super) graph: Graph,
    /// The package that compiles the fakes.
    pub(super) host: PackageKey,
    pub(super) script: Option<ScriptOutput>,
    pub(super) cache: PathBuf,
    workspace_root: PathBuf,
    packages: Vec<PackageInfo>,
    viewpoint: Viewpoint,
    /// The folder of the checked-in fakes.
    pub(super) fakes: Option<PathBuf>,
    /// Kept so that a second view of the host does not run rustdoc again.
    pub(super) host_json: OnceCell<host::Json>,
    /// The packages that have been read, each with its source files if they can change.
    pub(super) read: RefCell<BTreeMap<PackageKey, BTreeSet<PathBuf>>>,
}

impl Project {
    /// Opens a member of a workspace, seen from inside, sharing the user's target directory.
    pub fn open(
        cargo: &Cargo,
        workspace: &Workspace,
        package: &Package,
        features: Features,
    ) -> Result<Self, Error> {
        let build =
            Build { cargo: cargo.clone(), package: package.clone(), features, environment: vec![] };
        let cache = workspace.target_directory.join("fakegen");
        Self::check(build, &workspace.root, workspace, package, cache)
    }

    /// `build` is of `package` or of a stand-in for it, whose lock file is in `build_root`.
    pub(super) fn check(
        build: Build,
        build_root: &Path,
        workspace: &Workspace,
        package: &Package,
        cache: PathBuf,
    ) -> Result<Self, Error> {
        let (artifacts, toolchain, cfgs) = build.check_dependencies()?;
        let mut graph = Graph::load(&build, build_root, &toolchain.triple, &cfgs, &cache)?;
        let id = build.package.id.clone();
        let host = graph.find(&id).ok_or_else(|| {
            Error::new(format!("`cargo metadata` does not mention `{}`", package.name))
        })?;
        let script = artifacts.script(&id).cloned();
        let node = &mut graph.nodes[host.0];
        node.package = Package { id, ..package.clone() };
        // The graph also has the optional dependencies that only another member turns on.
        let ids: Vec<_> = graph.nodes.iter().map(|node| node.package.id.clone()).collect();
        graph.nodes[host.0].normal.retain(|_, key| artifacts.libraries.contains_key(&ids[*key]));

        let packages = graph.nodes.iter().map(|node| PackageInfo {
            crate_name: node.package.main_target().map(|it| it.crate_name()).unwrap_or_default(),
            version: node.package.version.clone(),
            root: node.package.root().to_owned(),
            dependencies: graph.nameable(&node.normal).collect(),
        });
        let mut project = Self {
            packages: packages.collect(),
            viewpoint: Viewpoint {
                subject: host,
                inside: true,
                is_own_package: true,
                externs: BTreeMap::new(),
            },
            workspace_root: workspace.root.clone(),
            dev_artifacts: OnceCell::new(),
            host_json: OnceCell::new(),
            read: RefCell::default(),
            fakes: None,
            build,
            toolchain,
            cfgs,
            artifacts,
            graph,
            host,
            script,
            cache,
        };
        project.view_from_inside();
        Ok(project)
    }

    /// Reads the package with what its running build script tells the compiler.
    pub fn set_script(&mut self, script: ScriptOutput) {
        self.script = Some(script);
    }

    /// Keeps the checked-in fakes in `folder` from being read as part of the crate.
    pub fn hide(&mut self, folder: &Path) {
        self.fakes = Some(folder.to_owned());
    }

    /// The fakes are a module of the package's own crate.
    fn view_from_inside(&mut self) {
        let node = self.graph.node(self.host);
        let externs = self.graph.nameable(&node.dev).chain(self.graph.nameable(&node.normal));
        // A package may be its own dev-dependency, to turn a feature on.
        let root = node.package.root();
        let externs = externs.filter(|(_, key)| self.packages[key.0].root != root).collect();
        self.viewpoint =
            Viewpoint { subject: self.host, inside: true, is_own_package: true, externs };
    }

    /// The fakes are in one of the package's tests, examples or benchmarks.
    pub fn view_from_outside(&mut self) -> Result<(), Error> {
        let package = &self.graph.node(self.host).package;
        let Some(name) = package.library().map(|library| library.crate_name()) else {
            let message = format!("`{}` has no library for fakes outside it to name", package.name);
            return Err(
                Error::new(message).help("keep the fakes under `src/`, or add `src/lib.rs`")
            );
        };
        self.view_from_inside();
        self.viewpoint.inside = false;
        self.viewpoint.externs.insert(name, self.host);
        Ok(())
    }

    /// The fakes are of the dependency that has this package name or is imported by this name.
    pub fn view_dependency(&mut self, name: &str) -> Result<(), Error> {
        self.view_from_inside();
        let externs = &self.viewpoint.externs;
        let by_package =
            || externs.values().find(|key| self.graph.node(**key).package.name == name);
        let subject =
            *externs.get(&name.replace('-', "_")).or_else(by_package).ok_or_else(|| {
                let host = &self.graph.node(self.host).package.name;
                Error::new(format!("`{name}` is not a dependency of `{host}`"))
                    .help("add it to `[dependencies]` or `[dev-dependencies]`")
            })?;
        self.viewpoint.subject = subject;
        self.viewpoint.is_own_package = false;
        self.viewpoint.inside = false;
        Ok(())
    }

    /// Runs rustdoc on the package now, to learn whether it compiles.
    pub fn read_host(&self) -> Result<(), Error> {
        self.read.borrow_mut().entry(self.host).or_default();
        host::json(self).map(drop)
    }

    /// Where rustdoc runs. For a member that is the workspace's root, as the paths in Cargo's own
    /// messages start there.
    pub(super) fn span_root(&self, key: PackageKey) -> &Path {
        let package = &self.graph.node(key).package;
        let is_member =
            package.source.is_none() && package.root().starts_with(&self.workspace_root);
        if is_member { &self.workspace_root } else { package.root() }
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
        self.read.borrow_mut().entry(key).or_default();
        let document =
            if key == self.host { host::document(self) } else { dependency::document(self, key) }?;
        if self.graph.node(key).package.source.is_none() {
            let items = document.json.index.values().filter(|item| item.crate_id == 0);
            let files: BTreeSet<&std::ffi::OsStr> =
                items.filter_map(|item| Some(item.span.as_ref()?.filename.as_os_str())).collect();
            let files = files.into_iter().map(|file| document.span_root.join(file)).collect();
            self.read.borrow_mut().insert(key, files);
        }
        Ok(document)
    }

    fn probe_std(&self, candidates: &[String]) -> Result<BTreeMap<String, Vec<String>>, Error> {
        probe::std_paths(&self.toolchain, &self.cache, candidates)
    }
}
