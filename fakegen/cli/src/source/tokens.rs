//! Tokens with their places in a file. Unlike a syntax tree, they also reach into macros.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::Span;

pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub enum Kind {
    Word(String),
    Punct(char),
    Literal,
    Group(Delimiter, Vec<Token>),
}

/// The tokens of code that starts at `offset` in its file.
pub(super) fn tokens_of(stream: TokenStream, offset: usize) -> Vec<Token> {
    let convert = |tree: TokenTree| {
        let span = tree.span().byte_range();
        let kind = match tree {
            TokenTree::Ident(word) => Kind::Word(word.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char()),
            TokenTree::Literal(_) => Kind::Literal,
            TokenTree::Group(group) => {
                Kind::Group(group.delimiter(), tokens_of(group.stream(), offset))
            }
        };
        Token { kind, span: span.start + offset..span.end + offset }
    };
    stream.into_iter().map(convert).collect()
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub fn is_word(&self, word: &str) -> bool {
        self.word() == Some(word)
    }

    pub fn is(&self, punct: char) -> bool {
        matches!(self.kind, Kind::Punct(own) if own == punct)
    }

    fn inside(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(own, tokens) if *own == delimiter => Some(tokens),
            _ => None,
        }
    }

    pub fn parentheses(&self) -> Option<&[Token]> {
        self.inside(Delimiter::Parenthesis)
    }

    pub fn braces(&self) -> Option<&[Token]> {
        self.inside(Delimiter::Brace)
    }

    pub fn brackets(&self) -> Option<&[Token]> {
        self.inside(Delimiter::Bracket)
    }

    /// From the first token to the last.
    pub fn span_of(tokens: &[Token]) -> Option<Span> {
        Some(tokens.first()?.span.start..tokens.last()?.span.end)
    }

    /// Whether any of these tokens, at any depth, is this word.
    pub fn mention(tokens: &[Token], word: &str) -> bool {
        let mut is_found = false;
        visit_lists(tokens, &mut |list| is_found |= list.iter().any(|token| token.is_word(word)));
        is_found
    }
}

/// Visits this list of tokens, and the list in each of its groups at any depth.
pub fn visit_lists<'t>(tokens: &'t [Token], visit: &mut dyn FnMut(&'t [Token])) {
    visit(tokens);
    for token in tokens {
        if let Kind::Group(_, inner) = &token.kind {
            visit_lists(inner, visit);
        }
    }
}

/// The arguments of a call. A comma in a turbofish or in a closure's parameters separates none.
pub fn split_at_commas(tokens: &[Token]) -> Vec<&[Token]> {
    let (mut pieces, mut start, mut angles, mut is_in_parameters) = (Vec::new(), 0, 0, false);
    for (at, token) in tokens.iter().enumerate() {
        let follows = |punct: char| at > 0 && tokens[at - 1].is(punct);
        match token.kind {
            Kind::Punct('<') if angles > 0 || follows(':') => angles += 1,
            Kind::Punct('>') if angles > 0 && !follows('-') => angles -= 1,
            Kind::Punct('|') if is_in_parameters => is_in_parameters = false,
            Kind::Punct('|') => is_in_parameters = at == start || tokens[at - 1].is_word("move"),
            Kind::Punct(',') if angles == 0 && !is_in_parameters => {
                pieces.push(&tokens[start..at]);
                start = at + 1;
            }
            _ => {}
        }
    }
    pieces.extend((start < tokens.len()).then(|| &tokens[start..]));
    pieces
}

/// Where the path or the chain of fields and calls starts that ends just before `end`. For the
/// tokens of `x = self.shops[0].till`, that is the index of `self`.
pub fn path_start(tokens: &[Token], end: usize) -> usize {
    const KEYWORDS: [&str; 9] =
        ["if", "else", "in", "let", "match", "move", "mut", "return", "while"];
    let mut at = end;
    while at > 0 {
        match &tokens[at - 1].kind {
            Kind::Word(word) if KEYWORDS.contains(&word.as_str()) => break,
            Kind::Word(_) | Kind::Literal => {
                at -= if at > 1 && tokens[at - 2].is('$') { 2 } else { 1 };
                if at > 0 && tokens[at - 1].is('.') {
                    at -= 1;
                } else if at > 1 && tokens[at - 1].is(':') && tokens[at - 2].is(':') {
                    at -= 2;
                } else {
                    break;
                }
            }
            Kind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _) => {
                at -= if at > 2 && tokens[at - 2].is('!') && tokens[at - 3].word().is_some() {
                    2
                } else {
                    1
                };
                // `#[cfg(unix)] mock.expect_open()` starts after the attribute.
                if at > 0 && tokens[at - 1].is('#') {
                    return at + 1;
                }
            }
            Kind::Punct('?') => at -= 1,
            Kind::Punct('>') => match turbofish_start(&tokens[..at]) {
                Some(start) => at = start,
                None => break,
            },
            _ => break,
        }
    }
    at
}

/// The index of the `::` of the turbofish with which these tokens end.
fn turbofish_start(tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    for at in (2..tokens.len()).rev() {
        match tokens[at].kind {
            Kind::Punct('>') if tokens[at - 1].is('=') => return None,
            Kind::Punct('>') if !tokens[at - 1].is('-') => depth += 1,
            Kind::Punct('<') => depth -= 1,
            _ => {}
        }
        if depth == 0 {
            return (tokens[at].is('<') && tokens[at - 1].is(':') && tokens[at - 2].is(':'))
                .then(|| at - 2);
        }
    }
    None
}
