//! Opens a package through an empty stand-in that has the same dependencies and no build script.
//!
//! A build script always needs one, since asking Cargo about the package itself would compile the
//! script, and so the generator, a second time. The command needs one only for a package that does
//! not compile without features that the rest of the workspace turns on.

mod command;
mod manifest;
mod outer_build;
mod profile;
mod unified;
mod with_library;

use std::path::PathBuf;

use serde_json::Value;

use self::unified::Unified;
use super::configuration::Build;
use super::{Cargo, FeatureChoice, Package, Project, Workspace};
use crate::{Error, disk};

/// The stand-in's one integration test, through which Cargo is asked about the dev-dependencies.
pub(super) const TEST: &str = "stand_in_test";

/// A library that the user's `[lints]` have nothing to say about.
const EMPTY_LIBRARY: &str = "//! Empty.\n#![no_std]\n#![allow(unused_crate_dependencies)]\n";

pub(crate) struct StandIn<'a> {
    pub caller: Caller,
    /// How Cargo is run on the real workspace.
    pub cargo: &'a Cargo,
    pub workspace: &'a Workspace,
    pub package: &'a Package,
    /// A folder that no other stand-in uses.
    pub folder: PathBuf,
    /// Under a build script, not that of the outer Cargo, which holds the lock on its own.
    pub target_dir: PathBuf,
    /// The dependency that is to be faked, if not the package itself.
    pub subject: Option<&'a str>,
    /// Those of the build at hand.
    pub features: FeatureChoice,
    /// Of the subject, from the settings.
    pub extra_features: &'a [String],
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Caller {
    BuildScript,
    Command,
}

/// What of the package a stand-in has.
#[derive(Clone, Copy)]
struct Extent<'a> {
    has_dev_dependencies: bool,
    extra_features: &'a [String],
    lock: Option<&'a str>,
    unified: Option<&'a Unified>,
}

impl StandIn<'_> {
    /// Never uses the network, as a script is not told of `--offline`. The outer Cargo has
    /// downloaded all that its own build needs, so whatever is missing can be left out. Then the
    /// reason comes with the project.
    pub fn open(&self) -> Result<(Project, Option<Error>), Error> {
        let lock = self.lock();
        let (extra_features, lock) = (self.extra_features, lock.as_deref());
        let whole = Extent { has_dev_dependencies: true, extra_features, lock, unified: None };
        let reason = match self.attempt(whole) {
            Ok(project) => return Ok((project, None)),
            Err(reason) => reason,
        };
        let as_tested = Extent { extra_features: &[], ..whole };
        let as_built = Extent { has_dev_dependencies: false, ..as_tested };
        // Built as someone's dependency, a package is not held to its own lock file.
        let extents = [as_tested, as_built, Extent { lock: None, ..as_built }];
        let mut untried = extents.into_iter().skip(usize::from(extra_features.is_empty()));
        match untried.find_map(|extent| self.attempt(extent).ok()) {
            Some(project) => Ok((project, Some(reason))),
            None => Err(reason),
        }
    }

    /// Opens the package with every feature that `cargo test --workspace` turns on in its
    /// dependencies. `None` if that changes nothing or does not help.
    pub fn open_unified(&self) -> Option<Project> {
        let (unified, lock) = (Unified::of(self)?, self.lock());
        let (extra_features, lock, unified) =
            (self.extra_features, lock.as_deref(), Some(&unified));
        let whole = Extent { has_dev_dependencies: true, extra_features, lock, unified };
        let mut project = self.attempt(whole).ok()?;
        if self.caller == Caller::Command {
            let build = Build::of(self.cargo, self.package, project.base.build.features.clone());
            project.script = build.script_output().ok()?;
        }
        Some(project)
    }

    fn lock(&self) -> Option<String> {
        std::fs::read_to_string(self.cargo.lock_file(self.workspace)).ok()
    }

    fn attempt(&self, extent: Extent) -> Result<Project, Error> {
        let build = self.prepare(&manifest::of(self, extent)?, extent)?;
        let cache = self.target_dir.join("fakegen");
        Project::check(&build, &self.features, self.workspace, self.package, cache)
    }

    /// Writes the stand-in's files, with `tables` as its manifest.
    fn prepare(&self, tables: &Value, extent: Extent) -> Result<Build, Error> {
        let (manifest, lock) = (self.folder.join("Cargo.toml"), self.folder.join("Cargo.lock"));
        disk::write_if_different(&manifest, &manifest::as_toml(tables))?;
        disk::write_if_different(&self.folder.join("src/lib.rs"), EMPTY_LIBRARY)?;
        disk::write_if_different(&self.folder.join(format!("tests/{TEST}.rs")), "")?;
        extent.unified.map(|unified| unified.write(&self.folder)).transpose()?;
        match extent.lock {
            Some(text) => drop(disk::write_if_different(&lock, text)?),
            None => disk::remove(&lock)?,
        }

        let target_dir = Some(self.target_dir.clone());
        let cargo = Cargo { offline: true, locked: false, target_dir, ..self.cargo.clone() };
        let package = Workspace::load(&cargo, Some(&manifest))?.member_at(&manifest)?.clone();
        // Cargo rewrites the stand-in's lock file, so no configuration may point it at the user's.
        let mut environment = vec![("CARGO_RESOLVER_LOCKFILE_PATH".into(), Some(lock.into()))];
        let mut features = self.features.base.clone();
        if self.subject.is_none() {
            features.named.extend_from_slice(extent.extra_features);
        }
        match (self.caller, extent.unified) {
            (Caller::BuildScript, _) => {
                environment.extend(outer_build::variables(&self.target_dir))
            }
            (Caller::Command, Some(unified)) => features.named.extend_from_slice(&unified.own),
            (Caller::Command, None) => {}
        }
        Ok(Build { cargo, package, features, environment, is_stand_in: true })
    }
}
