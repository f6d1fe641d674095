//! The files and variables that the compiler read, from the `.d` file in which it lists them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::disk;

pub(super) struct DepInfo {
    pub files: BTreeSet<PathBuf>,
    pub variables: BTreeSet<String>,
}

impl DepInfo {
    /// `root` is the folder in which the compiler ran.
    pub fn read(file: &Path, root: &Path) -> Option<Self> {
        Some(Self::parse(&std::fs::read_to_string(file).ok()?, root))
    }

    /// After the rules for its outputs, each file has an empty rule of its own: `src/lib.rs:`.
    fn parse(text: &str, root: &Path) -> Self {
        let rules = text.lines().filter(|line| !line.starts_with("# "));
        let files = rules.filter_map(|line| line.strip_suffix(':'));
        let variables =
            text.lines().filter_map(|it| it.strip_prefix("# env-dep:")?.split('=').next());
        Self {
            files: files.map(|it| disk::normalize(&root.join(it.replace("\\ ", " ")))).collect(),
            variables: variables.map(str::to_owned).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_and_variables_are_listed() {
        let text = "a.d: src/lib.rs src/../my\\ notes.md\n\nsrc/lib.rs:\nsrc/../my\\ notes.md:\n\n\
                    # env-dep:SET=a:\n# env-dep:UNSET\n";
        let read = DepInfo::parse(text, Path::new("shop"));
        assert_eq!(read.files, ["shop/src/lib.rs", "shop/my notes.md"].map(PathBuf::from).into());
        assert_eq!(read.variables, ["SET", "UNSET"].map(String::from).into());
    }
}
