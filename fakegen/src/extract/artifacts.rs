//! What Cargo says it built, read from its messages.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::cargo::Outcome;
use super::diagnostic::{self, Diagnostic};
use super::package::{Target, TargetKind};

/// What one Cargo command built, by package id.
#[derive(Default)]
pub(super) struct Artifacts {
    /// Those that were only checked, and procedural macros.
    pub libraries: BTreeMap<String, Library>,
    /// The files of each library, whether it was checked or built in full.
    pub files: BTreeMap<String, Vec<PathBuf>>,
    scripts: Vec<ScriptOutput>,
    /// Where the compiler finds indirect dependencies.
    pub folders: BTreeSet<PathBuf>,
    /// Of the last crate, which is the one that Cargo was asked for.
    pub profile: Profile,
    /// What the compiler wrote to standard output.
    pub printed: Vec<String>,
    /// The compiler's errors, as a terminal would show them.
    pub errors: String,
}

pub(super) struct Library {
    /// Its `.rmeta`, or a procedural macro's shared library.
    pub file: PathBuf,
    pub features: Vec<String>,
    pub profile: Profile,
}

/// As much of a profile as a `cfg` can tell and rustdoc gets wrong.
#[derive(Clone, Copy, Default, PartialEq, Hash, Deserialize)]
pub(super) struct Profile {
    pub debug_assertions: bool,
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
    CompilerArtifact(Artifact),
    BuildScriptExecuted(ScriptOutput),
    #[serde(rename = "compiler-message")]
    Diagnostic {
        message: Diagnostic,
    },
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
struct Artifact {
    package_id: String,
    target: Target,
    profile: Profile,
    features: Vec<String>,
    filenames: Vec<PathBuf>,
}

impl Artifacts {
    pub fn of(outcome: &Outcome) -> Self {
        let mut this = Self::default();
        let mut diagnostics = Vec::new();
        for line in outcome.stdout.lines() {
            match serde_json::from_str(line) {
                Ok(Message::CompilerArtifact(artifact)) => this.add(artifact),
                Ok(Message::BuildScriptExecuted(script)) => this.scripts.push(script),
                Ok(Message::Diagnostic { message }) => diagnostics.push(message),
                Ok(Message::Other) => {}
                Err(_) => this.printed.push(line.to_owned()),
            }
        }
        Self { errors: diagnostic::rendered(&diagnostics), ..this }
    }

    fn add(&mut self, Artifact { package_id, target, profile, features, filenames }: Artifact) {
        self.profile = profile;
        let has = |file: &Path, extension| file.extension().is_some_and(|it| it == extension);
        if target.is(TargetKind::Lib) || target.is(TargetKind::ProcMacro) {
            self.files.entry(package_id.clone()).or_default().extend_from_slice(&filenames);
        }
        let file = match &filenames[..] {
            // A library that was built in full serves a build script or a macro, not the package.
            [file] if target.is(TargetKind::Lib) && has(file, "rmeta") => Some(file),
            files if target.is(TargetKind::ProcMacro) => {
                files.iter().find(|file| has(file, std::env::consts::DLL_EXTENSION))
            }
            _ => None,
        };
        if let Some(file) = file {
            self.folders.extend(file.parent().map(Path::to_owned));
            self.libraries.insert(package_id, Library { file: file.clone(), features, profile });
        }
    }

    /// Where the compiler listed what it read: `shop-1a2b.d`, beside `libshop-1a2b.rmeta`.
    pub fn dep_info_files(&self, id: &str) -> impl Iterator<Item = PathBuf> {
        self.files.get(id).into_iter().flatten().filter_map(|file| {
            let stem = file.file_stem()?.to_str()?;
            let stems = [stem.strip_prefix("lib"), Some(stem)].into_iter().flatten();
            stems.map(|stem| file.with_file_name(format!("{stem}.d"))).find(|file| file.exists())
        })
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
