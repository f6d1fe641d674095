//! Compiles fakes that are not written yet, as `cargo test` would compile them.

use std::path::{Path, PathBuf};
use std::process::Output;

use super::compiler::{Compiler, Depth};
use super::configuration::Configuration;
use super::diagnostic::{self, Diagnostic};
use super::invocation::Invocation;
use super::sources::{Removable, Sources};
use super::{Project, TargetKind};
use crate::{Error, disk};

const RUNTIME: &str = "fakegen-runtime";

/// An error of the compiler's that points into a generated file.
pub(crate) struct Refusal {
    /// From the fakes' folder on.
    pub file: PathBuf,
    pub line: usize,
    /// Its first line, such as `error[E0308]: mismatched types`.
    pub message: String,
}

/// What the compiler made of the fakes.
pub(crate) enum Verdict {
    Accepted,
    Refused(Vec<Refusal>),
    /// The package does not depend on the runtime yet.
    LacksRuntime,
}

impl Project {
    /// Compiles `files` as the contents of `folder`, with each set of features that was read. Fails
    /// if the compiler did not get as far as the fakes.
    pub fn compile(&self, folder: &Path, files: &[(&Path, &str)]) -> Result<Verdict, Error> {
        let package = &self.graph.node(self.host).package;
        if package.dependencies.iter().all(|dependency| dependency.name != RUNTIME) {
            return Ok(Verdict::LacksRuntime);
        }
        self.base.build.cargo.report("Verifying", &format!("the fakes of {}", package.name));
        for configuration in self.configurations() {
            let Some(invocation) = self.with_runtime(configuration)? else {
                return Ok(Verdict::LacksRuntime);
            };
            let scratch = disk::Scratch::new(&self.cache)?;
            let compiler = Compiler { project: self, invocation, scratch: scratch.path() };
            let refusals = compiler.refusals(folder, files)?;
            if !refusals.is_empty() {
                return Ok(Verdict::Refused(refusals));
            }
        }
        Ok(Verdict::Accepted)
    }

    /// Whether the fakes are a build script's fakes of another package. They need none of the
    /// host's code, and the host may have no crate but its tests.
    fn is_alone(&self) -> bool {
        !self.viewpoint.is_own_package && self.fakes.is_none()
    }

    /// A package that exports its fakes may have the runtime only behind a feature.
    fn with_runtime(&self, configuration: &Configuration) -> Result<Option<Invocation>, Error> {
        let has_runtime = |it: &Invocation| it.has_extern(&RUNTIME.replace('-', "_"));
        if self.is_alone() {
            return Ok(Some(configuration.as_tested()?.invocation.clone()).filter(has_runtime));
        }
        let mut invocation = self.host_invocation(&*configuration.as_tested()?)?;
        let enables = |entry: &String| entry.trim_start_matches("dep:") == RUNTIME;
        let mut features = configuration.build.package.features.iter();
        let feature = features.find(|(_, entries)| entries.iter().any(enables));
        if let Some((feature, _)) = feature.filter(|_| !has_runtime(&invocation)) {
            let mut build = configuration.build.clone();
            build.features.named.push(feature.clone());
            invocation = self.host_invocation(&*build.check()?.as_tested()?)?;
        }
        Ok(Some(invocation).filter(has_runtime))
    }
}

impl Compiler<'_> {
    fn refusals(mut self, folder: &Path, files: &[(&Path, &str)]) -> Result<Vec<Refusal>, Error> {
        let of_host = || self.project.sources(self.project.host, true);
        let mut sources = if self.project.is_alone() {
            empty_crate(self.project.span_root(self.project.host), folder)
        } else if self.project.is_folder_inside {
            of_host()?
        } else {
            self.test_crate(&of_host()?, folder)?
        };
        sources.replace_folder(folder, files);
        let root = folder.join("mod.rs");
        // The sources before anything is set aside, until the fakes have been declared in them.
        let mut undeclared = Some(sources.clone());
        loop {
            let (output, read) = self.run(&sources, Depth::Check)?;
            let mut errors = Diagnostic::all_in(&output.stderr);
            errors.retain(Diagnostic::is_error);
            let refusals = errors.iter().filter_map(|error| refusal(error, &sources, folder));
            let refusals = Vec::from_iter(refusals);
            if !refusals.is_empty() {
                return Ok(refusals);
            }
            // A lint speaks only once all else has been checked.
            errors.retain(|error| error.code().is_none_or(|code| code.starts_with('E')));
            if sources.set_aside(&errors, Removable::WhatStopsTheCompiler) {
                continue;
            }
            match (read, undeclared.take()) {
                (Some(read), _) if read.files.contains(&root) => return Ok(Vec::new()),
                // The `mod` line is missing so far, or behind a feature that is off. What imports
                // a double was set aside for want of it, and must be checked with the fakes.
                (Some(_), Some(whole)) => {
                    sources = whole;
                    sources.append(&declaration(&sources.file, folder));
                }
                _ => return Err(failure(&output)),
            }
        }
    }

    /// Checks the library, and turns to an empty crate that depends on it, as those in `tests/` do.
    fn test_crate(&mut self, library: &Sources, folder: &Path) -> Result<Sources, Error> {
        let mut target = self.project.graph.node(self.project.host).package.main_target()?.clone();
        let name = target.crate_name();
        self.invocation.remove_cfg("test");
        self.invocation.add("--cap-lints", "allow");
        let (output, _) = self.run(library, Depth::Check)?;
        if !output.status.success() {
            return Err(failure(&output));
        }
        (target.name, target.kind) = ("fakes_to_verify".into(), vec![TargetKind::Lib]);
        self.invocation.set_target(&target);
        self.invocation.add("--cfg", "test");
        self.invocation.add_extern(&name, &self.scratch.join(format!("lib{name}.rmeta")));
        Ok(empty_crate(&library.root, folder))
    }
}

/// A crate with no code, whose root file is beside `folder`.
fn empty_crate(root: &Path, folder: &Path) -> Sources {
    let mut sources = Sources::new(root, &folder.with_file_name("fakes_to_verify.rs"));
    sources.append("");
    sources
}

/// The `mod` line of the fakes in `folder`, for the crate whose root is `file`. It has the name
/// that the user's would have, where that is known.
fn declaration(file: &Path, folder: &Path) -> String {
    let beside = file.parent().unwrap_or(folder);
    let own = folder.file_name().and_then(|it| it.to_str()).filter(|name| {
        folder.parent() == Some(beside)
            && syn::parse_str::<syn::Ident>(name).is_ok()
            && !folder.with_extension("rs").exists()
    });
    let path = disk::relative(beside, &folder.join("mod.rs"));
    format!("#[path = {path:?}] mod {};", own.unwrap_or("fakes_to_verify"))
}

fn refusal(error: &Diagnostic, sources: &Sources, folder: &Path) -> Option<Refusal> {
    let place = error.place()?;
    let file = sources.resolve(&place.file_name).strip_prefix(folder).ok()?.to_owned();
    let code = error.code().map(|code| format!("[{code}]")).unwrap_or_default();
    Some(Refusal {
        file,
        line: place.line_start,
        message: format!("error{code}: {}", error.message),
    })
}

fn failure(output: &Output) -> Error {
    let errors = diagnostic::rendered(&Diagnostic::all_in(&output.stderr));
    Error::new(format!("the compiler stopped before it reached them ({})\n{errors}", output.status))
}
