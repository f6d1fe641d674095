//! The errors of rustc and rustdoc, as they report them in JSON.

use std::path::PathBuf;

use serde::Deserialize;

#[derive(Deserialize)]
pub(super) struct Diagnostic {
    level: String,
    /// The first line, without `error:`.
    pub message: String,
    code: Option<Code>,
    spans: Vec<Span>,
    /// As a terminal would show it.
    pub rendered: Option<String>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
pub(super) struct Span {
    pub file_name: PathBuf,
    pub line_start: usize,
    pub column_start: usize,
    is_primary: bool,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    /// Where the macro is called.
    span: Span,
}

impl Diagnostic {
    /// The messages among what a tool wrote to standard error.
    pub fn all_in(stderr: &[u8]) -> Vec<Self> {
        let lines = stderr.split(|&byte| byte == b'\n');
        lines.filter_map(|line| serde_json::from_slice(line).ok()).collect()
    }

    pub fn is_error(&self) -> bool {
        self.level.starts_with("error")
    }

    /// Such as `E0308`, or the name of a lint.
    pub fn code(&self) -> Option<&str> {
        self.code.as_ref().map(|it| it.code.as_str())
    }

    /// Where it points or, if that is inside a macro, where the outermost macro is called.
    pub fn place(&self) -> Option<&Span> {
        let primary = self.spans.iter().find(|span| span.is_primary);
        std::iter::successors(primary, |span| Some(&span.expansion.as_ref()?.span)).last()
    }
}

/// The errors among `messages`, as a terminal would show them.
pub(super) fn rendered(messages: &[Diagnostic]) -> String {
    let errors = messages.iter().filter(|message| message.is_error());
    String::from_iter(errors.filter_map(|error| error.rendered.as_deref())).trim_end().to_owned()
}
