//! What the user's build script may do besides calling us, as far as its source shows.

use std::fs;

use crate::extract::{DependencyKind, Package, TargetKind};

/// The words by which a script writes a file, talks to Cargo or starts a program.
const EFFECTS: [&str; 7] = ["Command", "File", "fs", "print", "println", "stdout", "writeln"];

pub(super) struct OwnWork {
    /// Whether it does anything at all that could reach the crate.
    pub exists: bool,
    pub may_set_cfg: bool,
    /// Whether it tells Cargo when to rerun it.
    pub names_inputs: bool,
}

impl OwnWork {
    pub fn of(package: &Package) -> Self {
        let script = package.targets.iter().find(|target| target.is(TargetKind::CustomBuild));
        let text = script.and_then(|it| fs::read_to_string(&it.src_path).ok()).unwrap_or_default();
        let words = Vec::from_iter(text.split(|it: char| !it.is_alphanumeric()));
        let mut helpers = package.dependencies.iter().filter(|it| it.name != "fakegen");
        let has_unseen_code = helpers.any(|it| it.kind == Some(DependencyKind::Build))
            || words.iter().any(|word| ["mod", "include"].contains(word));
        Self {
            exists: has_unseen_code || words.iter().any(|word| EFFECTS.contains(word)),
            may_set_cfg: has_unseen_code || text.contains("rustc-cfg"),
            names_inputs: text.contains("rerun-if-"),
        }
    }
}
