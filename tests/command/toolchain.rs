//! Toolchains other than the one that built the tests, as `.ci/rust` provides them.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use crate::run::Run;

/// Give one to [`Project::using`](crate::project::Project::using). A test that asks for a
/// toolchain fails where that cannot be had, so such tests belong in `tests/slow`.
#[derive(Clone)]
pub struct Toolchain {
    root: PathBuf,
}

impl Toolchain {
    /// conda-forge's newest Rust, with std's source and the target `wasm32-unknown-unknown`.
    pub fn newest() -> Self {
        Self::named("newest")
    }

    /// rustup's nightly.
    pub fn nightly() -> Self {
        Self::named("nightly")
    }

    /// The one on which `.ci/toolchains` runs every project, if that script started the tests.
    pub fn from_environment() -> Option<Self> {
        env::var_os("FAKEGEN_TEST_TOOLCHAIN").map(|root| Self { root: root.into() })
    }

    fn named(name: &str) -> Self {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/.ci/rust");
        Self { root: Run::of(Command::new(script).arg(name)).succeeds().stdout.trim().into() }
    }

    /// The path of a program such as `cargo`.
    pub fn tool(&self, name: &str) -> PathBuf {
        self.root.join("bin").join(name)
    }

    /// Makes `command`, and each Cargo that it starts, use this toolchain.
    pub fn apply(&self, command: &mut Command) {
        for name in ["cargo", "rustc", "rustdoc"] {
            command.env(name.to_uppercase(), self.tool(name));
        }
        // conda-forge's compiler would otherwise look for conda's own linker.
        let host = format!("{}_UNKNOWN_LINUX_GNU", env::consts::ARCH.to_uppercase());
        command.env(format!("CARGO_TARGET_{host}_LINKER"), "cc");
    }
}
