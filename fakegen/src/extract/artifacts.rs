//! Has Cargo check a package's dependencies, and keeps what it says it built.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::Deserialize;

use super::cargo::Outcome;
use super::toolchain::{QUESTIONS, Toolchain};
use super::workspace::{Target, TargetKind};
use super::{Cargo, Features, Package};
use crate::Error;

/// The package that Cargo is asked about.
pub(super) struct Build {
    pub cargo: Cargo,
    pub package: Package,
    pub features: Features,
    /// Variables to set or, with no value, to remove.
    pub environment: Vec<(OsString, Option<OsString>)>,
}

/// What one Cargo command built, by package id.
#[derive(Default)]
pub(super) struct Artifacts {
    pub libraries: BTreeMap<String, Library>,
    scripts: Vec<ScriptOutput>,
    /// Where the compiler finds indirect dependencies.
    pub folders: BTreeSet<PathBuf>,
    /// The features that are on in the package itself.
    pub features: Vec<String>,
    /// The compiler's errors and Cargo's, if the command failed.
    pub errors: String,
}

pub(super) struct Library {
    /// Its `.rmeta`, or a procedural macro's shared library.
    pub file: PathBuf,
    pub features: Vec<String>,
}

/// What a build script told the compiler.
#[derive(Clone, Default, Hash, Deserialize)]
pub(crate) struct ScriptOutput {
    pub package_id: String,
    pub cfgs: Vec<String>,
    pub env: Vec<(String, String)>,
    pub out_dir: PathBuf,
}

#[derive(Deserialize)]
#[serde(tag = "reason", rename_all = "kebab-case")]
enum Message {
    CompilerArtifact {
        package_id: String,
        target: Target,
        features: Vec<String>,
        filenames: Vec<PathBuf>,
    },
    BuildScriptExecuted(ScriptOutput),
    #[serde(rename = "compiler-message")]
    Diagnostic {
        message: Diagnostic,
    },
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
struct Diagnostic {
    level: String,
    rendered: Option<String>,
}

impl Build {
    /// Checks the normal dependencies. The package's own compiler run only answers questions, so
    /// neither its errors nor its fakes matter. Also gives the `cfg`s that came from flags.
    pub fn check_dependencies(&self) -> Result<(Artifacts, Toolchain, Vec<String>), Error> {
        let mut command = self.compile("rustc")?;
        command.args(["--profile=check", "--"]).args(QUESTIONS);
        let outcome = self.cargo.run(&mut command, &self.package.name)?;
        let (artifacts, answers) = self.read(&outcome);
        if !outcome.succeeded {
            if artifacts.errors == outcome.stderr {
                return Err(outcome.into_error());
            }
            let (name, errors) = (&self.package.name, artifacts.errors.trim_end());
            return Err(Error::new(format!(
                "could not build `{name}` or what it needs\n\n{errors}"
            )));
        }
        let (toolchain, mut cfgs) = Toolchain::from_answers(&answers)?;
        if let Some(script) = artifacts.script(&self.package.id) {
            cfgs.retain(|cfg| !script.cfgs.contains(cfg));
        }
        Ok((artifacts, toolchain, cfgs))
    }

    /// Checks the dependencies as tests see them. Cargo reaches a dev-dependency only on the way to
    /// a test, and that test may well fail for want of fresh fakes, so failure is no error here.
    pub fn check_dev_dependencies(&self) -> Result<Artifacts, Error> {
        let mut command = self.compile("check")?;
        command.args(["--profile=test", "--keep-going"]);
        Ok(self.read(&self.cargo.run(&mut command, &self.package.name)?).0)
    }

    pub fn command(&self, subcommand: &str) -> Command {
        let mut command = self.cargo.command(subcommand, Some(&self.package.manifest_path));
        command.args(self.features.flags());
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    fn compile(&self, subcommand: &str) -> Result<Command, Error> {
        let mut command = self.command(subcommand);
        let format = if self.cargo.color { "json-diagnostic-rendered-ansi" } else { "json" };
        command.args(["--message-format", format, "--package", &self.package.id]);
        match self.package.main_target()? {
            binary if binary.is(TargetKind::Bin) => command.args(["--bin", &binary.name]),
            _ => command.arg("--lib"),
        };
        command.args(self.cargo.target.iter().flat_map(|triple| ["--target", triple]));
        Ok(command)
    }

    /// Sorts Cargo's output into what was built and the lines that the compiler printed.
    fn read<'a>(&self, outcome: &'a Outcome) -> (Artifacts, Vec<&'a str>) {
        let mut artifacts = Artifacts::default();
        let mut printed = Vec::new();
        for line in outcome.stdout.lines() {
            match serde_json::from_str(line) {
                Ok(Message::CompilerArtifact { package_id, target, features, filenames }) => {
                    if package_id == self.package.id {
                        artifacts.features.clone_from(&features);
                    }
                    artifacts.add(package_id, &target, features, &filenames);
                }
                Ok(Message::BuildScriptExecuted(script)) => artifacts.scripts.push(script),
                Ok(Message::Diagnostic { message }) if message.level.starts_with("error") => {
                    artifacts.errors.extend(message.rendered);
                }
                Ok(_) => {}
                Err(_) => printed.push(line),
            }
        }
        artifacts.errors.push_str(&outcome.stderr);
        (artifacts, printed)
    }
}

impl Artifacts {
    fn add(&mut self, id: String, target: &Target, features: Vec<String>, files: &[PathBuf]) {
        let has = |file: &Path, extension| file.extension().is_some_and(|it| it == extension);
        let file = match files {
            // A library that was built in full serves a build script or a macro, not the package.
            [file] if target.is(TargetKind::Lib) && has(file, "rmeta") => Some(file),
            _ if target.is(TargetKind::ProcMacro) => {
                files.iter().find(|file| has(file, std::env::consts::DLL_EXTENSION))
            }
            _ => None,
        };
        if let Some(file) = file {
            self.folders.extend(file.parent().map(Path::to_owned));
            self.libraries.insert(id, Library { file: file.clone(), features });
        }
    }

    /// Under `--target` a script may run for the host too. The run nearest the library is its own.
    pub fn script(&self, id: &str) -> Option<&ScriptOutput> {
        let library = self.libraries.get(id).map_or(Path::new(""), |library| &library.file);
        let nearness = |script: &&ScriptOutput| {
            script.out_dir.iter().zip(library).take_while(|(left, right)| left == right).count()
        };
        self.scripts.iter().filter(|script| script.package_id == id).max_by_key(nearness)
    }
}
