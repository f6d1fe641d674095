//! Ends some lines with a comment that names `cargo fakegen`.
//!
//! Checked-in fakes stop compiling when a trait or a struct changes. rustc prints the offending line
//! with its comment, so the comment goes on each line that such an error can point at.

use super::indent_of;
use super::wrap::{WIDTH, wrap_line};

/// The longest that fits is used.
const HINTS: [&str; 2] = [" // Stale? Run `cargo fakegen`.", " // cargo fakegen"];

/// The indexes of the lines that get a hint. Each expression and signature must be on one line.
pub(super) fn lines_to_hint(lines: &[String]) -> Vec<usize> {
    let is_double =
        lines.iter().any(|line| line.contains("rt::Inner<") || line.contains("rt::functions!"));
    let (mut hinted, mut is_in_trait_impl) = (Vec::new(), false);
    for (at, line) in lines.iter().enumerate() {
        let code = line.trim_start().trim_start_matches("pub(crate) ").trim_start_matches("pub ");
        let code = code.trim_start_matches("unsafe ");
        let needs_hint = match indent_of(line) {
            _ if code.starts_with("//") => false,
            0 if code.starts_with("impl") => {
                is_in_trait_impl = implemented(line).is_some();
                is_in_trait_impl && is_where_a_missing_method_shows(lines, at)
            }
            // An item was renamed or removed.
            0 if code.starts_with("use ") => {
                !["use std::", "use super::", "use self::"].iter().any(|own| code.starts_with(own))
            }
            // The code under test calls a method that the double does not have yet.
            0 if code.starts_with("struct ") => is_double,
            // A field, a variant or a parameter of `new` has changed.
            0 if code.starts_with("static ") => {
                code.contains("rt::literal!(") || code.contains("rt::way(")
            }
            4 if is_in_trait_impl => is_member(code),
            // The real function has other parameters now.
            _ => is_double && at > 0 && is_test_for_the_real_thing(&lines[at - 1]),
        };
        hinted.extend(needs_hint.then_some(at));
    }
    hinted
}

/// `Till` for `impl Till for FakeTill {`, with any generics.
fn implemented(line: &str) -> Option<&str> {
    Some(line.strip_prefix("unsafe ").unwrap_or(line).strip_prefix("impl")?.rsplit_once(" for ")?.0)
}

/// A fake and its runners implement one trait and fail together, so the last of them is enough.
fn is_where_a_missing_method_shows(lines: &[String], at: usize) -> bool {
    lines[at + 1..].iter().all(|later| implemented(later) != implemented(&lines[at]))
}

fn is_member(code: &str) -> bool {
    match code.strip_prefix("async ") {
        // The release's tests pin the first line of an `async fn` that has a `where` clause.
        Some(_) => code.ends_with('{'),
        None => ["fn ", "extern ", "type ", "const "].iter().any(|start| code.starts_with(start)),
    }
}

fn is_test_for_the_real_thing(line: &str) -> bool {
    line.contains(".is_real() {") || line.contains("!rt::are_faked::")
}

/// Writes a line, broken so that each piece with code in it has room for a hint.
pub(super) fn wrap_with_hint(line: &str, out: &mut String) {
    let room = " ".repeat(HINTS[1].len());
    let mut wrapped = String::new();
    wrap_line(&format!("{room}{line}"), &mut wrapped);
    for piece in wrapped.lines().map(|piece| piece.strip_prefix(&room).unwrap_or(piece)) {
        let has_code = piece.contains(char::is_alphanumeric) && !piece.ends_with('\\');
        let fitting = HINTS.iter().find(|hint| piece.chars().count() + hint.len() <= WIDTH);
        out.extend([piece, fitting.filter(|_| has_code).unwrap_or(&""), "\n"]);
    }
}

pub(crate) fn without_stale_hints(code: &str) -> String {
    HINTS.iter().fold(code.to_owned(), |code, hint| code.replace(&format!("{hint}\n"), "\n"))
}
