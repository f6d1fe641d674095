//! Runs rustdoc on one crate, and finds the package behind each crate that its JSON mentions.

use std::path::PathBuf;
use std::process::{Command, Output};

use super::artifacts::Artifacts;
use super::diagnostic::{self, Diagnostic};
use super::invocation::Invocation;
use super::sources::{Mirror, Sources};
use super::{Document, PackageKey, Project, json, owners};
use crate::{Error, disk};

/// One run of rustdoc.
pub(super) struct Job<'a> {
    pub project: &'a Project,
    pub key: PackageKey,
    /// What the crate is read against.
    pub artifacts: &'a Artifacts,
    pub invocation: &'a Invocation,
    pub sources: &'a Sources,
}

/// What a successful run left.
pub(super) struct Written {
    pub file: PathBuf,
    /// Whether the crate asks about a `cfg` option that neither Cargo nor the compiler knows of.
    pub has_unknown_cfg: bool,
    _folder: disk::Scratch,
}

/// Why there is no JSON.
pub(super) struct Failure {
    pub error: Error,
    /// rustdoc's errors, if it ran.
    pub causes: Vec<Diagnostic>,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, causes: Vec::new() }
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        failure.error
    }
}

impl Job<'_> {
    pub fn run(&self) -> Result<Written, Failure> {
        let package = &self.project.graph.node(self.key).package;
        let (output, folder) = self.run_with(|_| {})?;
        let mut messages = Diagnostic::all_in(&output.stderr);
        if output.status.success() {
            return Ok(Written {
                file: folder.path().join(format!("{}.json", package.main_target()?.crate_name())),
                has_unknown_cfg: messages.iter().any(|it| it.code() == Some("unexpected_cfgs")),
                _folder: folder,
            });
        }
        messages.retain(Diagnostic::is_error);
        let cause = match messages.is_empty() {
            true => format!("{}{}", String::from_utf8_lossy(&output.stderr), output.status),
            false => diagnostic::rendered(&messages),
        };
        let message = format!("could not read `{}`, as it does not compile", package.name);
        let error = Error::new(format!("{message}\n\n{cause}\n"))
            .help("fix the errors above, which `cargo check` or `cargo doc` shows too");
        Err(Failure { error, causes: messages })
    }

    pub fn run_with(
        &self,
        adjust: impl FnOnce(&mut Command),
    ) -> Result<(Output, disk::Scratch), Error> {
        let Project { cache, base, .. } = self.project;
        // Two versions of a crate write a file of the same name, and so do two runs at once.
        let folder = disk::Scratch::new(cache)?;
        let mirror = Mirror::new(self.sources, disk::Scratch::new(cache)?)?;
        let mut command = base.toolchain.rustdoc(folder.path());
        mirror.aim(&mut command);
        command.args(["--document-private-items", "--document-hidden-items"]);
        command.args(["--error-format=json", "--force-warn=unexpected_cfgs"]);
        command.args(base.build.cargo.color.then_some("--json=diagnostic-rendered-ansi"));
        adjust(&mut command);
        Ok((self.invocation.for_rustdoc().run(command, folder.path())?, folder))
    }

    /// Reads what this job wrote.
    pub fn document(&self, written: &Written) -> Result<Document, Error> {
        let json = json::read(&written.file, &self.project.graph.node(self.key).package.name)?;
        let packages = owners::find(self, &json)?;
        Ok(Document::new(json, packages, self.sources.root.clone()))
    }
}
