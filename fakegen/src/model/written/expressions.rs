//! The constant expressions in an item's types, as its source has them.

use std::collections::VecDeque;

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rustdoc_types::{Item, ItemEnum};

use crate::model::library::Library;

/// Each list is in the order in which a walk over the item's types meets them.
#[derive(Default)]
pub(in crate::model) struct Expressions {
    /// The `LEN` of `[u8; LEN]`.
    pub lengths: VecDeque<TokenStream>,
    /// The `LEN + 1` of `Buffer<{ LEN + 1 }>`.
    pub blocks: VecDeque<TokenStream>,
}

impl Library {
    /// A list is left empty unless it matches the JSON, which it may not where a macro was at work.
    pub fn expressions(&self, item: &Item) -> Expressions {
        let mut tokens = self.tokens(item);
        let is_body = |it: &TokenTree| matches!(it, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace);
        let end = match &item.inner {
            ItemEnum::AssocConst { .. } => tokens.iter().position(|it| is_punct(it, "=")),
            _ => tokens.last().filter(|it| is_body(it)).map(|_| tokens.len() - 1),
        };
        tokens.truncate(end.unwrap_or(tokens.len()));
        // The walk takes a `where` clause before the parameters, so one in there cannot be matched.
        let clause =
            tokens.iter().position(|it| matches!(it, TokenTree::Ident(it) if it == "where"));
        let mut found = Expressions::default();
        found.collect(&tokens[..clause.unwrap_or(tokens.len())]);

        let json = serde_json::to_string(&item.inner).unwrap_or_default();
        let lists =
            [(&mut found.lengths, "{\"array\":{"), (&mut found.blocks, "\"expr\":\"{ _ }\"")];
        for (list, sign) in lists {
            if list.len() != json.matches(sign).count() {
                list.clear();
            }
        }
        found
    }

    /// What follows the `=` of a constant.
    pub fn initializer(&self, constant: &Item) -> Option<TokenStream> {
        let tokens = self.tokens(constant);
        let start = tokens.iter().position(|token| is_punct(token, "="))? + 1;
        Some(tokens[start..].iter().take_while(|it| !is_punct(it, ";")).cloned().collect())
    }

    fn tokens(&self, item: &Item) -> Vec<TokenTree> {
        let (Some(file), Some(span)) = (self.source(item), &item.span) else { return Vec::new() };
        let lines = file.text.trim_start_matches('\u{feff}').lines().zip(1..).take(span.end.0);
        let lines = lines.skip(span.begin.0.saturating_sub(1)).map(|(line, number)| {
            let first = if number == span.begin.0 { span.begin.1.saturating_sub(1) } else { 0 };
            let end = if number == span.end.0 { span.end.1.saturating_sub(1) } else { line.len() };
            String::from_iter(line.chars().take(end).skip(first).chain(['\n']))
        });
        String::from_iter(lines).parse::<TokenStream>().into_iter().flatten().collect()
    }
}

impl Expressions {
    fn collect(&mut self, tokens: &[TokenTree]) {
        for token in tokens {
            let TokenTree::Group(group) = token else { continue };
            let mut inner = Vec::from_iter(group.stream());
            match (group.delimiter(), inner.iter().position(|it| is_punct(it, ";"))) {
                // rustdoc shows a lone name or literal as it is.
                (Delimiter::Brace, _) if inner.len() > 1 => self.blocks.push_back(group.stream()),
                (Delimiter::Bracket, Some(semicolon)) => {
                    self.lengths.push_back(inner.drain(semicolon..).skip(1).collect());
                    self.collect(&inner);
                }
                _ => self.collect(&inner),
            }
        }
    }
}

fn is_punct(token: &TokenTree, sign: &str) -> bool {
    matches!(token, TokenTree::Punct(it) if sign.contains(it.as_char()))
}
