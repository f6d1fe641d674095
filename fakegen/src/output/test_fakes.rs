//! The files for traits that the package's tests declare, in a folder that those tests share.
//!
//! Every test with `mod fakes;` compiles the same `mod.rs`, but a trait of `tests/room.rs` exists
//! only in the crate `room`. No `cfg` tells crates apart, so each crate has a file of its own, and
//! `mod.rs` includes the one that is named after the crate being compiled.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::render::{Contents, File, MARKER};

/// No module can have this name, so no fake's file is in this folder.
const FOLDER: &str = "by-crate";

/// By the name of a crate, the code of its own fakes, or `None` if it declares no trait.
#[derive(Default)]
pub(crate) struct TestFakes(pub BTreeMap<String, Option<String>>);

impl TestFakes {
    /// The file of one crate, from the fakes' folder on.
    pub fn path(crate_name: &str) -> PathBuf {
        [FOLDER, &format!("{crate_name}.rs")].iter().collect()
    }

    /// `shared`, which starts with `mod.rs`, and the files of the crates if any has a fake.
    pub(crate) fn added_to(&self, shared: &[File]) -> Vec<File> {
        let file = |path, text| File { path, text, contents: Contents::Items(BTreeMap::new()) };
        let mut files =
            Vec::from_iter(shared.iter().map(|it| file(it.path.clone(), it.text.clone())));
        if let Some(root) = files.first_mut().filter(|_| self.0.values().any(Option::is_some)) {
            // The compiler shows the comment with its error, if the crate has no file yet.
            root.text += &format!(
                "\n::core::include!(::core::concat!(\"{FOLDER}/\", ::core::env!(\"CARGO_CRATE_NAME\"), \
                 \".rs\")); // After adding a test, run `cargo fakegen`.\n"
            );
            files.extend(self.0.iter().map(|(name, code)| {
                file(Self::path(name), code.clone().unwrap_or_else(|| format!("{MARKER}\n")))
            }));
        }
        files
    }
}
