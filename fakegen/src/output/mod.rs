//! Stage 5: from text to files. Only files that carry the marker are replaced or removed.

mod folder;
mod test_fakes;

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) use folder::Folder;
pub(crate) use test_fakes::TestFakes;

use crate::render::{File, MARKER};
use crate::{Error, disk};

/// A file that is not as it should be.
pub struct Change {
    /// An absolute path.
    pub path: PathBuf,
    /// What it holds, with LF line ends, unless it is missing.
    pub old: Option<String>,
    /// What it should hold, unless it should go.
    pub new: Option<String>,
}

/// The error of a check that found these changes to make.
pub(crate) fn stale(changes: &[Change]) -> Error {
    let files: Vec<_> = changes.iter().map(|it| it.path.display().to_string()).collect();
    Error::new(format!("the checked-in fakes are stale:\n  {}", files.join("\n  ")))
}

impl Folder {
    /// What stands between the folder and `files`. Finds every obstacle before anything is written.
    pub fn compare(&self, files: &[File]) -> Result<Vec<Change>, Error> {
        let twin = self.path().with_extension("rs");
        if !files.is_empty() && twin.is_file() {
            return Err(in_the_way(&twin));
        }
        let wanted: BTreeSet<_> = files.iter().map(|file| self.path().join(&file.path)).collect();
        let mut changes = Vec::new();
        for path in self.files().into_iter().filter(|path| !wanted.contains(path)) {
            if let Some(old) = marked_text(&path) {
                changes.push(Change { path, old: Some(old), new: None });
            }
        }
        let going: BTreeSet<_> = changes.iter().map(|change| caseless(&change.path)).collect();
        for file in files {
            let path = self.locate(&file.path)?;
            let old = read(&path)?;
            // An empty file has nothing to lose.
            if old.as_ref().is_some_and(|old| !is_marked(old) && !old.is_empty()) {
                return Err(in_the_way(&path));
            }
            // Where the file system ignores case, what was read is the file that is about to go.
            let old = old.filter(|_| !going.contains(&caseless(&path)));
            if old.as_ref() != Some(&file.text) {
                changes.push(Change { path, old, new: Some(file.text.clone()) });
            }
        }
        changes.sort_by(|left, right| left.path.cmp(&right.path));
        Ok(changes)
    }

    pub fn apply(&self, changes: &[Change]) -> Result<(), Error> {
        // Deepest first, so that a run cut short leaves no `mod` line without its file. But a file
        // goes before another is written whose name differs only in case, as they may be one.
        let written = changes.iter().filter(|change| change.new.is_some());
        let written: BTreeSet<_> = written.map(|change| caseless(&change.path)).collect();
        let mut ordered: Vec<_> = changes.iter().collect();
        ordered.sort_by_key(|change| {
            let depth = std::cmp::Reverse(change.path.components().count());
            let is_respelt = change.new.is_none() && written.contains(&caseless(&change.path));
            (!is_respelt, change.new.is_none(), depth, change.path.ends_with("mod.rs"))
        });
        for Change { path, new, .. } in ordered {
            if let Some(text) = new {
                disk::write_if_different(path, text)?;
                continue;
            }
            disk::remove(path)?;
            // Removing a folder fails unless it is empty, which is the test we want.
            let folders = path.ancestors().skip(1).take_while(|it| it.starts_with(self.path()));
            folders.for_each(|folder| drop(fs::remove_dir(folder)));
        }
        self.files().iter().filter(|it| is_abandoned(it)).try_for_each(|it| disk::remove(it))
    }

    /// The text of the generated file at `relative`, if there is one.
    pub fn text_of(&self, relative: &Path) -> Option<String> {
        marked_text(&self.path().join(relative))
    }

    pub fn has_fakes(&self) -> bool {
        self.files().iter().any(|path| marked_text(path).is_some())
    }

    fn files(&self) -> Vec<PathBuf> {
        disk::files_under(self.path(), &|_| true)
    }
}

fn caseless(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

/// The text of a file, less what a checkout or an editor on Windows adds.
fn read(path: &Path) -> Result<Option<String>, Error> {
    match fs::read(path) {
        Ok(bytes) => {
            let text = String::from_utf8_lossy(&bytes);
            Ok(Some(text.trim_start_matches('\u{feff}').replace("\r\n", "\n")))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => match path.ancestors().find(|place| place.exists()) {
            Some(place) if place.is_dir() == (place == path) => Err(in_the_way(place)),
            _ => Err(Error::io("read", path, &error)),
        },
    }
}

/// A copy such as `mod.rs.orig` is the user's, marker and all.
fn marked_text(path: &Path) -> Option<String> {
    let is_rust = path.extension().is_some_and(|extension| extension == "rs");
    is_rust.then(|| read(path).ok()?).flatten().filter(|text| is_marked(text))
}

fn is_marked(text: &str) -> bool {
    // A merge of two added files puts its conflict marker first.
    let mut lines = text.lines().skip_while(|line| line.starts_with("<<<<<<<"));
    lines.next().is_some_and(|line| line.trim_end() == MARKER.trim_end())
}

/// Left by a run that was killed. A young one may belong to a run that is still going.
fn is_abandoned(path: &Path) -> bool {
    let age = || disk::revision(path)?.0.elapsed().ok();
    path.to_string_lossy().ends_with(disk::UNFINISHED)
        && age().is_some_and(|age| age > Duration::from_secs(60))
}

fn in_the_way(path: &Path) -> Error {
    Error::new(format!("`{}` is in the way, and fakegen did not write it", path.display())).help(
        "move or remove it, or set `out` under `[package.metadata.fakegen]` to another folder",
    )
}
