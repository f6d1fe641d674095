//! Turns off a `cfg` option that rustdoc always sets, by misspelling it in the source.
//!
//! No flag keeps rustdoc from setting `doc` and `debug_assertions`. With `cfg(doc)` turned into
//! `cfg(do_)`, it sees what the compiler sees.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};

use super::Sources;
use crate::disk;

impl Sources {
    /// Edits the files under `folder`, and says whether any of them asks about `option`.
    pub fn turn_off(&mut self, option: &str, folder: &Path) -> bool {
        let mut is_asked = false;
        for file in disk::sources_under(folder) {
            if let Some(text) = misspelt(&self.text(&file), option) {
                self.edited.insert(file, text);
                is_asked = true;
            }
        }
        is_asked
    }
}

fn misspelt(text: &str, option: &str) -> Option<String> {
    // Most files are ruled out without being split into tokens.
    let stands_alone = |(at, _): (usize, &str)| {
        let (before, after) = (text[..at].trim_end(), text[at + option.len()..].trim_start());
        before.ends_with(['(', ',']) && after.starts_with([')', ','])
    };
    if !text.match_indices(option).any(stands_alone) {
        return None;
    }
    let mut ends = Vec::new();
    in_code(text.parse().ok()?, option, &mut ends);
    let mut edited = text.to_owned();
    ends.iter().for_each(|&end| edited.replace_range(end - 1..end, "_"));
    (!ends.is_empty()).then_some(edited)
}

fn in_code(tokens: TokenStream, option: &str, ends: &mut Vec<usize>) {
    let mut follows_cfg = false;
    for token in tokens {
        match &token {
            TokenTree::Group(group) if follows_cfg => {
                // What follows the comma of a `cfg_attr` is an attribute, such as `doc(hidden)`.
                let is_comma = |it: &_| matches!(it, TokenTree::Punct(it) if it.as_char() == ',');
                let mut inside = group.stream().into_iter();
                let predicate = inside.by_ref().take_while(|it| !is_comma(it)).collect();
                in_predicate(predicate, option, ends);
                in_code(inside.collect(), option, ends);
            }
            TokenTree::Group(group) => in_code(group.stream(), option, ends),
            TokenTree::Punct(it) if it.as_char() == '!' => continue,
            _ => {}
        }
        follows_cfg = matches!(&token, TokenTree::Ident(it) if it == "cfg" || it == "cfg_attr");
    }
}

fn in_predicate(tokens: TokenStream, option: &str, ends: &mut Vec<usize>) {
    for token in tokens {
        match token {
            TokenTree::Ident(word) if word == option => ends.push(word.span().byte_range().end),
            TokenTree::Group(group) => in_predicate(group.stream(), option, ends),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::misspelt;

    #[test]
    fn only_the_option_in_a_predicate_changes() {
        let source = "/* é */ #[cfg(any(a, doc))] #[cfg_attr(doc, doc(cfg(not(doc))))] \
                      fn f(doc: u8) { g(doc); cfg!(doc); }";
        let expected = "/* é */ #[cfg(any(a, do_))] #[cfg_attr(do_, doc(cfg(not(do_))))] \
                        fn f(doc: u8) { g(doc); cfg!(do_); }";
        assert_eq!(misspelt(source, "doc").unwrap(), expected);
        assert_eq!(misspelt("// cfg(doc)\nfn f() { g(doc) }", "doc"), None);
    }
}
