//! Files written whole, scratch folders and the hash that names cache entries.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, SystemTime};

use crate::Error;

/// Ends the name of a file that is still being written.
pub(crate) const UNFINISHED: &str = ".fakegen-tmp";

/// Makes `path` hold `text`, and says whether that took a write. A reader sees the old file or the
/// new one, never a part.
pub(crate) fn write_if_different(path: &Path, text: &str) -> Result<bool, Error> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(false);
    }
    let folder = path.parent().unwrap_or(Path::new("."));
    create_folder(folder)?;
    let draft = folder.join(format!(".{}{UNFINISHED}", unique_name()));
    let keep_permissions = |()| match fs::metadata(path) {
        Ok(old) => fs::set_permissions(&draft, old.permissions()),
        Err(_) => Ok(()),
    };
    let written = fs::write(&draft, text).and_then(keep_permissions);
    written.and_then(|()| fs::rename(&draft, path)).map_err(|error| {
        let _ = fs::remove_file(&draft);
        Error::io("write", path, &error)
    })?;
    Ok(true)
}

pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| Error::io("create", path, &error))
}

pub(crate) fn read(path: &Path) -> Result<String, Error> {
    fs::read_to_string(path).map_err(|error| Error::io("read", path, &error))
}

/// Removes a file, which another run may have removed already.
pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::io("remove", path, &error)),
        _ => Ok(()),
    }
}

/// The files under `folder`, sorted, in the subfolders that `enter` admits. Links to folders are
/// not followed, as they can loop or lead out of the project.
pub(crate) fn files_under(folder: &Path, enter: &dyn Fn(&Path) -> bool) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = vec![folder.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                files.push(path);
            } else if enter(&path) {
                pending.push(path);
            }
        }
    }
    files.sort();
    files
}

/// Whether a folder or file is the user's own, rather than a tool's or another package's.
pub(crate) fn is_own(path: &Path) -> bool {
    let is_hidden = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
    let is_separate = ["CACHEDIR.TAG", "Cargo.toml"].iter().any(|sign| path.join(sign).exists());
    !is_hidden && !is_separate && !path.ends_with("target")
}

/// The Rust files of one package under `folder`.
pub(crate) fn sources_under(folder: &Path) -> Vec<PathBuf> {
    let mut files = files_under(folder, &is_own);
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    files
}

/// Resolves `.` and `..` without asking the file system.
pub(crate) fn normalize(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if normal.file_name().is_some() => drop(normal.pop()),
            other => normal.push(other),
        }
    }
    normal
}

/// The path that leads from the folder `from` to `to`, or `to` itself if it is on another drive.
pub(crate) fn relative(from: &Path, to: &Path) -> PathBuf {
    let (from, to) = (normalize(from), normalize(to));
    let found = from.ancestors().enumerate().find_map(|(steps_up, shared)| {
        Some(PathBuf::from_iter(vec![".."; steps_up]).join(to.strip_prefix(shared).ok()?))
    });
    found.unwrap_or(to)
}

/// What changes whenever a file is replaced.
pub(crate) fn revision(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// A hash for cache keys. It may differ between builds of fakegen, which only costs a miss.
pub(crate) fn digest(value: &(impl Hash + ?Sized)) -> u64 {
    let mut hasher = DefaultHasher::new();
    (env!("CARGO_PKG_VERSION"), value).hash(&mut hasher);
    hasher.finish()
}

/// A folder that no other run uses, removed on drop.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub fn new(parent: &Path) -> Result<Self, Error> {
        let path = parent.join(format!("scratch-{}", unique_name()));
        create_folder(&path)?;
        Ok(Self(path))
    }

    /// The same, at the same path from one run to the next. None while another run has it.
    pub fn claim(path: &Path) -> Option<Self> {
        // A run that was killed leaves its folder behind.
        let age = revision(path).and_then(|(made, _)| made.elapsed().ok());
        if age.is_some_and(|age| age > Duration::from_secs(600)) {
            drop(Self(path.to_owned()));
        }
        fs::create_dir(path).ok().map(|()| Self(path.to_owned()))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

/// Process ids repeat across containers that share a folder, so the time is part of the name.
fn unique_name() -> String {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    let count = COUNT.fetch_add(1, Ordering::Relaxed);
    format!("{:016x}", digest(&(std::process::id(), SystemTime::now(), count)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_claimed_folder_is_one_runs_until_it_is_dropped() {
        let parent = Scratch::new(&std::env::temp_dir()).unwrap();
        let path = parent.path().join("claimed");
        let first = Scratch::claim(&path).unwrap();
        fs::write(path.join("file"), "").unwrap();
        assert!(Scratch::claim(&path).is_none());
        assert!(path.join("file").exists());
        drop(first);
        assert!(Scratch::claim(&path).is_some_and(|it| !it.path().join("file").exists()));
    }

    #[test]
    #[cfg(unix)]
    fn a_folder_that_a_killed_run_left_is_claimed_again() {
        let parent = Scratch::new(&std::env::temp_dir()).unwrap();
        let path = parent.path().join("claimed");
        std::mem::forget(Scratch::claim(&path).unwrap());
        let yesterday = SystemTime::now() - Duration::from_secs(24 * 3600);
        fs::File::open(&path).unwrap().set_modified(yesterday).unwrap();
        assert!(Scratch::claim(&path).is_some());
    }
}
