//! Asks the compiler for its errors and warnings in a workspace and its tests.

use std::path::{Path, PathBuf};

use fakegen::{Error, command};
use serde::Deserialize;

use super::{Build, Target};
use crate::source::Span;

pub struct Diagnostic {
    pub severity: Severity,
    /// Such as `E0599` or `unused_mut`.
    pub code: Option<String>,
    pub message: String,
    /// All that the compiler would print.
    pub rendered: String,
    pub target: Target,
    /// The place that it points at and the macro calls that lead there, then its other places.
    pub places: Vec<(PathBuf, Span)>,
    /// The replacements that the compiler is sure would fix it.
    pub fix: Vec<(PathBuf, Span, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    #[serde(other)]
    Note,
}

#[derive(Deserialize)]
struct Envelope {
    target: Target,
    message: Message,
}

#[derive(Deserialize)]
struct Message {
    level: Severity,
    code: Option<Code>,
    message: String,
    rendered: Option<String>,
    spans: Vec<SourceSpan>,
    children: Vec<Message>,
}

#[derive(Deserialize)]
struct Code {
    code: String,
}

#[derive(Deserialize)]
struct SourceSpan {
    file_name: PathBuf,
    byte_start: usize,
    byte_end: usize,
    is_primary: bool,
    suggested_replacement: Option<String>,
    suggestion_applicability: Option<String>,
    expansion: Option<Box<Expansion>>,
}

#[derive(Deserialize)]
struct Expansion {
    span: SourceSpan,
}

impl Build {
    /// Checks every target. It is an error only if Cargo fails and the compiler has not said why.
    pub fn check(&self, workspace_root: &Path) -> Result<Vec<Diagnostic>, Error> {
        let mut command = self.command("check");
        let output =
            self.run(command.args(["--all-targets", "--keep-going", "--message-format=json"]))?;
        let envelopes = output
            .messages::<Envelope>()
            .filter(|envelope| !envelope.message.message.starts_with("aborting due to"));
        let mut found =
            Vec::from_iter(envelopes.map(|envelope| Diagnostic::new(envelope, workspace_root)));
        found.retain(|diagnostic| diagnostic.severity != Severity::Note);
        if !output.succeeded
            && found.iter().all(|diagnostic| diagnostic.severity != Severity::Error)
        {
            return Err(output
                .into_error("see that `cargo check --all-targets` passes, and run this again"));
        }
        Ok(found)
    }
}

impl Diagnostic {
    fn new(Envelope { target, message }: Envelope, root: &Path) -> Self {
        let place = |span: &SourceSpan| {
            (command::normalize(&root.join(&span.file_name)), span.byte_start..span.byte_end)
        };
        let mut spans = Vec::from_iter(&message.spans);
        spans.sort_by_key(|span| !span.is_primary);
        let notes = message.children.iter().flat_map(|child| &child.spans);
        let spans = spans
            .into_iter()
            .chain(notes.clone().filter(|span| span.suggested_replacement.is_none()));
        let places = spans.flat_map(|span| {
            std::iter::successors(Some(span), |span| Some(&span.expansion.as_ref()?.span))
        });
        let certain = notes
            .filter(|span| span.suggestion_applicability.as_deref() == Some("MachineApplicable"));
        let fix = certain.filter_map(|span| {
            let (path, range) = place(span);
            Some((path, range, span.suggested_replacement.clone()?))
        });
        Self {
            places: places.map(place).collect(),
            fix: fix.collect(),
            severity: message.level,
            code: message.code.map(|code| code.code),
            rendered: message.rendered.unwrap_or_default(),
            message: message.message,
            target,
        }
    }

    pub fn is(&self, code: &str) -> bool {
        self.code.as_deref() == Some(code)
    }
}
