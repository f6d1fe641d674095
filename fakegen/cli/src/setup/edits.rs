//! Changes to the user's files that are undone unless the whole task succeeds.

use std::fs;
use std::path::{Path, PathBuf};

use fakegen::{Error, command};

/// Dropping it without a call of [`Self::keep`] puts every file back as it was.
#[derive(Default)]
#[must_use = "dropping it undoes the edits"]
pub struct Edits {
    /// Each file with what it held, or `None` if it did not exist.
    originals: Vec<(PathBuf, Option<Vec<u8>>)>,
}

impl Edits {
    /// Notes what a file holds now, before something else, such as Cargo, changes or removes it.
    pub fn guard(&mut self, path: &Path) -> Result<(), Error> {
        if self.originals.iter().all(|(known, _)| known != path) {
            let original = path.exists().then(|| command::read_file(path)).transpose()?;
            self.originals.push((path.to_owned(), original.map(String::into_bytes)));
        }
        Ok(())
    }

    /// Changes a file's text as [`edit`] does.
    pub fn edit(
        &mut self,
        path: &Path,
        change: impl FnOnce(&str) -> Result<String, Error>,
    ) -> Result<(), Error> {
        self.guard(path)?;
        edit(path, change)
    }

    /// Writes a new file.
    pub fn create(&mut self, path: &Path, text: &str) -> Result<(), Error> {
        self.guard(path)?;
        fs::File::create_new(path).map_err(|error| {
            command::error(
                format!("could not create `{}`: {error}", path.display()),
                "move it away",
            )
        })?;
        command::replace_file(path, text)
    }

    pub fn keep(mut self) {
        self.originals.clear();
    }
}

impl Drop for Edits {
    fn drop(&mut self) {
        // The caller is already reporting an error, so a file that resists is passed over.
        for (path, original) in self.originals.drain(..).rev() {
            match original {
                Some(bytes) if fs::read(&path).is_ok_and(|now| now == bytes) => {}
                Some(bytes) => {
                    _ = path.parent().map(fs::create_dir_all);
                    _ = fs::write(&path, bytes);
                }
                None => _ = fs::remove_file(&path),
            }
        }
    }
}

/// Changes a file's text, and keeps its byte-order mark and its kind of line end.
pub fn edit(path: &Path, change: impl FnOnce(&str) -> Result<String, Error>) -> Result<(), Error> {
    command::replace_file(path, &keeping_line_ends(&command::read_file(path)?, change)?)
}

/// Gives `change` the text with no byte-order mark and with LF line ends, and puts those back.
pub fn keeping_line_ends(
    old: &str,
    change: impl FnOnce(&str) -> Result<String, Error>,
) -> Result<String, Error> {
    let body = old.trim_start_matches('\u{feff}');
    let mark = &old[..old.len() - body.len()];
    let is_crlf =
        body.contains("\r\n") && body.matches('\n').count() == body.matches("\r\n").count();
    let new = if is_crlf {
        change(&body.replace("\r\n", "\n"))?.replace('\n', "\r\n")
    } else {
        change(body)?
    };
    Ok(format!("{mark}{new}"))
}
