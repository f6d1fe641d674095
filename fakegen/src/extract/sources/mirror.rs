//! Puts edited sources on disk: a scratch tree of the edited files, and links to all the rest.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{fs, io};

use super::Sources;
use crate::{Error, disk};

/// Where a tool finds the [`Sources`]. With nothing edited, that is the real folder.
pub(in crate::extract) struct Mirror {
    root: PathBuf,
    /// The crate's root file, from `root` on.
    file: PathBuf,
    _scratch: disk::Scratch,
}

impl Mirror {
    pub fn new(sources: &Sources, scratch: disk::Scratch) -> Result<Self, Error> {
        let file = disk::relative(&sources.root, &sources.file);
        if sources.edited.is_empty() {
            return Ok(Self { root: sources.root.clone(), file, _scratch: scratch });
        }
        // A crate may include `../../README.md`, so where links are cheap the mirror has it too.
        let top = sources.root.ancestors().last().filter(|_| cfg!(unix)).unwrap_or(&sources.root);
        let copy_of = |real: &Path| Some(scratch.path().join(real.strip_prefix(top).ok()?));

        // Files first and links last, so that nothing can be written through a link.
        let mut folders = BTreeSet::from_iter(sources.root.ancestors());
        let root = copy_of(&sources.root).unwrap_or_default();
        disk::create_folder(&root)?;
        for (file, text) in &sources.edited {
            copy_of(file).map(|copy| disk::write_if_different(&copy, text)).transpose()?;
            folders.extend(file.ancestors().skip(1));
        }
        folders.retain(|folder| sources.emptied.as_ref().is_none_or(|it| !folder.starts_with(it)));
        let entries = folders.iter().filter(|it| it.starts_with(top)).flat_map(fs::read_dir);
        for real in entries.flatten().flatten().map(|entry| entry.path()) {
            if let Some(copy) = copy_of(&real).filter(|copy| copy.symlink_metadata().is_err()) {
                link(&real, &copy).map_err(|error| Error::io("create", &copy, &error))?;
            }
        }
        Ok(Self { root, file, _scratch: scratch })
    }

    /// Points rustc or rustdoc at the crate.
    pub fn aim(&self, tool: &mut Command) {
        tool.current_dir(&self.root).arg(&self.file);
    }
}

#[cfg(unix)]
fn link(real: &Path, copy: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(real, copy)
}

/// Symbolic links need a privilege here.
#[cfg(not(unix))]
fn link(real: &Path, copy: &Path) -> io::Result<()> {
    if !real.is_dir() {
        return fs::hard_link(real, copy).or_else(|_| fs::copy(real, copy).map(drop));
    }
    if copy.starts_with(real) || real.ends_with(".git") || real.join("CACHEDIR.TAG").exists() {
        return Ok(());
    }
    fs::create_dir(copy)?;
    fs::read_dir(real)?.try_for_each(|entry| {
        let entry = entry?;
        link(&entry.path(), &copy.join(entry.file_name()))
    })
}
