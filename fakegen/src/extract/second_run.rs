//! Learns what the running build script tells the compiler, by running it once more.
//!
//! A script cannot read its own output, and may generate traits after it has called us.
//! This is the last resort, as the script may have effects that should happen once.

use std::env;
use std::path::Path;
use std::process::{Command, Stdio};

use super::{GUARD, ScriptOutput};
use crate::{Error, disk};

const GUARD_VALUE: &str = "second-run";

pub(crate) struct SecondRun {
    pub output: ScriptOutput,
    /// Whether the script does work of its own and leaves Cargo to rerun it on any change, which
    /// Cargo stops doing once we name a file to watch.
    pub relies_on_default_rerun: bool,
}

impl SecondRun {
    pub fn is_running() -> bool {
        env::var_os(GUARD).is_some_and(|value| value == GUARD_VALUE)
    }

    /// A failure is left for the real run to report.
    pub fn run(out_dir: &Path) -> Result<Self, Error> {
        disk::create_folder(out_dir)?;
        let failed = |error| Error::new(format!("could not run the build script again: {error}"));
        let mut command = Command::new(env::current_exe().map_err(failed)?);
        command.env(GUARD, GUARD_VALUE).env("OUT_DIR", out_dir).stdin(Stdio::null());
        let stdout = command.output().map_err(failed)?.stdout;

        let mut output = ScriptOutput { out_dir: out_dir.to_owned(), ..ScriptOutput::default() };
        let mut names_inputs = false;
        let mut does_work = !disk::files_under(out_dir, &|it| !it.ends_with("fakegen")).is_empty();
        for line in String::from_utf8_lossy(&stdout).lines() {
            let directive = line.strip_prefix("cargo:").map(|it| it.trim_start_matches(':'));
            let Some((key, value)) = directive.and_then(|it| it.split_once('=')) else { continue };
            does_work = true;
            match (key, value.split_once('=')) {
                ("rustc-cfg", _) => output.cfgs.push(value.to_owned()),
                ("rustc-env", Some((name, value))) => output.env.push((name.into(), value.into())),
                ("rerun-if-changed" | "rerun-if-env-changed", _) => names_inputs = true,
                _ => {}
            }
        }
        Ok(Self { output, relies_on_default_rerun: does_work && !names_inputs })
    }
}
