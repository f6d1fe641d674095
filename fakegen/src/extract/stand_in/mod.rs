//! Opens a package from its own build script.
//!
//! Asking Cargo about the package itself would compile the build script, and so the generator, a
//! second time. We ask about an empty stand-in that has the same dependencies and no build script.

mod manifest;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::artifacts::Build;
use super::{Cargo, Features, Package, Project, Workspace};
use crate::{Error, disk};

/// Set by the outer Cargo for this script, and wrong for the scripts that the inner one runs.
const INHERITED: [&str; 7] = [
    "CARGO_CFG_",
    "CARGO_FEATURE_",
    "CARGO_MANIFEST_LINKS",
    "CLIPPY_",
    "DEP_",
    "OUT_DIR",
    "RUSTC_WORKSPACE_WRAPPER",
];

pub(crate) struct StandIn<'a> {
    pub workspace: &'a Workspace,
    pub package: &'a Package,
    /// A folder of this build script's own.
    pub folder: PathBuf,
    /// The inner Cargo's target directory. The outer one holds the lock on its own.
    pub target_dir: PathBuf,
    /// A dependency, and features to turn on in it.
    pub extra_features: Option<(&'a str, &'a [String])>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Completeness {
    Whole,
    /// They have not been downloaded, so the build at hand is of no test.
    WithoutDevDependencies,
}

impl StandIn<'_> {
    /// Never uses the network: a script is not told of `--offline`, and the outer Cargo has already
    /// downloaded all that its build needs.
    pub fn open(&self, features: &Features) -> Result<(Project, Completeness), Error> {
        let lock = std::fs::read_to_string(self.workspace.root.join("Cargo.lock")).ok();
        if let Ok(project) = self.attempt(features, Completeness::Whole, lock.as_deref()) {
            return Ok((project, Completeness::Whole));
        }
        let partial = Completeness::WithoutDevDependencies;
        // Built as someone's dependency, a package is not held to its own lock file.
        let project = self
            .attempt(features, partial, lock.as_deref())
            .or_else(|error| self.attempt(features, partial, None).map_err(|_| error))?;
        Ok((project, partial))
    }

    fn attempt(
        &self,
        features: &Features,
        completeness: Completeness,
        lock: Option<&str>,
    ) -> Result<Project, Error> {
        let manifest = self.folder.join("Cargo.toml");
        disk::write_if_different(&manifest, &manifest::write(self, completeness)?)?;
        disk::write_if_different(&self.folder.join("src/lib.rs"), "#![no_std]\n")?;
        match lock {
            Some(lock) => drop(disk::write_if_different(&self.folder.join("Cargo.lock"), lock)?),
            None => disk::remove(&self.folder.join("Cargo.lock"))?,
        }

        let cargo = Cargo {
            offline: true,
            target: env::var("TARGET").ok().filter(|it| env::var("HOST").as_ref() != Ok(it)),
            target_dir: Some(self.target_dir.clone()),
            ..Cargo::default()
        };
        let package = Workspace::load(&cargo, Some(&manifest))?.member_at(&manifest)?.clone();
        let environment = environment(&self.target_dir);
        let build = Build { cargo, package, features: features.clone(), environment };
        let cache = self.target_dir.join("fakegen");
        Project::check(build, &self.folder, self.workspace, self.package, cache)
    }
}

fn environment(target_dir: &Path) -> Vec<(OsString, Option<OsString>)> {
    let is_inherited =
        |name: &OsString| INHERITED.iter().any(|it| name.to_string_lossy().starts_with(it));
    let removed =
        env::vars_os().map(|(name, _)| (name, None)).filter(|(name, _)| is_inherited(name));
    removed.chain([("CARGO_BUILD_BUILD_DIR".into(), Some(target_dir.into()))]).collect()
}
