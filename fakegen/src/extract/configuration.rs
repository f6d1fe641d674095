//! Has Cargo prepare a package's dependencies, and learns how it would compile the package.
//!
//! The package's own compiler run only answers questions, so neither its errors nor its fakes
//! matter. It writes no file, so Cargo never takes it to be fresh and always prints its command.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::process::Command;
use std::rc::Rc;

use super::artifacts::Artifacts;
use super::invocation::Invocation;
use super::package::TargetKind;
use super::toolchain::{QUESTIONS, Toolchain};
use super::{Cargo, CfgOptions, Features, Package, ScriptOutput};
use crate::Error;

/// The package that Cargo is asked about, and how.
#[derive(Clone)]
pub(super) struct Build {
    pub cargo: Cargo,
    pub package: Package,
    pub features: Features,
    /// Variables to set or, with no value, to remove.
    pub environment: Vec<(OsString, Option<OsString>)>,
    /// Whether the package is a [`StandIn`](super::StandIn), with one empty integration test.
    pub is_stand_in: bool,
}

/// Cargo's answer for one [`Build`].
pub(super) struct Configuration {
    pub build: Build,
    pub invocation: Invocation,
    pub toolchain: Toolchain,
    pub options: CfgOptions,
    pub artifacts: Artifacts,
    dev_artifacts: OnceCell<Result<Artifacts, Error>>,
    as_tested: OnceCell<Result<Rc<Configuration>, Error>>,
}

impl Build {
    pub fn of(cargo: &Cargo, package: &Package, features: Features) -> Self {
        let (cargo, package) = (cargo.clone(), package.clone());
        Self { cargo, package, features, environment: Vec::new(), is_stand_in: false }
    }

    pub fn with_features(&self, features: Features) -> Self {
        Self { features, ..self.clone() }
    }

    /// The package as `cargo check` compiles it.
    pub fn check(&self) -> Result<Rc<Configuration>, Error> {
        self.ask("check", &self.main_target()?)
    }

    /// What the package's build script tells the compiler, even if a dependency does not compile.
    pub fn script_output(&self) -> Result<Option<ScriptOutput>, Error> {
        if !self.package.targets.iter().any(|target| target.is(TargetKind::CustomBuild)) {
            return Ok(None);
        }
        let mut command = self.compile("check", "dev");
        let outcome = self.cargo.run(command.arg("--keep-going"), &self.package.name)?;
        Ok(Artifacts::of(&outcome).script(&self.package.id).cloned())
    }

    fn ask(&self, profile: &str, target: &[&str]) -> Result<Rc<Configuration>, Error> {
        let command = |verbosity: Option<&str>| {
            let mut command = self.compile("rustc", profile);
            command.args(target).args(verbosity).arg("--").args(QUESTIONS);
            command
        };
        let run = |verbosity| self.cargo.run(&mut command(verbosity), &self.package.name);
        let mut outcome = run(Some("-vv"))?;
        if !outcome.succeeded {
            // The same failure again, without every command line and variable in the report.
            let plain = run(None)?;
            let (name, errors) = (&self.package.name, Artifacts::of(&plain).errors);
            outcome = match errors.as_str() {
                _ if plain.succeeded => run(Some("-vv"))?,
                "" => return Err(plain.into_error()),
                _ => {
                    let cause = format!("{errors}\n\n{}", plain.stderr.trim_end());
                    let message = format!("could not build `{name}` or what it needs\n\n{cause}");
                    return Err(Error::new(message));
                }
            };
        }
        let artifacts = Artifacts::of(&outcome);
        let (toolchain, options) = Toolchain::from_answers(&artifacts.printed)?;
        Ok(Rc::new(Configuration {
            build: self.clone(),
            invocation: Invocation::find(&outcome.stderr, &toolchain, command(None))?,
            toolchain,
            options,
            artifacts,
            dev_artifacts: OnceCell::new(),
            as_tested: OnceCell::new(),
        }))
    }

    pub fn command(&self, subcommand: &str) -> Command {
        let mut command = self.cargo.command(subcommand, Some(&self.package.manifest_path));
        command.args(self.features.flags());
        let required = self.package.main_target().into_iter().flat_map(|it| &it.required_features);
        command.args(required.map(|feature| format!("--features={feature}")));
        for (name, value) in &self.environment {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    fn compile(&self, subcommand: &str, profile: &str) -> Command {
        let mut command = self.command(subcommand);
        let format = if self.cargo.color { "json-diagnostic-rendered-ansi" } else { "json" };
        command.args(["--message-format", format, "--profile", profile]);
        command.args(["--package", &self.package.spec()]);
        command.args(self.cargo.targets.iter().flat_map(|triple| ["--target", triple]));
        command
    }

    fn main_target(&self) -> Result<Vec<&str>, Error> {
        Ok(match self.package.main_target()? {
            test if test.is(TargetKind::Test) => vec!["--test", &test.name],
            bench if bench.is(TargetKind::Bench) => vec!["--bench", &bench.name],
            example if example.is(TargetKind::Example) => vec!["--example", &example.name],
            binary if binary.is(TargetKind::Bin) => vec!["--bin", &binary.name],
            _ => vec!["--lib"],
        })
    }
}

impl Configuration {
    /// The package as `cargo test` compiles it: under `cfg(test)`, with the dev-dependencies.
    ///
    /// Cargo lets us ask this of a crate's unit tests only in a full build, which the user's next
    /// `cargo test` then finds done. A stand-in shares no build, so its test is only checked.
    pub fn as_tested(&self) -> Result<Rc<Self>, Error> {
        let ask = || match self.build.is_stand_in {
            true => self.build.ask("check", &["--test", super::stand_in::TEST]),
            false if self.build.package.chosen_test.is_some() => self.build.check(),
            false => self.build.ask("test", &self.build.main_target()?),
        };
        self.as_tested.get_or_init(ask).clone()
    }

    /// What has been checked so far.
    pub fn all_artifacts(&self) -> impl Iterator<Item = &Artifacts> {
        self.dev_artifacts.get().into_iter().flatten().chain([&self.artifacts])
    }

    /// Checks the dependencies as tests see them. Cargo reaches a dev-dependency only on the way to
    /// a test, and that test may well fail for want of fresh fakes, so failure is no error here.
    pub fn dev_artifacts(&self) -> Result<&Artifacts, Error> {
        let check = || {
            let mut command = self.build.compile("check", "test");
            command.args(self.build.main_target()?).arg("--keep-going");
            let outcome = self.build.cargo.run(&mut command, &self.build.package.name)?;
            let mut artifacts = Artifacts::of(&outcome);
            artifacts.errors.extend(["\n\n", &outcome.stderr]);
            Ok(artifacts)
        };
        self.dev_artifacts.get_or_init(check).as_ref().map_err(Error::clone)
    }
}
