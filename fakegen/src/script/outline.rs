//! A source file without the function bodies that cannot affect a fake.
//!
//! This runs unoptimized after every edit, so it reads tokens and does not parse. Whatever it is
//! unsure of it keeps, which at worst costs a run of rustdoc.

use std::fmt::Write;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// What makes a function's body matter, or an item's braces matter in full.
///
/// A `const fn` can give an array its length. A trait's provided bodies decide which methods stay
/// real. A macro can do anything with its input.
const KEPT_WHOLE: [&str; 3] = ["const", "trait", "macro_rules"];

/// Items that reach out of the function they stand in.
const ESCAPING: [&str; 2] = ["impl", "macro_export"];

pub(super) fn of(source: &str) -> String {
    let Ok(tokens) = source.parse() else { return source.to_owned() };
    let mut outline = String::new();
    items(tokens, &mut outline);
    outline
}

/// What is known of the item that is being read.
#[derive(Clone, Copy, PartialEq)]
enum Item {
    Undecided,
    Function,
    Kept,
}

fn items(tokens: TokenStream, outline: &mut String) {
    let mut tokens = tokens.into_iter().peekable();
    let mut item = Item::Undecided;
    let (mut follows_bang, mut is_generic) = (false, false);
    while let Some(token) = tokens.next() {
        let is_punct = |token: Option<&TokenTree>, chars: &str| matches!(token, Some(TokenTree::Punct(it)) if chars.contains(it.as_char()));
        match &token {
            // Braces before `>` or `,` hold a const argument, and the signature goes on.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Brace && !is_punct(tokens.peek(), ">,") =>
            {
                outline.push('{');
                match item {
                    Item::Function if !follows_bang && !escapes(group.stream()) => {}
                    Item::Undecided if !follows_bang => items(group.stream(), outline),
                    _ => outline.push_str(&group.stream().to_string()),
                }
                outline.push('}');
                (item, follows_bang, is_generic) = (Item::Undecided, false, false);
                continue;
            }
            TokenTree::Ident(word) if item == Item::Undecided && !is_generic => {
                if word == "fn" && matches!(tokens.peek(), Some(TokenTree::Ident(_))) {
                    item = Item::Function;
                } else if KEPT_WHOLE.iter().any(|kept| word == kept) {
                    item = Item::Kept;
                }
                // The `const` of `impl<const N: usize>` says nothing of the methods.
                is_generic = word == "impl";
            }
            TokenTree::Punct(it) if it.as_char() == ';' => {
                (item, is_generic) = (Item::Undecided, false);
            }
            _ => {}
        }
        // The `!` of `-> !` calls no macro.
        follows_bang = is_punct(Some(&token), "!") && !outline.ends_with("> ");
        let _ = write!(outline, "{token} ");
    }
}

fn escapes(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => ESCAPING.iter().any(|escaping| word == escaping),
        TokenTree::Group(group) => escapes(group.stream()),
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    /// Whether changing the `1` in `source` changes its outline.
    fn matters(source: &str) -> bool {
        assert!(source.contains('1'));
        super::of(source) != super::of(&source.replace('1', "2"))
    }

    #[test]
    fn ordinary_bodies_and_comments_do_not_matter() {
        for source in [
            "fn f() -> u8 { 1 }",
            "mod a { impl Shop for S { async fn f<T>(&self) where T: Send, { 1; } } }",
            "impl<const N: usize> S<N> { fn f() -> S<{ N }> { S(1) } }",
            "const A: u8 = 0; trait T {} fn f(_: fn(), _: *const u8) -> ! { exit(1) }",
            "struct S; // 1",
            "\u{feff}fn f() {\r\n    \"}1\";\r\n}\r\n",
        ] {
            assert!(!matters(source), "{source}");
        }
    }

    #[test]
    fn all_that_could_reach_a_fake_matters() {
        for source in [
            "fn f(_: [u8; 1]) {}",
            "fn f() -> S<{ 1 }> { S }",
            "pub trait T { fn f(&self) { self.m1() } }",
            "trait T<const N: usize = { 0 }> { fn f(&self) { self.m1() } }",
            "macro_rules! m { () => { fn f() { 1 } } }",
            "m! { fn f() { 1 } }",
            "m!(fn f() { 1 });",
            "impl S { pub const fn len() -> usize { 1 } }",
            "fn f() { impl Default for S1 {} }",
            "struct S { f: fn(), g: T1 }",
            "static F: fn() = { f1 };",
            "extern { fn f(); } struct S { a: T1 }",
            "fn f() { 1 ",
        ] {
            assert!(matters(source), "{source}");
        }
    }
}
