//! The resolved dependency graph, kept on disk until a manifest or the lock file changes.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::artifacts::Build;
use super::workspace::{DependencyKind, parse};
use super::{Package, PackageKey};
use crate::{Error, disk};

#[derive(Deserialize, Serialize)]
pub(super) struct Graph {
    /// In the order of [`PackageKey`].
    pub nodes: Vec<Node>,
    inputs: u64,
}

#[derive(Deserialize, Serialize)]
pub(super) struct Node {
    pub package: Package,
    /// By the name that its code uses.
    pub normal: BTreeMap<String, usize>,
    pub dev: BTreeMap<String, usize>,
    /// Those that any member of the workspace, or any test, turns on.
    pub features: Vec<String>,
}

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    resolve: Resolve,
}

#[derive(Deserialize)]
struct Resolve {
    nodes: Vec<Resolved>,
}

#[derive(Deserialize)]
struct Resolved {
    id: String,
    deps: Vec<Edge>,
    features: Vec<String>,
}

#[derive(Deserialize)]
struct Edge {
    name: String,
    pkg: String,
    dep_kinds: Vec<EdgeKind>,
}

#[derive(Deserialize)]
struct EdgeKind {
    kind: Option<DependencyKind>,
}

impl Graph {
    /// Call it after a build, which brings the lock file in `workspace` up to date.
    pub fn load(
        build: &Build,
        workspace: &Path,
        triple: &str,
        cfgs: &[String],
        cache: &Path,
    ) -> Result<Self, Error> {
        let request = disk::digest(&(&build.package.id, &build.features, triple, cfgs));
        let file = cache.join(format!("graph-{request:016x}.json"));
        let kept = fs::read(&file).ok().and_then(|it| serde_json::from_slice::<Self>(&it).ok());
        if let Some(graph) = kept.filter(|graph| graph.inputs == graph.digest_inputs(workspace)) {
            return Ok(graph);
        }
        // Unfiltered, Cargo would download the dependencies of every other platform.
        let mut command = build.command("metadata");
        let metadata = build.cargo.metadata(command.args(["--filter-platform", triple]))?;
        let mut graph = Self::from_metadata(parse(&metadata)?);
        graph.inputs = graph.digest_inputs(workspace);
        if let Ok(text) = serde_json::to_string(&graph) {
            disk::write_if_different(&file, &text)?;
        }
        Ok(graph)
    }

    fn from_metadata(Metadata { packages, resolve }: Metadata) -> Self {
        let keys: BTreeMap<String, usize> =
            packages.iter().map(|package| package.id.clone()).zip(0..).collect();
        let node = |package| Node { package, normal: [].into(), dev: [].into(), features: vec![] };
        let mut nodes: Vec<Node> = packages.into_iter().map(node).collect();
        for Resolved { id, deps, features } in resolve.nodes {
            let Some(&key) = keys.get(&id) else { continue };
            let edges = |kind| {
                let edges = deps.iter().filter(|it| it.dep_kinds.iter().any(|it| it.kind == kind));
                edges.filter_map(|edge| Some((edge.name.clone(), *keys.get(&edge.pkg)?))).collect()
            };
            nodes[key].normal = edges(None);
            nodes[key].dev = edges(Some(DependencyKind::Dev));
            nodes[key].features = features;
        }
        Self { nodes, inputs: 0 }
    }

    fn digest_inputs(&self, workspace: &Path) -> u64 {
        let local = self.nodes.iter().map(|it| &it.package).filter(|it| it.source.is_none());
        let manifests = local.map(|package| package.manifest_path.clone());
        let files = manifests.chain(["Cargo.toml", "Cargo.lock"].map(|name| workspace.join(name)));
        // A vendored or cached package can move without any of those files changing.
        let are_in_place = self.nodes.iter().all(|node| node.package.manifest_path.exists());
        disk::digest(&(files.map(|file| fs::read(file).ok()).collect::<Vec<_>>(), are_in_place))
    }

    pub fn node(&self, key: PackageKey) -> &Node {
        &self.nodes[key.0]
    }

    pub fn find(&self, id: &str) -> Option<PackageKey> {
        self.nodes.iter().position(|node| node.package.id == id).map(PackageKey)
    }

    /// The edges whose crates can have items that a fake names.
    pub fn nameable(
        &self,
        edges: &BTreeMap<String, usize>,
    ) -> impl Iterator<Item = (String, PackageKey)> {
        let libraries = edges.iter().filter(|(_, key)| !self.nodes[**key].package.is_proc_macro());
        libraries.map(|(name, key)| (name.clone(), PackageKey(*key)))
    }

    /// A package and all that it needs, nearest first.
    pub fn closure(&self, start: PackageKey) -> Vec<PackageKey> {
        let mut found = vec![start];
        let mut next = 0;
        while let Some(&key) = found.get(next) {
            for &dependency in self.node(key).normal.values() {
                if !found.contains(&PackageKey(dependency)) {
                    found.push(PackageKey(dependency));
                }
            }
            next += 1;
        }
        found
    }
}
