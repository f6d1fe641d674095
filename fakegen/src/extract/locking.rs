//! Adds the generator to a user's lock file, with dependencies that the user's toolchain builds.

use std::path::Path;

use super::{Cargo, Package};
use crate::Error;

/// Later releases of this indirect dependency need Rust 1.88, and do not say so to Cargo.
const PSM_FOR_OLD_RUST: &str = "0.1.26";

impl Cargo {
    /// Keeps every version that `lock_file` has already.
    pub(crate) fn lock_generator(&self, package: &Package, lock_file: &Path) -> Result<(), Error> {
        let has_psm =
            || std::fs::read_to_string(lock_file).is_ok_and(|it| it.contains("name = \"psm\""));
        let update = |arguments: &[&str]| {
            let mut command = self.command("update", Some(&package.manifest_path));
            // Without this, a workspace before edition 2024 gets versions too new for its toolchain.
            command.args(arguments).env("CARGO_RESOLVER_INCOMPATIBLE_RUST_VERSIONS", "fallback");
            let outcome = self.run(&mut command, "")?;
            if outcome.succeeded { Ok(()) } else { Err(outcome.into_error()) }
        };
        let had_psm = has_psm();
        update(&["--workspace"])?;
        if !had_psm && has_psm() && self.release().is_some_and(|release| release < 88) {
            update(&["psm", "--precise", PSM_FOR_OLD_RUST])?;
        }
        Ok(())
    }
}
