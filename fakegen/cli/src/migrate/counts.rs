//! Reads how many calls one of mockall's expectations needs, and how many it takes.

use syn::{Expr, Lit, RangeLimits};

use super::sites::Site;
use crate::source::{File, Token, span_of, split_at_commas, visit_lists};

pub struct Count {
    /// `None` if the minimum is not written as a number.
    pub least: Option<usize>,
    pub most: Most,
}

pub enum Most {
    /// The maximum is the minimum.
    Exact,
    Unlimited,
    /// The code for a range's maximum, such as `2` for `1..3`.
    OfRange(String),
    /// The count is a variable or a constant that holds a range.
    OfNamedRange,
}

impl Count {
    pub fn of(site: &Site, file: &File) -> Self {
        let Some(link) = site.link(&["times", "once", "never"]) else {
            return Self { least: Some(0), most: Most::Unlimited };
        };
        let Some(&tokens) = split_at_commas(link.tokens()).first() else {
            return Self { least: Some((link.name() == "once").into()), most: Most::Exact };
        };
        let code = file.code(&Token::span_of(tokens).unwrap_or_default());
        let range = match syn::parse_str(code) {
            Ok(Expr::Range(range)) => range,
            _ if names_a_range(tokens, file) => {
                return Self { least: None, most: Most::OfNamedRange };
            }
            count => {
                return Self { least: count.ok().as_ref().and_then(number), most: Most::Exact };
            }
        };
        let least = range.start.as_deref().map_or(Some(0), number);
        let Some(end) = range.end.as_deref() else { return Self { least, most: Most::Unlimited } };
        let is_closed = matches!(range.limits, RangeLimits::Closed(_));
        let written = &code[span_of(end)];
        let most = match number(end).map(|end| end.saturating_sub((!is_closed).into())) {
            Some(most) if Some(most) == least => Most::Exact,
            Some(most) => Most::OfRange(most.to_string()),
            None if is_closed => Most::OfRange(written.into()),
            None if matches!(end, Expr::Binary(_)) => Most::OfRange(format!("({written}) - 1")),
            None => Most::OfRange(format!("{written} - 1")),
        };
        Self { least, most }
    }
}

fn number(value: &Expr) -> Option<usize> {
    let Expr::Lit(syn::ExprLit { lit: Lit::Int(number), .. }) = value else { return None };
    number.base10_parse().ok()
}

/// Whether the count starts with a name that the file binds as in `let tries = 1..3;`.
fn names_a_range(count: &[Token], file: &File) -> bool {
    let Some(name) = count.first().and_then(Token::word) else { return false };
    let mut is_found = false;
    visit_lists(&file.tokens, &mut |list| {
        is_found |= list.split(|token| token.is(';')).any(|statement| {
            let binds = |pair: &[Token]| {
                (pair[0].is_word("let") || pair[0].is_word("const")) && pair[1].is_word(name)
            };
            let mut pairs = statement.windows(2).skip_while(|pair| !binds(pair));
            pairs.any(|pair| pair[0].is('.') && pair[1].is('.'))
        });
    });
    is_found
}
