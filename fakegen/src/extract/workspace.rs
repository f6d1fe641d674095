//! A workspace, as `cargo metadata` describes it.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::configuration::Build;
use super::graph::Graph;
use super::{Cargo, Features, Package};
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

impl Workspace {
    /// Reads the workspace around `manifest`, or around the current folder. Resolves nothing.
    pub fn load(cargo: &Cargo, manifest: Option<&Path>) -> Result<Self, Error> {
        parse(&cargo.metadata(cargo.command("metadata", manifest).arg("--no-deps"))?)
    }

    /// The features of `package` that any member turns on. Compiles and writes nothing.
    pub fn features_in_use(cargo: &Cargo, package: &Package, triple: &str) -> Vec<String> {
        let cargo = Cargo { locked: true, ..cargo.clone() };
        let build = Build::of(&cargo, package, Features::default());
        let graph = Graph::load(&build, triple).ok();
        let node = graph.as_ref().and_then(|graph| Some(graph.node(graph.find(&package.id)?)));
        node.map(|node| node.features.clone()).unwrap_or_default()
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
