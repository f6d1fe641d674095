//! The resolved dependency graph.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::configuration::Build;
use super::package::DependencyKind;
use super::workspace::parse;
use super::{Package, PackageKey};
use crate::Error;

pub(super) struct Graph {
    /// In the order of [`PackageKey`].
    pub nodes: Vec<Node>,
}

#[derive(Clone)]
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
    pub fn load(build: &Build, triple: &str) -> Result<Self, Error> {
        // Unfiltered, Cargo would download the dependencies of every other platform.
        let mut command = build.command("metadata");
        let metadata = build.cargo.metadata(command.args(["--filter-platform", triple]))?;
        Ok(Self::from_metadata(parse(&metadata)?))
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
        Self { nodes }
    }

    /// Adds the crate that compiles the fakes: the main target of `package`, with the dependencies
    /// of the package `id`. A binary or a test also depends on its package's library.
    pub fn add_host(&mut self, id: &str, package: &Package) -> Result<PackageKey, Error> {
        let found = self.find(id).ok_or_else(|| {
            Error::new(format!("`cargo metadata` does not mention `{}`", package.name))
        })?;
        let mut host = Node { package: package.clone(), ..self.node(found).clone() };
        if package.chosen_test.is_some() {
            let dev = std::mem::take(&mut host.dev);
            host.normal.extend(dev);
        }
        let is_separate = package.chosen_binary.is_some() || package.chosen_test.is_some();
        match package.library().filter(|_| is_separate) {
            Some(library) => {
                host.normal.insert(library.crate_name(), found.0);
                host.package.id = format!("a crate of {id}");
                self.nodes.push(host);
                Ok(PackageKey(self.nodes.len() - 1))
            }
            None => {
                host.package.id = id.to_owned();
                self.nodes[found.0] = host;
                Ok(found)
            }
        }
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

    /// These packages and all that they need, nearest first.
    pub fn closure(&self, start: impl IntoIterator<Item = PackageKey>) -> Vec<PackageKey> {
        let mut found = Vec::from_iter(start);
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
