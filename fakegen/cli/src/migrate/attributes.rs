//! Finds mockall's attributes, alone or inside a `cfg_attr`.

use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

use crate::source::{File, Span, span_of};

/// One use of an attribute.
pub struct Found {
    /// Its index among the item's attributes.
    pub position: usize,
    /// The condition of the `cfg_attr` around it.
    pub condition: Option<String>,
    /// What is in its parentheses.
    pub arguments: TokenStream,
    /// What to remove in order to remove it, and nothing else that its `cfg_attr` has.
    pub span: Span,
}

/// The attributes whose paths end in `name`.
pub fn find(attributes: &[Attribute], name: &str, file: &File) -> Vec<Found> {
    let is_it = |meta: &Meta| meta.path().segments.last().is_some_and(|last| last.ident == name);
    let arguments =
        |meta: &Meta| meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default();
    let mut found = Vec::new();
    for (position, attribute) in attributes.iter().enumerate() {
        let whole = || file.whole_lines(&span_of(attribute));
        if is_it(&attribute.meta) {
            found.push(Found {
                position,
                condition: None,
                arguments: arguments(&attribute.meta),
                span: whole(),
            });
        } else if attribute.path().is_ident("cfg_attr") {
            let parts = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
            let parts = Vec::from_iter(parts.unwrap_or_default());
            for (at, part) in parts.iter().enumerate().skip(1).filter(|(_, part)| is_it(part)) {
                let span = if parts.len() == 2 {
                    whole()
                } else {
                    span_of(&parts[at - 1]).end..span_of(part).end
                };
                let condition = Some(file.text[span_of(&parts[0])].to_owned());
                found.push(Found { position, condition, arguments: arguments(part), span });
            }
        }
    }
    found
}
