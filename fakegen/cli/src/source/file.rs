//! One source file: its text, its tokens, and the tokens of its doctests.

use std::ops::Range;
use std::path::PathBuf;

use proc_macro2::TokenStream;
use syn::spanned::Spanned;

use super::tokens::{Token, tokens_of};

/// A range of bytes in a file.
pub type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub(super) usize);

pub struct File {
    pub path: PathBuf,
    pub text: String,
    /// The index of its package among the workspace's members.
    pub package: usize,
    /// Empty if the file is not made of Rust's tokens.
    pub tokens: Vec<Token>,
    /// The tokens of each doctest, with their spans in this file.
    pub doctests: Vec<Vec<Token>>,
    /// The text with everything except the code of doctests blanked out.
    doctest_code: String,
}

/// Where a piece of syntax is in the text that it was parsed from.
pub fn span_of(syntax: &impl Spanned) -> Span {
    syntax.span().byte_range()
}

impl File {
    pub(super) fn new(path: PathBuf, text: String, package: usize) -> Self {
        let (doctest_code, blocks) = doctests_in(&text);
        let lex =
            |block: Span| Some(tokens_of(doctest_code[block.clone()].parse().ok()?, block.start));
        let doctests = blocks.into_iter().filter_map(lex).collect();
        let mut file = Self { path, text, package, tokens: Vec::new(), doctests, doctest_code };
        file.tokens = file.lex().map(|stream| tokens_of(stream, 0)).unwrap_or_default();
        file
    }

    /// A byte-order mark and a shebang become spaces, so that no offset moves.
    pub(super) fn lex(&self) -> Option<TokenStream> {
        let body = self.text.trim_start_matches('\u{feff}');
        let has_shebang = body.starts_with("#!") && !body[2..].trim_start().starts_with('[');
        let body = if has_shebang { &body[body.find('\n')?..] } else { body };
        format!("{}{body}", " ".repeat(self.text.len() - body.len())).parse().ok()
    }

    /// The code at a span, without the `///` of a doctest's lines.
    pub fn code(&self, span: &Span) -> &str {
        let in_doctest = &self.doctest_code[span.clone()];
        if in_doctest.trim().is_empty() || in_doctest.starts_with(' ') {
            &self.text[span.clone()]
        } else {
            in_doctest
        }
    }

    /// The file as it would be with another text.
    pub fn with_text(&self, text: &str) -> Self {
        Self::new(self.path.clone(), text.to_owned(), self.package)
    }

    /// Whether its code or its doctests have this identifier.
    pub fn mentions(&self, word: &str) -> bool {
        self.text.contains(word)
            && self.doctests.iter().chain([&self.tokens]).any(|tokens| Token::mention(tokens, word))
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.text[..offset].matches('\n').count() + 1
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |at| at + 1)
    }

    /// A line break and what must follow it to go on under the line that has `offset`: the
    /// indentation and, in a doctest, the `///`.
    pub fn line_break_at(&self, offset: usize) -> String {
        // An item's own doc comment starts at its offset, and is no doctest.
        let line = &self.text[self.line_start(offset)..offset];
        let code = line.trim_start_matches([' ', '\t']);
        let code = ["///", "//!"].iter().find_map(|mark| code.strip_prefix(mark)).unwrap_or(code);
        format!("\n{}", &line[..line.len() - code.trim_start_matches([' ', '\t']).len()])
    }

    /// The span, grown to whole lines if nothing else is on them. Between two blank lines, it takes
    /// one of those too.
    pub fn whole_lines(&self, span: &Span) -> Span {
        let start = self.line_start(span.start);
        let end_of_line =
            |from: usize| self.text[from..].find('\n').map_or(self.text.len(), |at| from + at + 1);
        let end = end_of_line(span.end);
        let before = self.text[start..span.start].trim();
        if !["", "///", "//!", "/// #", "//! #"].contains(&before)
            || !self.text[span.end..end].trim().is_empty()
        {
            return span.start
                ..self.text.len() - self.text[span.end..].trim_start_matches(' ').len();
        }
        let above = self.text[self.line_start(start.saturating_sub(1))..start].trim();
        let is_after_a_gap = above.is_empty() || above.ends_with('{');
        let next = end_of_line(end);
        if is_after_a_gap && self.text[end..next].trim().is_empty() {
            start..next
        } else {
            start..end
        }
    }
}

/// The text with all but the code of its doctests blanked out, and the span of each doctest.
fn doctests_in(text: &str) -> (String, Vec<Span>) {
    let (mut code, mut blocks) = (String::with_capacity(text.len()), Vec::new());
    // The start of the fenced block that the line is in, and whether that block is Rust.
    let mut open: Option<(usize, bool)> = None;
    for line in text.split_inclusive('\n') {
        let comment = ["///", "//!"].iter().find_map(|mark| line.trim_start().strip_prefix(mark));
        let mut kept = "";
        match (comment.map(|comment| comment.trim_start_matches([' ', '\t'])), open) {
            (Some(fence), None) if fence.starts_with("```") => {
                let words = fence.trim_matches(['`', '\r', '\n']).split([',', ' ']);
                let is_run = |word: &str| {
                    ["", "rust", "no_run", "should_panic"].contains(&word)
                        || word.starts_with("edition")
                };
                open = Some((code.len(), words.into_iter().all(is_run)));
            }
            (Some(fence), Some((start, is_rust))) if fence.starts_with("```") => {
                blocks.extend(is_rust.then_some(start..code.len()));
                open = None;
            }
            (Some(rest), Some((_, true))) if rest.trim() != "#" => {
                kept = rest.strip_prefix("# ").unwrap_or(rest)
            }
            (None, _) => open = None,
            _ => {}
        }
        let blank = &line[..line.len() - kept.len()];
        code.extend(blank.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        code += kept;
    }
    (code, blocks)
}
