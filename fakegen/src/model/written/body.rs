//! Which of its trait's methods a provided method may call.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};

use crate::model::Body;
use crate::model::identifier::{bare, escaped};

/// The words of a body. It is read as tokens so that the arguments of macros count too.
#[derive(Default)]
pub(super) struct Words {
    all: BTreeSet<String>,
    /// Those that follow `self.` or `Self::`.
    on_self: BTreeSet<String>,
    hands_self_on: bool,
}

impl Words {
    pub fn of(tokens: TokenStream) -> Self {
        let mut words = Self::default();
        words.read(tokens);
        words
    }

    fn read(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (at, token) in tokens.iter().enumerate() {
            match token {
                TokenTree::Group(group) => self.read(group.stream()),
                TokenTree::Literal(text) => {
                    self.hands_self_on |= text.to_string().contains("{self")
                }
                TokenTree::Ident(word) if word == "self" || word == "Self" => {
                    use TokenTree::{Ident, Punct};
                    match &tokens[at + 1..] {
                        [Punct(dot), Ident(member), ..] if dot.as_char() == '.' => self.on(member),
                        [Punct(colon), Punct(_), Ident(member), ..] if colon.as_char() == ':' => {
                            // `self::` starts the path of a module.
                            if word == "Self" {
                                self.on(member);
                            }
                        }
                        _ => self.hands_self_on = true,
                    }
                }
                TokenTree::Ident(word) => drop(self.all.insert(bare(&word.to_string()).into())),
                TokenTree::Punct(_) => {}
            }
        }
    }

    fn on(&mut self, member: &syn::Ident) {
        self.on_self.insert(bare(&member.to_string()).into());
    }

    pub fn body(&self, methods: &BTreeSet<&str>) -> Body {
        // Another trait's method receives `self`, and may call anything. Types and consts cannot.
        let is_foreign = |name: &String| {
            !methods.contains(name.as_str()) && !name.starts_with(char::is_uppercase)
        };
        let mentions = self.all.iter().filter(|word| methods.contains(word.as_str()));
        Body {
            mentions: mentions.map(|word| escaped(word)).collect(),
            is_opaque: self.hands_self_on || self.on_self.iter().any(is_foreign),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn body(text: &str) -> Body {
        Words::of(text.parse().unwrap()).body(&["a", "b", "type"].into())
    }

    #[test]
    fn calls_inside_macros_are_mentions() {
        let body = body("vec![self.a(), Self::r#type(Self::LIMIT), self::free()]");
        assert_eq!(Vec::from_iter(body.mentions), ["a", "r#type"]);
        assert!(!body.is_opaque);
    }

    #[test]
    fn handing_self_on_is_opaque() {
        for text in ["run(self)", "run::<Self>()", "self.other()", r#"format!("{self:?}")"#] {
            assert!(body(text).is_opaque, "{text}");
        }
    }
}
