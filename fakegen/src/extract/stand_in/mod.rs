//! Opens a package from its own build script.
//!
//! Asking Cargo about the package itself would compile the build script, and so the generator, a
//! second time. We ask about an empty stand-in that has the same dependencies and no build script.

mod manifest;
mod profile;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::configuration::Build;
use super::{Cargo, FeatureChoice, Package, Project, Workspace};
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

/// Cargo sets it for every script that it runs. A compiler wrapper that skips checks, as that of
/// rust-analyzer does, lets them through when it sees this, since a script needs their result.
const SHOWS_A_SCRIPT: &str = "CARGO_CFG_TARGET_ARCH";

/// The stand-in's one integration test, through which Cargo is asked about the dev-dependencies.
pub(super) const TEST: &str = "stand_in_test";

pub(crate) struct StandIn<'a> {
    pub workspace: &'a Workspace,
    pub package: &'a Package,
    /// A folder of this build script's own.
    pub folder: PathBuf,
    /// The inner Cargo's target directory. The outer one holds the lock on its own.
    pub target_dir: PathBuf,
    /// The dependency that is to be faked, if not the package itself.
    pub subject: Option<&'a str>,
    /// Those of the build at hand.
    pub features: FeatureChoice,
    /// Of the subject, from the settings.
    pub extra_features: &'a [String],
}

/// What of the package a stand-in has.
#[derive(Clone, Copy)]
struct Extent<'a> {
    has_dev_dependencies: bool,
    extra_features: &'a [String],
    lock: Option<&'a str>,
}

impl StandIn<'_> {
    /// Never uses the network, as a script is not told of `--offline`. The outer Cargo has
    /// downloaded all that its own build needs, so whatever is missing can be left out. Then the
    /// reason comes with the project.
    pub fn open(&self) -> Result<(Project, Option<Error>), Error> {
        let lock = std::fs::read_to_string(self.workspace.root.join("Cargo.lock")).ok();
        let (extra_features, lock) = (self.extra_features, lock.as_deref());
        let whole = Extent { has_dev_dependencies: true, extra_features, lock };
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

    fn attempt(&self, extent: Extent) -> Result<Project, Error> {
        let manifest = self.folder.join("Cargo.toml");
        disk::write_if_different(&manifest, &manifest::write(self, extent)?)?;
        disk::write_if_different(&self.folder.join("src/lib.rs"), "#![no_std]\n")?;
        disk::write_if_different(&self.folder.join(format!("tests/{TEST}.rs")), "")?;
        match extent.lock {
            Some(lock) => drop(disk::write_if_different(&self.folder.join("Cargo.lock"), lock)?),
            None => disk::remove(&self.folder.join("Cargo.lock"))?,
        }

        let cargo = Cargo {
            offline: true,
            target: env::var("TARGET").ok().filter(|triple| {
                env::var("HOST").as_ref() != Ok(triple) || profile::has_target_folder(triple)
            }),
            target_dir: Some(self.target_dir.clone()),
            ..Cargo::default()
        };
        let package = Workspace::load(&cargo, Some(&manifest))?.member_at(&manifest)?.clone();
        let environment = environment(&self.target_dir);
        let mut features = self.features.base.clone();
        if self.subject.is_none() {
            features.named.extend_from_slice(extent.extra_features);
        }
        let build = Build { cargo, package, features, environment, is_stand_in: true };
        let cache = self.target_dir.join("fakegen");
        Project::check(&build, &self.features, self.workspace, self.package, cache)
    }
}

fn environment(target_dir: &Path) -> Vec<(OsString, Option<OsString>)> {
    let is_inherited = |name: &OsString| {
        name != SHOWS_A_SCRIPT && INHERITED.iter().any(|it| name.to_string_lossy().starts_with(it))
    };
    let removed =
        env::vars_os().map(|(name, _)| (name, None)).filter(|(name, _)| is_inherited(name));
    removed.chain([("CARGO_BUILD_BUILD_DIR".into(), Some(target_dir.into()))]).collect()
}
