//! The fields that a type has under a `cfg` which rustdoc did not read, such as `cfg(test)`.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};

use super::cfg::Cfg;
use super::outline::{Kind, Node};
use crate::model::{ItemId, Origin, World};

/// A field of which only the source is known.
pub(crate) struct UnseenField {
    /// The names, keywords and lifetimes in its type: `'a`, `mut` and `Vec` for `&'a mut Vec<_>`.
    pub words: BTreeSet<String>,
}

impl World<'_> {
    /// The fields of a struct, or of an enum's variants, that some build has and rustdoc did not show.
    pub fn unseen_fields(&self, id: &ItemId) -> Vec<UnseenField> {
        let Ok(library) = self.library(id.origin) else { return Vec::new() };
        let Some(item) = library.find(id) else { return Vec::new() };
        let (Some(file), Some(span)) = (library.source(item).filter(|it| it.has_cfg), &item.span)
        else {
            return Vec::new();
        };
        let is_unseen = |cfg: &Cfg| {
            let is_for_tests = cfg.predicate().0 == "test";
            // A dependency is never compiled with `cfg(test)`.
            !(is_for_tests && id.origin != Origin::Subject)
                && !library.document.readings.iter().all(|options| cfg.holds(options))
        };
        let mut found = Vec::new();
        if let Some(node) = file.outline().around(span.begin).find(|node| node.name == id.name()) {
            collect(node, false, &is_unseen, &mut found);
        }
        found
    }
}

fn collect(
    owner: &Node,
    is_owner_unseen: bool,
    is_unseen: &dyn Fn(&Cfg) -> bool,
    found: &mut Vec<UnseenField>,
) {
    for child in &owner.children {
        let is_child_unseen = is_owner_unseen || child.cfgs.iter().any(is_unseen);
        match &child.kind {
            Kind::Field(ty) if is_child_unseen => found.push(UnseenField { words: words(ty) }),
            _ => collect(child, is_child_unseen, is_unseen, found),
        }
    }
}

/// The identifiers in some code, at any depth. A lifetime keeps its apostrophe.
pub(super) fn words(code: &TokenStream) -> BTreeSet<String> {
    let (mut all, mut prefix) = (BTreeSet::new(), "");
    for token in code.clone() {
        match &token {
            TokenTree::Ident(word) => _ = all.insert(format!("{prefix}{word}")),
            TokenTree::Group(group) => all.extend(words(&group.stream())),
            _ => {}
        }
        prefix =
            if matches!(token, TokenTree::Punct(it) if it.as_char() == '\'') { "'" } else { "" };
    }
    all
}
