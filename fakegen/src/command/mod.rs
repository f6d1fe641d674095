//! What `cargo-fakegen` needs of the library. It changes without notice.

pub(crate) mod description;
mod everywhere;
mod inherited;
pub(crate) mod lookup;
mod member;
mod pattern;
mod selection;
mod work;

pub use description::{Description, FakeParameter, FakedMethod, Obstacle, Question, Request};
pub use everywhere::SharedDoubles;
pub use inherited::require_inherited_settings;
pub use lookup::{Entries, Lookup, Query};
pub use member::Member;
pub use selection::Selection;
pub use work::Update;

use crate::Error;
pub use crate::extract::{Cargo, Features, Progress};
pub use crate::output::Change;
pub use crate::pipeline::with_large_stack;
pub use crate::report::{Double, Doubled, Entry, Missing, Notice, Report, Skip, Unfaked};
pub use crate::verify::Verification;

/// Where Cargo keeps what it has downloaded.
pub fn cargo_home() -> Option<std::path::PathBuf> {
    crate::extract::cargo_home()
}

/// An error that names its cause and the fix.
pub fn error(message: impl Into<String>, help: impl Into<String>) -> Error {
    Error::new(message).help(help)
}

/// The path that leads from the folder `from` to `to`.
pub fn relative(from: &std::path::Path, to: &std::path::Path) -> std::path::PathBuf {
    crate::disk::relative(from, to)
}

/// Reads one of the user's text files.
pub fn read_file(path: &std::path::Path) -> Result<String, Error> {
    crate::disk::read(path)
}

/// Replaces one of the user's files in one step, through any link to it.
pub fn replace_file(path: &std::path::Path, text: &str) -> Result<(), Error> {
    let real = path.canonicalize().map_err(|error| Error::io("write", path, &error))?;
    crate::disk::write_if_different(&real, text).map(drop)
}

/// Writes one of the user's files in one step, or with no text removes it.
pub fn put_file(path: &std::path::Path, text: Option<&str>) -> Result<(), Error> {
    match text {
        Some(text) if path.exists() => replace_file(path, text),
        Some(text) => crate::disk::write_if_different(path, text).map(drop),
        None => crate::disk::remove(path),
    }
}

/// The path without its `.` and `..` parts.
pub fn normalize(path: &std::path::Path) -> std::path::PathBuf {
    crate::disk::normalize(path)
}

/// Whether this is the text of a file that fakegen has written.
pub fn is_generated(text: &str) -> bool {
    text.trim_start_matches('\u{feff}').starts_with(crate::render::MARKER)
}
