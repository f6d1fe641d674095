//! Runs rustc on edited sources, reusing its work from the last run where the profile allows.

use std::ffi::OsString;
use std::path::Path;
use std::process::Output;

use super::Project;
use super::dep_info::DepInfo;
use super::invocation::Invocation;
use super::sources::{Mirror, Sources};
use crate::{Error, disk};

/// How far the compiler goes.
#[derive(PartialEq)]
pub(super) enum Depth {
    ExpandMacros,
    Check,
}

/// Runs rustc on the package, and stops short of generating code.
pub(super) struct Compiler<'a> {
    pub project: &'a Project,
    pub invocation: Invocation,
    pub scratch: &'a Path,
}

impl Compiler<'_> {
    /// Also gives what the compiler read, if it got so far.
    pub fn run(&self, sources: &Sources, depth: Depth) -> Result<(Output, Option<DepInfo>), Error> {
        let name = self.invocation.value("--crate-name").unwrap_or_default();
        let list = self.scratch.join(format!("{name}.d"));
        disk::remove(&list)?;
        let mut rustc = self.project.base.toolchain.rustc();
        // The compiler reuses its work only if the sources are where they were the last time.
        let own = self.project.cache.join(format!("check-{:016x}", disk::digest(&sources.root)));
        let is_worth_keeping = self.invocation.is_incremental && depth == Depth::Check;
        let kept = own.with_extension("incremental");
        let claimed = is_worth_keeping.then(|| disk::Scratch::claim(&own)).flatten();
        let is_incremental = claimed.is_some();
        let folder = match claimed {
            Some(folder) => {
                rustc.arg(OsString::from_iter(["-Cincremental=".as_ref(), kept.as_os_str()]));
                folder
            }
            None => disk::Scratch::new(&self.project.cache)?,
        };
        let mirror = Mirror::new(sources, folder)?;
        mirror.aim(&mut rustc);
        rustc.arg("--error-format=json").arg("--out-dir").arg(self.scratch);
        rustc.arg("--emit=dep-info").args((depth == Depth::Check).then_some("--emit=metadata"));
        let output = self.invocation.run(rustc, self.scratch)?;
        if !matches!(output.status.code(), Some(0 | 1)) {
            // It crashed, so it has not checked everything, and what it kept may be the cause.
            if is_incremental {
                let _ = std::fs::remove_dir_all(kept);
            }
            return Ok((output, None));
        }
        Ok((output, DepInfo::read(&list, &sources.root)))
    }
}
