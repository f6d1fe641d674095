//! Generates the crates of doubles that the setting `everywhere` asks for.
//!
//! All the doubles are in one shared crate, since a double of `reqwest` may take a double of std.
//! Each entry has a further crate, such as `doubles_of_std`, which only re-exports its part of that.

use std::path::{Path, PathBuf};

use super::work::View;
use super::{Member, Update, Verification};
use crate::Error;
use crate::render::everywhere::{SHARED_FAKES, crate_files};
use crate::settings::{Settings, UnusedRules};

/// The folder of the crates, in the package's own.
const FOLDER: &str = "fakegen-doubles";

/// The source files of the crates of doubles. Their manifests are the command's to write.
pub struct SharedDoubles {
    /// The files that are stale.
    pub update: Update,
    /// The dependencies of the package that the doubles name, as its code calls them.
    pub dependencies: Vec<String>,
}

impl Member {
    /// The folder that holds its crates of doubles.
    pub fn doubles_folder(&self) -> PathBuf {
        self.package.root().join(FOLDER)
    }

    /// Generates the doubles of the crates in `everywhere`. Write them before the other fakes are
    /// generated, which re-export them.
    pub fn generate_shared(&self, verification: Verification) -> Result<SharedDoubles, Error> {
        let entries = self.everywhere();
        let is_elsewhere = |path: &String| {
            let start = path.trim().trim_start_matches("::").split("::").next();
            entries.iter().all(|entry| Some(entry.as_str()) != start)
        };
        let settings = Settings {
            traits: Vec::new(),
            types: Vec::new(),
            combined: [].into(),
            unused_rules: UnusedRules::Allow,
            ..self.settings.without(is_elsewhere)
        };
        let folder = self.folder.moved_to(self.doubles_folder());
        let fakes = folder.path().join(Path::new(SHARED_FAKES));
        self.read_with(&settings, View::SharedDoubles, |pipeline| {
            let externs = pipeline.externs();
            let is_unknown = |entry: &&String| *entry != "std" && !externs.contains(entry);
            if let Some(unknown) = entries.iter().find(is_unknown) {
                let name = self.name();
                return Err(Error::new(format!(
                    "`{unknown}` in `everywhere` is neither `std` nor a dependency of `{name}`"
                ))
                .help("name a whole crate as your code does, such as `std` or `serde_json`"));
            }
            let (mut changes, mut dependencies) = (Vec::new(), Vec::new());
            let (_, report) = pipeline.generate(&fakes, verification, |rendered, _| {
                let is_named = |name: &&String| {
                    let path = format!("::{name}::");
                    let starts_a_path = |text: &str| {
                        let ends_a_name = |last: char| last.is_alphanumeric() || last == '_';
                        text.contains(&format!("use {name}::"))
                            || text
                                .match_indices(&path)
                                .any(|(at, _)| !text[..at].ends_with(ends_a_name))
                    };
                    entries.contains(name)
                        || rendered.files.iter().any(|file| starts_a_path(&file.text))
                };
                dependencies = externs.iter().filter(is_named).cloned().collect();
                changes = folder.compare(&crate_files(entries, &rendered.files))?;
                Ok(!changes.is_empty())
            })?;
            Ok(SharedDoubles { update: Update { changes, report }, dependencies })
        })
    }
}
