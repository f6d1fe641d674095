//! Finds the calls that a crate makes at compile time, which rustdoc does not show.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::model::library::Library;

impl Library {
    /// Whether a `static`, a `const`, a `const fn` or a `const` block has `owner::function` in it.
    pub(in crate::model) fn constants_mention(&self, owner: &str, function: &str) -> bool {
        self.source_files().iter().any(|path| {
            let text = &self.files.get(path).text;
            // Generated fakes have the call themselves.
            let may_have_it = text.contains(owner)
                && text.contains(function)
                && !text.starts_with("// @generated");
            may_have_it
                && text.parse().is_ok_and(|tokens| mentions(tokens, [owner, function], false))
        })
    }
}

fn mentions(tokens: TokenStream, [owner, function]: [&str; 2], is_inside_constant: bool) -> bool {
    let tokens = Vec::from_iter(tokens);
    let is_word = |at: usize, word: &str| matches!(tokens.get(at), Some(TokenTree::Ident(own)) if own == word);
    let is_mark = |at: usize, marks: &str| matches!(tokens.get(at), Some(TokenTree::Punct(own)) if marks.contains(own.as_char()));
    let (mut is_constant, mut has_owner) = (is_inside_constant, false);
    for (at, token) in tokens.iter().enumerate() {
        // Not `&'static`, `*const` or a const parameter.
        is_constant |=
            (is_word(at, "static") || is_word(at, "const")) && !(at > 0 && is_mark(at - 1, "'*<,"));
        // There may be type arguments between the two.
        has_owner = is_word(at, owner) || (has_owner && !matches!(token, TokenTree::Group(_)));
        let is_found = match token {
            TokenTree::Group(group) => mentions(group.stream(), [owner, function], is_constant),
            _ => {
                is_constant && has_owner && is_word(at, function) && at > 0 && is_mark(at - 1, ":")
            }
        };
        if is_found {
            return true;
        }
        if is_mark(at, ";")
            || matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
        {
            (is_constant, has_owner) = (is_inside_constant, false);
        }
    }
    false
}
