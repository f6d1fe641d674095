//! The members of a workspace, as `cargo metadata` describes them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use fakegen::Error;
use serde::Deserialize;

use super::Build;
use crate::source::CrateKind;

#[derive(Deserialize)]
pub struct Metadata {
    pub packages: Vec<Package>,
    pub workspace_root: PathBuf,
    pub target_directory: PathBuf,
}

#[derive(Deserialize)]
pub struct Package {
    pub id: String,
    pub name: String,
    pub manifest_path: PathBuf,
    pub edition: String,
    pub targets: Vec<Target>,
    pub dependencies: Vec<Dependency>,
    pub features: BTreeMap<String, Vec<String>>,
    default_run: Option<String>,
}

#[derive(Clone, Deserialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct Target {
    pub name: String,
    kind: Vec<String>,
    pub src_path: PathBuf,
    test: bool,
}

#[derive(Deserialize)]
pub struct Dependency {
    pub name: String,
    /// The folder of a dependency that is read from a path.
    pub path: Option<PathBuf>,
}

impl Build {
    pub fn metadata(&self) -> Result<Metadata, Error> {
        let mut command = self.cargo.for_the_user("metadata", Some(&self.manifest));
        let output = self.run(command.args(["--no-deps", "--format-version=1"]))?;
        let metadata = output.messages().next();
        metadata.ok_or_else(|| output.into_error("fix the manifest, and run this again"))
    }
}

impl Metadata {
    /// Whether a member is another, or depends on it directly or through other members.
    pub fn can_use(&self, user: usize, used: usize) -> bool {
        let mut reached = vec![user];
        for next in 0.. {
            let Some(&package) = reached.get(next) else { break };
            let paths = self.packages[package]
                .dependencies
                .iter()
                .filter_map(|dependency| dependency.path.as_deref());
            for member in paths
                .filter_map(|path| self.packages.iter().position(|member| member.root() == path))
            {
                reached.extend((!reached.contains(&member)).then_some(member));
            }
        }
        reached.contains(&used)
    }
}

impl Package {
    pub fn root(&self) -> &Path {
        self.manifest_path.parent().unwrap_or(Path::new(""))
    }

    pub fn library(&self) -> Option<&Target> {
        self.targets.iter().find(|target| target.is_library())
    }

    pub fn kind_of(&self, target: &Target) -> CrateKind {
        let binaries = Vec::from_iter(self.targets.iter().filter(|target| target.is("bin")));
        let main_name = self.default_run.as_ref().unwrap_or(&self.name);
        let main_binary =
            binaries.iter().find(|binary| binaries.len() == 1 || binary.name == *main_name);
        if self.library().or(main_binary.copied()) == Some(target) {
            CrateKind::Main
        } else if target.is("bin") {
            CrateKind::OtherBinary
        } else if target.is("test") {
            CrateKind::IntegrationTest
        } else {
            CrateKind::Other
        }
    }
}

impl Target {
    fn is(&self, kind: &str) -> bool {
        self.kind.iter().any(|own| own == kind)
    }

    pub fn is_library(&self) -> bool {
        !["bin", "test", "example", "bench", "custom-build"].iter().any(|kind| self.is(kind))
    }

    /// Whether `cargo test` runs tests in it.
    pub fn is_tested(&self) -> bool {
        self.test
    }

    /// The name by which code knows the crate.
    pub fn crate_name(&self) -> String {
        self.name.replace('-', "_")
    }

    /// The flag of `cargo test` that picks it.
    pub fn flag(&self) -> String {
        if self.is_library() {
            "--lib".into()
        } else {
            format!("--{}={}", self.kind.concat(), self.name)
        }
    }
}
