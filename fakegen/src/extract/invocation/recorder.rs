//! Learns the compiler's command from a wrapper of rustc, where Cargo's log cannot be understood.
//!
//! Cargo has no machine-readable form of that command. The log of `cargo -vv` is tried first
//! because it is free, whereas the wrapper must be compiled and takes another run of Cargo.

use std::env::consts::EXE_SUFFIX;
use std::path::Path;
use std::process::Command;

use super::printed::Printed;
use crate::extract::toolchain::{QUESTIONS, Toolchain};
use crate::{Error, disk};

/// Runs `cargo` with the wrapper. The dependencies are fresh by now, so it displaces the user's
/// own wrapper only for the run of the compiler that answers our questions.
pub(super) fn record(toolchain: &Toolchain, mut cargo: Command) -> Result<Option<Printed>, Error> {
    let scratch = disk::Scratch::new(&std::env::temp_dir())?;
    let file = |name: &str| scratch.path().join(name);
    let wrapper = file(&format!("recorder{EXE_SUFFIX}"));
    disk::write_if_different(&file("recorder.rs"), include_str!("recorder.rs.in"))?;
    let mut rustc = toolchain.rustc();
    rustc.arg("--edition=2021").arg(file("recorder.rs")).arg("-o").arg(&wrapper);
    cargo.env("RUSTC_WRAPPER", wrapper).env("FAKEGEN_RECORD_IN", scratch.path());
    cargo.env("FAKEGEN_RECORD_IF", QUESTIONS[1]);
    for command in [&mut rustc, &mut cargo] {
        command
            .output()
            .map_err(|error| Error::io("run", Path::new(command.get_program()), &error))?;
    }

    let (Ok(arguments), Ok(variables)) =
        (disk::read(&file("arguments")), disk::read(&file("variables")))
    else {
        return Ok(None);
    };
    let variables = variables.split('\0').filter_map(|variable| variable.split_once('='));
    // The job server that the second of these names has ended with that run of Cargo.
    let lasts = |name: &str| !["RUSTC_WRAPPER", "CARGO_MAKEFLAGS"].contains(&name);
    let variables = variables.filter(|(name, _)| !name.is_empty() && lasts(name));
    Ok(Some(Printed {
        variables: variables.map(|(name, value)| (name.into(), value.into())).collect(),
        arguments: arguments.split('\0').map(String::from).collect(),
    }))
}
