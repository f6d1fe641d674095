//! Runs rustdoc on one package, against the artifacts that Cargo checked.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::artifacts::{Artifacts, ScriptOutput};
use super::workspace::TargetKind;
use super::{PackageKey, Project, environment};
use crate::{Error, disk};

/// One run of rustdoc.
#[derive(Clone)]
pub(super) struct Job<'a> {
    pub project: &'a Project,
    pub key: PackageKey,
    pub artifacts: &'a Artifacts,
    pub features: &'a [String],
    pub script: Option<&'a ScriptOutput>,
    /// What stands in for the package's [`Project::span_root`], or that folder itself.
    pub sources: PathBuf,
}

/// What a successful run left.
pub(super) struct Written {
    pub file: PathBuf,
    _folder: disk::Scratch,
}

impl Job<'_> {
    pub fn run(&self) -> Result<Written, Error> {
        Ok(self.run_with(|_| {})?.0)
    }

    /// Also gives what rustdoc printed.
    pub fn run_with(&self, adjust: impl FnOnce(&mut Command)) -> Result<(Written, String), Error> {
        let package = &self.project.graph.node(self.key).package;
        // Two versions of a crate write a file of the same name, and so do two runs at once.
        let folder = disk::Scratch::new(&self.project.cache)?;
        let mut command = self.command(folder.path())?;
        adjust(&mut command);
        let output = command.stdin(Stdio::null()).output().map_err(|error| {
            Error::io("run", Path::new(command.get_program()), &error)
                .help("fakegen needs the rustdoc that comes with the compiler")
        })?;
        let printed = String::from_utf8_lossy(&output.stderr).trim_end().to_owned();
        if !output.status.success() {
            let cause = if printed.is_empty() { output.status.to_string() } else { printed };
            let message = format!("could not read `{}`, as it does not compile", package.name);
            return Err(Error::new(format!("{message}\n\n{cause}\n"))
                .help("mend the errors above, which `cargo check` or `cargo doc` shows too"));
        }
        let file = folder.path().join(format!("{}.json", package.main_target()?.crate_name()));
        Ok((Written { file, _folder: folder }, printed))
    }

    fn command(&self, output: &Path) -> Result<Command, Error> {
        let Self { project, artifacts, .. } = self;
        let node = project.graph.node(self.key);
        let target = node.package.main_target()?;
        let root = project.span_root(self.key);
        let mut command = project.toolchain.rustdoc(output);
        command.current_dir(&self.sources).args(["--target", &project.toolchain.triple]);
        command.arg(target.src_path.strip_prefix(root).unwrap_or(&target.src_path));
        command.args(["--document-private-items", "--document-hidden-items"]);
        command.args(["--crate-name", &target.crate_name(), "--edition", &target.edition]);
        command.arg(if project.build.cargo.color { "--color=always" } else { "--color=never" });
        if target.is(TargetKind::ProcMacro) {
            command.args(["--crate-type=proc-macro", "--extern=proc_macro"]);
        } else if target.is(TargetKind::Bin) {
            command.arg("--crate-type=bin").env("CARGO_BIN_NAME", &target.name);
        }

        let features = self.features.iter().map(|feature| format!("feature={feature:?}"));
        let scripted = self.script.iter().flat_map(|script| &script.cfgs);
        for cfg in features.chain(project.cfgs.iter().chain(scripted).cloned()) {
            command.arg("--cfg").arg(cfg);
        }
        for (name, &dependency) in &node.normal {
            let id = &project.graph.nodes[dependency].package.id;
            if let Some(library) = artifacts.libraries.get(id) {
                command.arg("--extern").arg(assignment(name, &library.file));
            }
        }
        for folder in &artifacts.folders {
            command.arg("-L").arg(assignment("dependency", folder));
        }

        command.envs(environment::configured()).envs(environment::of_package(&node.package));
        command.env("CARGO_CRATE_NAME", target.crate_name());
        if let Some(script) = self.script {
            command.env("OUT_DIR", &script.out_dir).envs(script.env.iter().cloned());
        }
        Ok(command)
    }
}

fn assignment(name: &str, path: &Path) -> OsString {
    let mut text = OsString::from(format!("{name}="));
    text.push(path);
    text
}
