//! Runs Cargo with the user's flags, and passes its progress on.

use std::env;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Arc;

use crate::Error;

/// Set for every process we start. A build script that sees it generates nothing, since reading a
/// crate runs that crate's build script.
pub(crate) const GUARD: &str = "FAKEGEN_IS_READING";

/// The verbs of Cargo's status lines that mean the user is being kept waiting.
const WAITING: [&str; 7] =
    ["Blocking", "Checking", "Compiling", "Downloaded", "Downloading", "Locking", "Updating"];

/// Receives status lines, as a verb and the rest.
pub type Progress = Arc<dyn Fn(&str, &str) + Send + Sync>;

/// How Cargo is to be run.
#[derive(Clone, Default)]
pub struct Cargo {
    /// `--offline`.
    pub offline: bool,
    /// `--locked`.
    pub locked: bool,
    /// Each `--target`.
    pub targets: Vec<String>,
    /// The folder in which Cargo runs and starts to look for its configuration, if not ours.
    pub current_dir: Option<PathBuf>,
    /// `--target-dir`, as an absolute path.
    pub target_dir: Option<PathBuf>,
    /// Whether the compiler's messages are coloured.
    pub color: bool,
    /// Where status lines go.
    pub progress: Option<Progress>,
}

/// Cargo's feature flags.
#[derive(Clone, Debug, Default, Hash)]
pub struct Features {
    /// `--features`.
    pub named: Vec<String>,
    /// `--all-features`.
    pub all: bool,
    /// `--no-default-features`.
    pub no_default: bool,
}

impl Features {
    /// The flags as Cargo takes them.
    pub fn flags(&self) -> Vec<String> {
        let mut flags: Vec<_> = self.named.iter().map(|it| format!("--features={it}")).collect();
        flags.extend(self.all.then(|| "--all-features".to_owned()));
        flags.extend(self.no_default.then(|| "--no-default-features".to_owned()));
        flags
    }
}

/// What a finished Cargo command left.
pub(super) struct Outcome {
    pub succeeded: bool,
    pub stdout: String,
    /// Without the status lines.
    pub stderr: String,
}

impl Cargo {
    pub(super) fn report(&self, verb: &str, rest: &str) {
        if let Some(progress) = &self.progress {
            progress(verb, rest);
        }
    }

    pub(super) fn command(&self, subcommand: &str, manifest: Option<&Path>) -> Command {
        let mut command = self.program();
        command.args([subcommand, "--color=never"]).env(GUARD, "1");
        if let Some(manifest) = manifest {
            command.arg("--manifest-path").arg(manifest);
        }
        command.args(self.offline.then_some("--offline")).args(self.locked.then_some("--locked"));
        if let Some(folder) = &self.target_dir {
            command.env("CARGO_TARGET_DIR", folder);
        }
        command
    }

    /// A command as the user would run it, so that a build script generates its fakes.
    pub fn for_the_user(&self, subcommand: &str, manifest: Option<&Path>) -> Command {
        let mut command = self.command(subcommand, manifest);
        command.env_remove(GUARD);
        command
    }

    /// Runs `command` to its end. Status lines about the package `unmentioned` are dropped.
    pub(super) fn run(&self, command: &mut Command, unmentioned: &str) -> Result<Outcome, Error> {
        let program = PathBuf::from(command.get_program());
        let failed = |error| Error::io("run", &program, &error);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(failed)?;
        let pipes = child.stdout.take().zip(child.stderr.take());
        let (mut output, errors) = pipes.expect("both were piped");
        let mut stdout = Vec::new();
        let mut stderr = String::new();
        std::thread::scope(|scope| {
            scope.spawn(|| {
                for line in BufReader::new(errors).split(b'\n').map_while(Result::ok) {
                    self.sort_line(&String::from_utf8_lossy(&line), unmentioned, &mut stderr);
                }
            });
            output.read_to_end(&mut stdout)
        })
        .map_err(failed)?;
        let succeeded = child.wait().map_err(failed)?.success();
        Ok(Outcome { succeeded, stdout: String::from_utf8_lossy(&stdout).into_owned(), stderr })
    }

    fn sort_line(&self, line: &str, unmentioned: &str, stderr: &mut String) {
        match line.trim().split_once(' ') {
            Some((verb, rest)) if line.starts_with(' ') && WAITING.contains(&verb) => {
                if rest.split(' ').next() != Some(unmentioned) {
                    self.report(verb, rest);
                }
            }
            _ => stderr.extend([line, "\n"]),
        }
    }

    /// The output of a `cargo metadata` command.
    pub(super) fn metadata(&self, command: &mut Command) -> Result<String, Error> {
        let outcome = self.run(command.arg("--format-version=1"), "")?;
        if outcome.succeeded { Ok(outcome.stdout) } else { Err(outcome.into_error()) }
    }
}

/// Where Cargo keeps what it has downloaded.
pub(crate) fn cargo_home() -> Option<PathBuf> {
    let home = env::var_os("HOME").or_else(|| env::var_os("USERPROFILE"));
    env::var_os("CARGO_HOME").map(PathBuf::from).or(home.map(|it| Path::new(&it).join(".cargo")))
}

impl Outcome {
    /// Cargo's own words, which already name the cause.
    pub fn into_error(self) -> Error {
        let text = self.stderr.trim();
        match text.strip_prefix("error: ") {
            Some(cause) => Error::new(cause),
            None => Error::new(format!("Cargo failed\n{text}")),
        }
    }
}
