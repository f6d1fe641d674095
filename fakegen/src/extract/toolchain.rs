//! The compiler that Cargo uses, and the `cfg`s it was given.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use super::CfgOptions;
use crate::{Error, disk};

/// Makes rustc answer in this order, and stop before it reads any source.
pub(super) const QUESTIONS: [&str; 3] = ["--print=sysroot", "--print=target-libdir", "--print=cfg"];

#[derive(Hash)]
pub(super) struct Toolchain {
    sysroot: PathBuf,
    /// Tells apart the releases that `rustup update` puts in one folder.
    revision: Option<(SystemTime, u64)>,
    pub triple: String,
    /// The folder of the prebuilt libraries for that target.
    libdir: PathBuf,
}

impl Toolchain {
    /// Reads the answers to [`QUESTIONS`].
    pub fn from_answers(answers: &[String]) -> Result<(Self, CfgOptions), Error> {
        // What build scripts and procedural macros printed comes first.
        let libdir = answers.iter().rposition(|line| {
            Path::new(line).ancestors().nth(2).is_some_and(|folder| folder.ends_with("rustlib"))
        });
        let start = libdir.and_then(|index| index.checked_sub(1)).unwrap_or(answers.len());
        let [sysroot, libdir, cfgs @ ..] = &answers[start..] else {
            return Err(Error::new("the compiler did not say where it is installed")
                .help("if `RUSTC_WRAPPER` is set, try without it"));
        };
        let triple = Path::new(libdir).parent().and_then(Path::file_name).unwrap_or_default();
        let mut toolchain = Self {
            sysroot: sysroot.into(),
            revision: None,
            libdir: libdir.into(),
            triple: triple.to_string_lossy().into(),
        };
        toolchain.revision = disk::revision(&toolchain.find("rustdoc", "RUSTDOC"));
        Ok((toolchain, CfgOptions(cfgs.iter().cloned().collect())))
    }

    /// Whether the target has a prebuilt std.
    pub fn has_std(&self) -> bool {
        let mut files = std::fs::read_dir(&self.libdir).into_iter().flatten().flatten();
        self.libdir.starts_with(&self.sysroot)
            && files.any(|file| file.file_name().to_string_lossy().starts_with("libstd-"))
    }

    /// rustdoc, set to write JSON into `folder`.
    pub fn rustdoc(&self, folder: &Path) -> Command {
        let mut command = Command::new(self.find("rustdoc", "RUSTDOC"));
        command.env("RUSTC_BOOTSTRAP", "1");
        command.args(["-Zunstable-options", "--output-format=json", "--cap-lints=allow"]);
        command.arg("-o").arg(folder);
        command
    }

    pub fn rustc(&self) -> Command {
        Command::new(self.find("rustc", "RUSTC"))
    }

    /// Prefers the sysroot's own tool, which is sure to read the artifacts and needs no rustup proxy.
    fn find(&self, tool: &str, variable: &str) -> PathBuf {
        let own = self.sysroot.join("bin").join(format!("{tool}{}", env::consts::EXE_SUFFIX));
        if own.is_file() { own } else { env::var_os(variable).unwrap_or(tool.into()).into() }
    }
}
