//! How a build script must run Cargo, so that it sees what the Cargo around the script sees.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{env, fs};

use super::profile;
use crate::extract::Cargo;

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

impl Cargo {
    /// A Cargo with the configuration and the target of the one that runs this build script.
    pub(crate) fn like_outer_build() -> Self {
        let cargo = Self { offline: true, current_dir: outer_folder(), ..Self::default() };
        let Ok(target) = env::var("TARGET") else { return cargo };
        let is_stated =
            env::var("HOST").as_ref() != Ok(&target) || profile::has_target_folder(&target);
        // `TARGET` holds only the stem of a custom target's JSON file.
        let is_custom = |file: &str| Path::new(file).ends_with(format!("{target}.json"));
        let targets = match &cargo.configured_targets()[..] {
            [] if !is_stated => Vec::new(),
            [only] if is_custom(only) => Vec::new(),
            _ => vec![target],
        };
        Self { targets, ..cargo }
    }
}

/// The folder in which the outer Cargo was started, which decides the `.cargo/config.toml` files
/// that apply. A script itself starts in its package's folder, which may have one that does not.
fn outer_folder() -> Option<PathBuf> {
    #[cfg(target_os = "linux")]
    if let Ok(folder) = fs::read_link(format!("/proc/{}/cwd", std::os::unix::process::parent_id()))
    {
        return Some(folder).filter(|folder| folder.is_dir());
    }
    // A shell sets this, and Cargo passes it on. Another launcher may leave an unrelated folder in it.
    let (shell, package) =
        (fs::canonicalize(env::var_os("PWD")?).ok()?, fs::canonicalize(".").ok()?);
    (package.starts_with(&shell) && shell.join("Cargo.toml").exists()).then_some(shell)
}

/// The variables to set for the inner Cargo or, with no value, to remove.
pub(super) fn variables(target_dir: &Path) -> Vec<(OsString, Option<OsString>)> {
    let is_inherited = |name: &OsString| {
        name != SHOWS_A_SCRIPT && INHERITED.iter().any(|it| name.to_string_lossy().starts_with(it))
    };
    let removed =
        env::vars_os().map(|(name, _)| (name, None)).filter(|(name, _)| is_inherited(name));
    removed.chain([("CARGO_BUILD_BUILD_DIR".into(), Some(target_dir.into()))]).collect()
}
