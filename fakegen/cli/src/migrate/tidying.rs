//! Tells new diagnostics from old ones, and removes the `mut`s and imports that the edits left unused.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use crate::cargo::{Diagnostic, Severity, Target};
use crate::source::{File, FileId, Patch, Sources, Span, visit_lists};

/// What the compiler said before anything was changed.
#[derive(Default)]
pub struct Baseline {
    /// The targets that did not compile, such as a benchmark that needs nightly.
    pub broken: BTreeSet<Target>,
    /// The file, the message and the line's text of each warning.
    warnings: BTreeSet<(PathBuf, String, String)>,
}

pub fn can_tidy(diagnostic: &Diagnostic) -> bool {
    diagnostic.is("unused_mut") || diagnostic.is("unused_imports")
}

fn identity(diagnostic: &Diagnostic, text: &str) -> Option<(PathBuf, String, String)> {
    let (path, span) = diagnostic.places.first()?;
    let start = text.get(..span.start)?.rfind('\n').map_or(0, |at| at + 1);
    Some((path.clone(), diagnostic.message.clone(), text[start..].lines().next()?.to_owned()))
}

impl Baseline {
    pub fn add(&mut self, sources: &Sources, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            self.broken.extend(
                (diagnostic.severity == Severity::Error).then(|| diagnostic.target.clone()),
            );
            let file = diagnostic.places.first().and_then(|(path, _)| sources.file_at(path));
            self.warnings.extend(file.and_then(|file| identity(diagnostic, &sources[file].text)));
        }
    }

    pub fn is_new_error(&self, diagnostic: &Diagnostic) -> bool {
        diagnostic.severity == Severity::Error && !self.broken.contains(&diagnostic.target)
    }
}

/// The texts, with the compiler's fixes for the new warnings in them.
pub fn tidied(
    sources: &Sources,
    texts: &BTreeMap<FileId, String>,
    diagnostics: &[Diagnostic],
    baseline: &Baseline,
) -> BTreeMap<FileId, String> {
    let tidy = |(id, text): (&FileId, &String)| {
        let is_new = |warning: &&Diagnostic| {
            can_tidy(warning)
                && identity(warning, text).is_some_and(|it| !baseline.warnings.contains(&it))
        };
        let fixes = diagnostics
            .iter()
            .filter(is_new)
            .flat_map(|warning| &warning.fix)
            .filter(|(path, ..)| *path == sources[*id].path);
        let (file, mut patch) = (sources[*id].with_text(text), Patch::<()>::new(text));
        for (_, span, replacement) in fixes {
            let is_whole_item =
                replacement.is_empty() && text[span.clone()].trim_end().ends_with(';');
            let item = span.start..span.start + text[span.clone()].trim_end().len();
            patch.replace(
                if is_whole_item { file.whole_lines(&item) } else { span.clone() },
                replacement,
            );
        }
        // The compiler suggests no fix for an unused import of a trait.
        let unfixed = diagnostics
            .iter()
            .filter(is_new)
            .filter(|warning| warning.is("unused_imports") && warning.fix.is_empty());
        for (_, span) in unfixed
            .filter_map(|warning| warning.places.first())
            .filter(|(path, _)| *path == sources[*id].path)
        {
            patch.remove(import_at(&file, span));
        }
        (*id, patch.apply().text)
    };
    texts.iter().map(tidy).collect()
}

/// What to remove in order to remove the import at a span: it and a comma, or its whole item.
fn import_at(file: &File, span: &Span) -> Span {
    let mut found = span.start..span.start;
    visit_lists(&file.tokens, &mut |list| {
        let Some(at) = list.iter().position(|token| token.span.start == span.start) else { return };
        let (before, rest) = list.split_at(at);
        let rest = &rest[rest.partition_point(|token| token.span.start < span.end)..];
        // The compiler's span for a trait ends before the `as _` of `Read as _`.
        let (span, after) = match rest {
            [keyword, name, rest @ ..] if keyword.is_word("as") => {
                (span.start..name.span.end, rest.first())
            }
            _ => (span.clone(), rest.first()),
        };
        let start = before
            .iter()
            .rposition(|token| token.is(';') || token.braces().is_some())
            .map_or(0, |end| end + 1);
        // An inner attribute belongs to the module.
        let start = (start..at).rfind(|bang| list[*bang].is('!')).map_or(start, |bang| bang + 2);
        found = match (before.last(), after) {
            (_, Some(end)) if end.is(';') => {
                file.whole_lines(&(list[start].span.start..end.span.end))
            }
            (_, Some(comma)) if comma.is(',') => file.whole_lines(&(span.start..comma.span.end)),
            (Some(comma), None) if comma.is(',') => comma.span.start..span.end,
            _ => span,
        };
    });
    found
}
