//! A copy of the workspace, in which a command makes and checks its edits.
//!
//! The user's files change only in [`Stage::apply`], once everything has compiled. So a command that
//! fails or is killed before then leaves them as they were.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use fakegen::Error;
use fakegen::command::{self, Change};

use crate::cargo::{Build, Metadata};

pub struct Stage {
    /// The user's workspace.
    original: PathBuf,
    /// Its copy.
    root: PathBuf,
    /// The folder that holds the copy, and is removed at the end.
    top: PathBuf,
    /// The files that may have been changed in the copy, each with its text when it was first noted.
    touched: Vec<(PathBuf, Option<String>)>,
    /// Builds the copy. It has a target directory of its own, since Cargo would take what it built
    /// from the copy for a build of the original.
    pub build: Build,
}

fn failure(action: &str, path: &Path, error: &io::Error) -> Error {
    command::error(
        format!("could not {action} `{}`: {error}", path.display()),
        "check its permissions and the free disk space",
    )
}

impl Stage {
    pub fn new(build: &Build, metadata: &Metadata) -> Result<Self, Error> {
        let (original, work) =
            (metadata.workspace_root.clone(), metadata.target_directory.join("fakegen"));
        // Several workspaces may share a target directory.
        let top = work.join(format!(
            "stage-{:016x}",
            BuildHasherDefault::<DefaultHasher>::default().hash_one(&original)
        ));
        // A run that was killed has left its copy.
        _ = fs::remove_dir_all(&top);
        let levels = levels_above(metadata);
        let kept = original.components().count().saturating_sub(levels + 1);
        // Cargo looks for no workspace above a folder of this name.
        let root = top
            .join("target/package")
            .join(PathBuf::from_iter(original.components().skip(kept.max(1))));
        copy_folder(&original, &root, &metadata.target_directory)
            .map_err(|error| failure("copy", &original, &error))?;
        for (real, staged) in original.ancestors().zip(root.ancestors()).skip(1).take(levels) {
            for entry in fs::read_dir(real).into_iter().flatten().flatten() {
                _ = link(&entry.path(), &staged.join(entry.file_name()));
            }
        }
        let mut build = build.clone();
        build.manifest = root.join("Cargo.toml");
        (build.cargo.target_dir, build.cargo.locked) = (Some(work.join("stage-target")), false);
        let mut stage = Self { original, root, top, touched: Vec::new(), build };
        stage.note(&stage.root.join("Cargo.lock"))?;
        Ok(stage)
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The user's file of which `staged` is the copy.
    pub fn original_of(&self, staged: &Path) -> PathBuf {
        self.original.join(staged.strip_prefix(&self.root).unwrap_or(staged))
    }

    /// A message about the copy, as if it were about the user's files.
    pub fn unstaged(&self, message: &str) -> String {
        message.replace(&*self.root.to_string_lossy(), &self.original.to_string_lossy())
    }

    /// Notes a file of the copy before something changes, creates or removes it.
    pub fn note(&mut self, path: &Path) -> Result<(), Error> {
        if self.touched.iter().any(|(known, _)| known == path) {
            return Ok(());
        }
        let existing =
            path.ancestors().find_map(|part| part.canonicalize().ok()).unwrap_or_default();
        if !self.root.canonicalize().is_ok_and(|root| existing.starts_with(root)) {
            let message =
                format!("`{}` must be edited, but it is outside the workspace", existing.display());
            return Err(command::error(message, "move it into the workspace, or edit it by hand"));
        }
        self.touched.push((path.to_owned(), fs::read_to_string(path).ok()));
        Ok(())
    }

    /// A file that has this text already is not written, so Cargo does not build it again.
    pub fn write(&mut self, path: &Path, text: &str) -> Result<(), Error> {
        self.note(path)?;
        if fs::read_to_string(path).is_ok_and(|old| old == text) {
            return Ok(());
        }
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder.and_then(|()| fs::write(path, text)).map_err(|error| failure("write", path, &error))
    }

    /// Undoes every edit in the copy. Its lock file is kept, so that Cargo keeps its choices.
    pub fn reset(&mut self) -> Result<(), Error> {
        for (path, text) in
            self.touched.clone().into_iter().filter(|(path, _)| !path.ends_with("Cargo.lock"))
        {
            match text {
                Some(text) => self.write(&path, &text)?,
                None => _ = fs::remove_file(&path),
            }
        }
        Ok(())
    }

    /// How the user's files are to change, in order of path.
    pub fn changes(&self) -> Vec<Change> {
        let change = |(path, old): &(PathBuf, Option<String>)| Change {
            path: self.original_of(path),
            old: old.clone(),
            new: fs::read_to_string(path).ok(),
        };
        let mut changes = Vec::from_iter(
            self.touched.iter().map(change).filter(|change| change.old != change.new),
        );
        changes.sort_by(|a, b| a.path.cmp(&b.path));
        // Cargo writes a lock file even where nothing else has changed.
        if changes.iter().all(|change| change.path.ends_with("Cargo.lock")) {
            Vec::new()
        } else {
            changes
        }
    }

    /// Makes the changes in the user's files: all of them or, on an error, none.
    pub fn apply(&self, changes: &[Change]) -> Result<(), Error> {
        let is_lock_file = |change: &Change| change.path.ends_with("Cargo.lock");
        if let Some(change) = changes.iter().find(|change| {
            !is_lock_file(change) && fs::read_to_string(&change.path).ok() != change.old
        }) {
            let message = format!("`{}` was edited while this command ran", change.path.display());
            return Err(command::error(
                message,
                "nothing has been changed, so run the command again",
            ));
        }
        // New files come first, as the old ones compile with or without them.
        let mut ordered = Vec::from_iter(changes);
        ordered.sort_by_key(|change| change.old.is_some());
        for (done, change) in ordered.iter().enumerate() {
            if let Err(error) = command::put_file(&change.path, change.new.as_deref()) {
                for earlier in &ordered[..done] {
                    _ = command::put_file(&earlier.path, earlier.old.as_deref());
                }
                return Err(error);
            }
        }
        Ok(())
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.top);
    }
}

/// How many folders above the workspace the relative paths in its manifests reach.
fn levels_above(metadata: &Metadata) -> usize {
    let manifests = metadata.packages.iter().map(|package| package.manifest_path.clone());
    let manifests =
        BTreeSet::from_iter(manifests.chain([metadata.workspace_root.join("Cargo.toml")]));
    let levels_of = |manifest: PathBuf| {
        let text = fs::read_to_string(&manifest).unwrap_or_default();
        let strings = text.split(['"', '\'']).filter(|string| string.starts_with(".."));
        let ups = strings.map(|path| {
            Path::new(path).components().take_while(|part| *part == Component::ParentDir).count()
        });
        let depth = manifest
            .components()
            .count()
            .saturating_sub(metadata.workspace_root.components().count() + 1);
        ups.max().unwrap_or(0).saturating_sub(depth)
    };
    manifests.into_iter().map(levels_of).max().unwrap_or(0)
}

/// Leaves out build output, and Cargo's configuration, which Cargo finds from the current folder.
fn copy_folder(from: &Path, to: &Path, target_directory: &Path) -> io::Result<()> {
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let entry = entry?;
        let (path, copy, kind) = (entry.path(), to.join(entry.file_name()), entry.file_type()?);
        if kind.is_symlink() {
            link(&fs::read_link(&path)?, &copy).or_else(|_| fs::copy(&path, &copy).map(drop))?;
        } else if kind.is_file() {
            fs::copy(&path, &copy)?;
        } else if path.ends_with(".git") || path.ends_with("node_modules") {
            _ = link(&path, &copy);
        } else if kind.is_dir()
            && path != target_directory
            && !path.ends_with(".cargo")
            && !path.join("CACHEDIR.TAG").exists()
        {
            copy_folder(&path, &copy, target_directory)?;
        }
    }
    Ok(())
}

#[cfg(unix)]
fn link(to: &Path, at: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(to, at)
}

#[cfg(windows)]
fn link(to: &Path, at: &Path) -> io::Result<()> {
    use std::os::windows::fs::{symlink_dir, symlink_file};
    if to.is_dir() { symlink_dir(to, at) } else { symlink_file(to, at) }
}
