//! Tokens as one line of text, spaced as a person writes a type.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

const KEYWORDS: [&str; 11] =
    ["as", "const", "dyn", "else", "if", "in", "let", "match", "mut", "return", "where"];

pub(crate) fn text(tokens: TokenStream) -> String {
    let mut words = Vec::new();
    split(tokens, &mut words);
    let mut text = String::new();
    for (at, word) in words.iter().enumerate() {
        text.extend((at > 0 && is_spaced(&words[at - 1], word)).then_some(' '));
        text += word;
    }
    text
}

fn split(tokens: TokenStream, words: &mut Vec<String>) {
    let mut is_joint = false;
    for token in tokens {
        let was_joint = std::mem::replace(
            &mut is_joint,
            matches!(&token, TokenTree::Punct(it) if it.spacing() == Spacing::Joint),
        );
        if let TokenTree::Group(group) = token {
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => ("", ""),
            };
            words.push(open.into());
            split(group.stream(), words);
            words.push(close.into());
            continue;
        }
        let word = token.to_string();
        // What follows a bracket or a separator is a word of its own, however close it stands.
        match words.last_mut() {
            Some(last)
                if was_joint && word != "'" && !["::", "<", ">", ","].contains(&last.as_str()) =>
            {
                *last += &word
            }
            Some(last) if was_joint && word == "=" => *last += &word,
            _ => words.push(word),
        }
    }
}

fn is_spaced(before: &str, word: &str) -> bool {
    let is_name = before.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !KEYWORDS.contains(&before);
    let clings = match word {
        "," | ";" | "." | ")" | "]" | ">" | ":" => true,
        "}" => before == "{",
        "::" | "<" | "!" => (is_name && before != "impl") || (before == ">" && word == "::"),
        "(" | "[" => (is_name && word == "(") || before == "!" || (before == ">" && word == "("),
        _ => false,
    };
    !clings && !["(", "[", "<", "::", "&", "&&", "*", "?", ".", "#"].contains(&before)
}
