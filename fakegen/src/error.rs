//! The one error type: a message that names the cause and the fix.

use std::path::Path;
use std::{fmt, io};

/// Why fakes could not be generated.
#[derive(Clone)]
#[non_exhaustive]
pub struct Error {
    message: String,
    help: Option<String>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None }
    }

    /// A file operation, such as `read`, that failed.
    pub(crate) fn io(verb: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(format!("could not {verb} `{}`: {error}", path.display()))
    }

    /// Every value, or else one error that says all that went wrong, so that one run shows it.
    pub(crate) fn gather<T>(all: impl Iterator<Item = Result<T, Self>>) -> Result<Vec<T>, Self> {
        let (mut values, mut errors) = (Vec::new(), Vec::<Self>::new());
        for result in all {
            match result {
                Ok(value) => values.push(value),
                Err(error) if errors.iter().any(|it| it.message.contains(&error.message)) => {}
                Err(error) => errors.push(error),
            }
        }
        let joined = errors.into_iter().reduce(|earlier, next| Self {
            message: format!("{earlier}\nerror: {}", next.message),
            ..next
        });
        joined.map_or(Ok(values), Err)
    }

    /// Adds what was being done, such as `with the feature "a"`, before the cause.
    pub(crate) fn context(self, context: &str) -> Self {
        Self { message: format!("{context}: {}", self.message), ..self }
    }

    /// Adds what the user should do about it.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        match &self.help {
            Some(help) => write!(f, "\nhelp: {help}"),
            None => Ok(()),
        }
    }
}

// A build script's `main` prints its error with `Debug`.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
