//! A package's sources as we want a tool to see them: some files edited, the user's own untouched.

mod cfgs;
mod fakes;
mod mirror;
mod set_aside;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(super) use fakes::forget;
pub(super) use mirror::Mirror;
pub(super) use set_aside::Removable;

use crate::disk;

/// No edit moves a token, so spans and the compiler's messages still fit the real files.
#[derive(Clone)]
pub(super) struct Sources {
    /// The folder in which the tool runs, where relative paths start.
    pub root: PathBuf,
    /// The crate's root file.
    pub file: PathBuf,
    /// The text that takes the place of a file.
    edited: BTreeMap<PathBuf, String>,
    /// A folder of which only the edited files are seen.
    emptied: Option<PathBuf>,
}

impl Sources {
    pub fn new(root: &Path, file: &Path) -> Self {
        let (root, file) = (root.to_owned(), disk::normalize(file));
        Self { root, file, edited: BTreeMap::new(), emptied: None }
    }

    /// Makes `folder` hold these files and no others.
    pub fn replace_folder(&mut self, folder: &Path, files: &[(&Path, &str)]) {
        self.edited.retain(|file, _| !file.starts_with(folder));
        self.edited.extend(files.iter().map(|(file, text)| (folder.join(file), (*text).into())));
        self.emptied = Some(folder.to_owned());
    }

    /// Adds `code` at the end of the crate's root file.
    pub fn append(&mut self, code: &str) {
        self.edited.insert(self.file.clone(), format!("{}\n{code}\n", self.text(&self.file)));
    }

    /// The path of a real file, given what a tool called it.
    pub fn resolve(&self, file: &Path) -> PathBuf {
        disk::normalize(&self.root.join(file))
    }

    /// Without a byte-order mark, which the compiler does not count as a column.
    fn text(&self, file: &Path) -> String {
        let real = || std::fs::read_to_string(file).unwrap_or_default();
        let text = self.edited.get(file).cloned().unwrap_or_else(real);
        text.trim_start_matches('\u{feff}').to_owned()
    }
}
