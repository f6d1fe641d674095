//! Blanks out the items of the user's tests that stop a tool before it gets to what we ask about.
//!
//! Tests are often broken just when fakes are generated, as they import a fake that is yet to come.

use std::ops::Range;

use proc_macro2::LineColumn;
use syn::Item;
use syn::spanned::Spanned;

use super::Sources;
use crate::extract::diagnostic::Diagnostic;

/// The items that may go.
#[derive(Clone, Copy)]
pub(in crate::extract) enum Removable {
    /// Imports, `mod` lines and macro calls. The compiler carries on after an error in any other.
    WhatStopsTheCompiler,
    /// rustdoc writes nothing after any error.
    AllButTraits,
}

impl Sources {
    /// Blanks out the item around each error, and says whether that changed anything.
    pub fn set_aside(&mut self, errors: &[Diagnostic], removable: Removable) -> bool {
        let mut has_changed = false;
        for place in errors.iter().filter_map(Diagnostic::place) {
            let file = self.resolve(&place.file_name);
            let text = self.text(&file);
            let column = place.column_start.saturating_sub(1);
            let at = LineColumn { line: place.line_start, column };
            let range = match syn::parse_file(&text) {
                Ok(parsed) => around(&parsed.items, at, removable).map(|range| {
                    let skipped = parsed.shebang.map_or(0, |line| line.len());
                    range.start + skipped..range.end + skipped
                }),
                Err(_) => {
                    (file != self.file && file.starts_with(&self.root)).then_some(0..text.len())
                }
            };
            let Some(range) = range else { continue };
            let blank = |it: char| if it.is_whitespace() { it } else { ' ' };
            let mut edited = text.clone();
            edited.replace_range(range.clone(), &String::from_iter(text[range].chars().map(blank)));
            has_changed |= edited != text;
            self.edited.insert(file, edited);
        }
        has_changed
    }
}

fn around(items: &[Item], at: LineColumn, removable: Removable) -> Option<Range<usize>> {
    let item = items.iter().find(|item| (item.span().start()..item.span().end()).contains(&at))?;
    match (item, removable) {
        (Item::Mod(syn::ItemMod { content: Some((_, items)), .. }), _) => {
            around(items, at, removable)
        }
        (Item::Trait(_), _) => None,
        (Item::Use(_) | Item::ExternCrate(_) | Item::Mod(_) | Item::Macro(_), _)
        | (_, Removable::AllButTraits) => Some(item.span().byte_range()),
        _ => None,
    }
}
