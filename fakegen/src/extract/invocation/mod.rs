//! The flags and variables with which Cargo runs the compiler on a package.
//!
//! Every run of rustdoc or rustc that we start is derived from one, so the profile, the target,
//! `RUSTFLAGS` and Cargo's configuration reach it without our knowing about them.

mod flags;
mod printed;
mod recorder;

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use self::flags::Flag;
use self::printed::Quoting;
use super::ScriptOutput;
use super::package::{Package, Target, TargetKind};
use super::toolchain::{QUESTIONS, Toolchain};
use crate::{Error, disk};

/// Where Cargo wants the compiler's products and messages, and in what form.
const OUTPUT: [&str; 11] = [
    "--color",
    "--diagnostic-width",
    "--emit",
    "--error-format",
    "--json",
    "--out-dir",
    "--print",
    "--remap-path-prefix",
    "--verbose",
    "-C extra-filename",
    "-C incremental",
];

/// The flags that rustdoc shares with rustc.
const FOR_RUSTDOC: [&str; 11] = [
    "--cfg",
    "--check-cfg",
    "--crate-name",
    "--crate-type",
    "--edition",
    "--extern",
    "--sysroot",
    "--target",
    "-C",
    "-L",
    "-Z",
];

#[derive(Clone)]
pub(super) struct Invocation {
    variables: BTreeMap<String, String>,
    flags: Vec<Flag>,
    /// Whether Cargo lets the compiler keep its work for the next build.
    pub is_incremental: bool,
}

impl Invocation {
    /// The run that was asked the [`QUESTIONS`]. `log` is what `cargo -vv` wrote to standard error,
    /// and `again` is a command that repeats that run of Cargo.
    pub fn find(log: &str, toolchain: &Toolchain, again: Command) -> Result<Self, Error> {
        let found = match printed::find(log, QUESTIONS[0], Quoting::of_this_platform()) {
            None => recorder::record(toolchain, again)?,
            found => found,
        };
        let found = found.ok_or_else(|| {
            Error::new("Cargo did not say how it runs the compiler")
                .help("update fakegen, or generate the fakes with an older toolchain")
        })?;
        let flags = flags::parse(found.arguments);
        let is_incremental = flags.iter().any(|flag| flag.is("-C incremental"));
        let mut this = Self { variables: found.variables, flags, is_incremental };
        this.remove(&OUTPUT);
        // Without a harness the `#[test]` functions, which are no concern of ours, are not compiled.
        if this.flags.iter().any(|flag| flag.is("--test")) {
            this.remove(&["--test"]);
            this.add("--cfg", "test");
        }
        Ok(this)
    }

    pub fn add(&mut self, name: &str, value: impl Into<String>) {
        self.flags.push(Flag { name: name.into(), value: Some(value.into()) });
    }

    /// Removes each flag that [is](Flag::is) one of these.
    pub fn remove(&mut self, patterns: &[&str]) {
        self.flags.retain(|flag| !patterns.iter().any(|pattern| flag.is(pattern)));
    }

    pub fn value(&self, name: &str) -> Option<&str> {
        self.flags.iter().find(|flag| flag.is(name))?.value.as_deref()
    }

    pub fn remove_cfg(&mut self, cfg: &str) {
        self.flags.retain(|flag| !flag.is("--cfg") || flag.value.as_deref() != Some(cfg));
    }

    pub fn add_extern(&mut self, name: &str, file: &Path) {
        self.add("--extern", format!("{name}={}", file.display()));
    }

    pub fn has_extern(&self, name: &str) -> bool {
        self.flags.iter().filter_map(Flag::extern_crate).any(|(_, given)| given == name)
    }

    /// Removes the package's dependencies, and keeps the crates of std that `build-std` adds.
    pub fn remove_dependencies(&mut self) {
        let is_of_std = |(options, _): (&str, &str)| options.split(',').any(|it| it == "noprelude");
        self.flags.retain(|flag| flag.extern_crate().is_none_or(is_of_std));
    }

    /// Compiles `target` as the kind of crate that it is, under its own name and edition.
    pub fn set_target(&mut self, target: &Target) {
        self.remove(&["--crate-name", "--crate-type", "--edition"]);
        self.add("--crate-name", target.crate_name());
        self.add("--edition", &target.edition);
        self.variables.insert("CARGO_CRATE_NAME".into(), target.crate_name());
        self.variables.remove("CARGO_BIN_NAME");
        if target.is(TargetKind::ProcMacro) {
            self.add("--crate-type", "proc-macro");
            self.add("--extern", "proc_macro");
        } else if target.is(TargetKind::Bin) {
            self.add("--crate-type", "bin");
            self.variables.insert("CARGO_BIN_NAME".into(), target.name.clone());
        } else {
            self.add("--crate-type", "lib");
        }
    }

    /// For a package other than the one that Cargo was asked about.
    pub fn set_package(&mut self, package: &Package) {
        self.variables.extend(package.variables().map(|(name, value)| (name.into(), value)));
    }

    pub fn add_script(&mut self, script: &ScriptOutput) {
        script.cfgs.iter().for_each(|cfg| self.add("--cfg", cfg));
        self.variables.insert("OUT_DIR".into(), script.out_dir.display().to_string());
        self.variables.extend(script.env.iter().cloned());
    }

    pub fn remove_script(&mut self, script: &ScriptOutput) {
        script.cfgs.iter().for_each(|cfg| self.remove_cfg(cfg));
        let is_set = |name: &str| name == "OUT_DIR" || script.env.iter().any(|it| it.0 == name);
        self.variables.retain(|name, _| !is_set(name));
    }

    pub fn for_rustdoc(&self) -> Self {
        let mut this = self.clone();
        this.flags.retain(|flag| FOR_RUSTDOC.iter().any(|name| flag.is(name)));
        this
    }

    /// Runs `tool` with the flags in a file in `scratch`, as Windows limits a command's length.
    pub fn run(&self, mut tool: Command, scratch: &Path) -> Result<Output, Error> {
        let words = self.flags.iter().flat_map(|it| [Some(&it.name), it.value.as_ref()]).flatten();
        let file = scratch.join("arguments");
        disk::write_if_different(&file, &String::from_iter(words.flat_map(|it| [it, "\n"])))?;
        let own: Vec<_> = tool.get_envs().map(|(name, _)| name.to_owned()).collect();
        tool.envs(self.variables.iter().filter(|(name, _)| own.iter().all(|it| it != &***name)));
        tool.arg(format!("@{}", file.display())).stdin(Stdio::null());
        tool.output().map_err(|error| {
            Error::io("run", Path::new(tool.get_program()), &error)
                .help("fakegen needs the compiler, and the rustdoc that comes with it")
        })
    }
}
