//! Runs Cargo on the user's workspace, for the subcommands that compile and run its tests.

mod check;
mod metadata;
mod tests;

use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::thread;

pub use check::{Diagnostic, Severity};
use fakegen::Error;
use fakegen::command::{self, Cargo, Features};
pub use metadata::{Metadata, Target};
pub use tests::{Outcome, TestBinary, TestResults};

use crate::terminal::Terminal;

/// A workspace, with the packages and features that the user has chosen.
#[derive(Clone)]
pub struct Build {
    pub cargo: Cargo,
    pub manifest: PathBuf,
    pub packages: Vec<String>,
    pub features: Features,
    pub terminal: Terminal,
}

/// What a Cargo command has printed.
pub struct Output {
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

impl Build {
    /// A command such as `cargo test`, with every flag that selects packages and features.
    pub fn command(&self, subcommand: &str) -> Command {
        let mut command = self.cargo.for_the_user(subcommand, Some(&self.manifest));
        command.args(self.packages.iter().map(|name| format!("--package={name}")));
        command.args(self.features.flags());
        command.args(self.cargo.targets.iter().map(|target| format!("--target={target}")));
        command
    }

    /// Runs a command to its end, and passes on the lines that say what Cargo is building.
    pub fn run(&self, command: &mut Command) -> Result<Output, Error> {
        let failed = |error| {
            command::error(format!("could not run Cargo: {error}"), "check that `cargo` is on PATH")
        };
        let mut child = command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(failed)?;
        let (mut output, errors) =
            child.stdout.take().zip(child.stderr.take()).expect("both are piped");
        let (mut stdout, mut stderr, terminal) = (Vec::new(), String::new(), self.terminal);
        let read = thread::scope(|scope| {
            scope.spawn(|| {
                for line in BufReader::new(errors).split(b'\n').map_while(Result::ok) {
                    let line = String::from_utf8_lossy(&line);
                    match line.trim().split_once(' ') {
                        // A member's line has its path, and would be repeated at each attempt.
                        Some((verb @ ("Compiling" | "Checking" | "Downloading"), rest))
                            if line.starts_with(' ') =>
                        {
                            if !rest.ends_with(')') {
                                terminal.status(verb, rest);
                            }
                        }
                        _ => stderr.extend([&line, "\n"]),
                    }
                }
            });
            output.read_to_end(&mut stdout)
        });
        let status = read.and_then(|_| child.wait()).map_err(failed)?;
        Ok(Output {
            succeeded: status.success(),
            stdout: String::from_utf8_lossy(&stdout).into_owned(),
            stderr,
        })
    }
}

impl Output {
    /// The JSON messages among the lines of standard output.
    pub fn messages<T: serde::de::DeserializeOwned>(&self) -> impl Iterator<Item = T> {
        self.stdout.lines().filter_map(|line| serde_json::from_str(line).ok())
    }

    /// Cargo's own words for its failure.
    pub fn into_error(self, help: &str) -> Error {
        let cause = self.stderr.find("error").map_or(&*self.stderr, |at| &self.stderr[at..]);
        command::error(cause.trim().trim_start_matches("error: "), help)
    }
}
