//! Builds the test binaries, and learns how Cargo would start each.
//!
//! Cargo gives a test a folder and many variables, some from build scripts and from its own
//! configuration. To learn them, this command has Cargo start it as each binary's runner.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use fakegen::{Error, command};
use serde::{Deserialize, Serialize};

use super::process::Test;
use crate::cargo::{Build, Metadata, TestBinary};

/// The first argument when Cargo starts this command as a runner.
const AS_RUNNER: &str = "--describe-test-binary";

#[derive(Serialize, Deserialize)]
struct Start {
    executable: PathBuf,
    folder: PathBuf,
    variables: Vec<(String, String)>,
}

/// A test binary that has fakes in it.
pub struct Program {
    start: Start,
    /// The flags of `cargo test` that pick it.
    pub flags: String,
}

/// Prints how this process was started, if Cargo has started it as a runner.
pub fn describe_if_run_by_cargo() -> bool {
    let mut arguments = env::args_os().skip(1);
    let (Some(_), Some(executable)) =
        (arguments.next().filter(|first| first == AS_RUNNER), arguments.next())
    else {
        return false;
    };
    let variables = env::vars_os()
        .filter_map(|(name, value)| name.into_string().ok().zip(value.into_string().ok()));
    let start = Start {
        executable: executable.into(),
        folder: env::current_dir().unwrap_or_default(),
        variables: variables.collect(),
    };
    println!("{}", serde_json::to_string(&start).unwrap_or_default());
    true
}

pub fn build_programs(build: &Build, metadata: &Metadata) -> Result<Vec<Program>, Error> {
    let flags = ["--tests".to_owned()];
    let mut binaries = build.test_binaries(&flags)?;
    binaries.retain(can_fail_calls);
    let this = env::current_exe().unwrap_or_default().display().to_string();
    let runner = format!(
        "target.'cfg(all())'.runner = {}",
        toml_edit::Array::from_iter([this.as_str(), AS_RUNNER])
    );
    let described =
        build.run(build.command("test").args(flags).args(["--config", &runner, "--", "--list"]))?;
    let mut starts = Vec::from_iter(described.messages::<Start>());
    let program = |binary: TestBinary| {
        let package = metadata.packages.iter().find(|package| package.id == binary.package_id)?;
        let start = match starts.iter().position(|start| start.executable == binary.executable) {
            Some(at) => starts.swap_remove(at),
            // A runner of the user's own has taken the place of this one.
            None => Start {
                executable: binary.executable,
                folder: package.root().to_owned(),
                variables: vec![(
                    "CARGO_MANIFEST_DIR".into(),
                    package.root().display().to_string(),
                )],
            },
        };
        Some(Program { start, flags: format!("-p {} {}", package.name, binary.target.flag()) })
    };
    Ok(binaries.into_iter().filter_map(program).collect())
}

/// Whether it has the runtime in it, and the standard harness, which can run one test by its name.
fn can_fail_calls(binary: &TestBinary) -> bool {
    let bytes = fs::read(&binary.executable).unwrap_or_default();
    [super::process::VARIABLE, "Exactly match filters"]
        .iter()
        .all(|text| memchr::memmem::find(&bytes, text.as_bytes()).is_some())
}

impl Program {
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.start.executable);
        command
            .current_dir(&self.start.folder)
            .envs(self.start.variables.iter().cloned())
            .stdin(Stdio::null());
        command
    }

    pub fn folder(&self) -> &Path {
        &self.start.folder
    }

    pub fn failure(&self, cause: &dyn std::fmt::Display) -> Error {
        command::error(
            format!("could not run `{}`: {cause}", self.start.executable.display()),
            "`faults` starts the test binaries itself, so they must be built for this machine",
        )
    }

    pub fn tests(&self, filter: Option<&str>) -> Result<Vec<Test<'_>>, Error> {
        let output = self
            .command()
            .arg("--list")
            .args(filter)
            .output()
            .map_err(|error| self.failure(&error))?;
        if !output.status.success() {
            return Err(self.failure(&String::from_utf8_lossy(&output.stderr).trim()));
        }
        let listing = String::from_utf8_lossy(&output.stdout);
        let names = listing.lines().filter_map(|line| line.strip_suffix(": test"));
        Ok(names.map(|name| Test { program: self, name: name.to_owned() }).collect())
    }
}
