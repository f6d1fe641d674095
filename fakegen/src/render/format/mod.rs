//! Checks that rendered text is Rust, and formats it.
//!
//! prettyplease gives the spacing and the lines of items and statements. It stops at 89 columns
//! and cannot format inside a macro, so expressions are then joined and broken again at 100.

mod join;
mod spacing;
mod stale_hints;
mod wrap;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};

use join::join_lines;
use wrap::wrap_line;

pub(crate) use join::indent_of;
pub(crate) use spacing::text;
pub(crate) use stale_hints::without_stale_hints;
pub(crate) use wrap::split_items;

/// Starts a name that stands in for text which the formatter would spoil. No user's name starts so.
const HIDDEN: &str = "ǀ";

/// The text formatted, or why it does not parse and where.
pub(crate) fn formatted(source: &str) -> Result<String, String> {
    let shown = |error: syn::Error| {
        let line = source.lines().nth(error.span().start().line.saturating_sub(1));
        format!("{error}\n  | {}", line.unwrap_or_default().trim())
    };
    let (mut arguments, mut literals) = (Vec::new(), Vec::new());
    let tokens = source.parse().map_err(|error| shown(syn::Error::from(error)))?;
    let file = syn::parse2(hide(tokens, &mut arguments, &mut literals)).map_err(shown)?;
    let lines = join_lines(&prettyplease::unparse(&file));
    let mut text = String::new();
    let mut previous = "";
    let hinted = stale_hints::lines_to_hint(&lines);
    for (at, line) in lines.iter().enumerate() {
        text.extend(is_apart(previous, line).then_some('\n'));
        let whole = reveal(line, 'a', &arguments);
        match hinted.binary_search(&at) {
            Ok(_) => stale_hints::wrap_with_hint(&whole, &mut text),
            Err(_) => wrap_line(&whole, &mut text),
        }
        previous = line;
    }
    Ok(reveal(&text, 'l', &literals))
}

/// Puts a name in place of the arguments of each of the runtime's macros, which are mostly types,
/// and of each literal with a line break, which must not be indented.
fn hide(
    tokens: TokenStream,
    arguments: &mut Vec<String>,
    literals: &mut Vec<String>,
) -> TokenStream {
    let stand_in = |kind: char, list: &mut Vec<String>, text| {
        list.push(text);
        TokenTree::from(Ident::new(
            &format!("{HIDDEN}{kind}{}{HIDDEN}", list.len() - 1),
            Span::call_site(),
        ))
    };
    let mut all: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let is_in_macro = matches!(all.as_slice(),
            [.., TokenTree::Ident(module), _, _, _, TokenTree::Punct(it)] if it.as_char() == '!' && module == "rt");
        all.push(match token {
            TokenTree::Group(group) => {
                let inner = match is_in_macro {
                    true => stand_in('a', arguments, text(group.stream())).into(),
                    false => hide(group.stream(), arguments, literals),
                };
                let mut new = proc_macro2::Group::new(group.delimiter(), inner);
                new.set_span(group.span());
                new.into()
            }
            TokenTree::Literal(it) if has_line_break(&it) => {
                stand_in('l', literals, it.to_string())
            }
            other => other,
        });
    }
    all.into_iter().collect()
}

fn has_line_break(literal: &proc_macro2::Literal) -> bool {
    let in_value =
        || matches!(syn::Lit::new(literal.clone()), syn::Lit::Str(it) if it.value().contains('\n'));
    literal.to_string().contains('\n') || in_value()
}

fn reveal(text: &str, kind: char, hidden: &[String]) -> String {
    let mut pieces = text.split(&format!("{HIDDEN}{kind}")).map(String::from).collect::<Vec<_>>();
    for piece in &mut pieces[1..] {
        let found = piece
            .split_once(HIDDEN)
            .and_then(|(at, rest)| Some(hidden.get(at.parse::<usize>().ok()?)?.clone() + rest));
        *piece = found.unwrap_or_else(|| format!("{HIDDEN}{kind}{piece}"));
    }
    pieces.concat()
}

/// Whether a blank line goes between two lines. The formatter drops them all.
fn is_apart(previous: &str, line: &str) -> bool {
    let starts_item = !line.starts_with([' ', '{', '}']) && line != "where";
    let ends_item = previous.ends_with([';', '}']) && !previous.starts_with([' ', '/']);
    let kind = |line: &str| {
        let item = line.trim_start_matches("pub(crate) ").trim_start_matches("pub ");
        let kinds: [&[&str]; 4] = [&["//!"], &["#!["], &["use ", "mod "], &["const ", "static "]];
        kinds
            .iter()
            .position(|all| all.iter().any(|it| item.starts_with(it)))
            .filter(|_| !line.ends_with('{'))
    };
    let continues =
        kind(previous).is_some() && (kind(previous) == kind(line) || line.starts_with("#[cfg("));
    starts_item && (ends_item || matches!(kind(previous), Some(0 | 1))) && !continues
}

#[cfg(test)]
mod tests {
    use super::formatted;

    #[test]
    fn types_in_the_runtimes_macros_are_spaced_as_types() {
        let text =
            formatted("const A : u8 = rt::table!(Option < fn (& str) -> u8 >) . holds ( B ) ;");
        assert_eq!(text.unwrap(), "const A: u8 = rt::table!(Option<fn(&str) -> u8>).holds(B);\n");
    }

    #[test]
    fn a_literal_of_several_lines_keeps_its_text() {
        let text = formatted("fn f() { g(\"a (\n  b\", 1); }");
        assert_eq!(text.unwrap(), "fn f() {\n    g(\"a (\n  b\", 1);\n}\n");
    }

    #[test]
    fn text_that_is_not_rust_is_shown() {
        let error = formatted("struct A;\nstruct 7;").unwrap_err();
        assert_eq!(error, "expected identifier\n  | struct 7;");
    }
}
