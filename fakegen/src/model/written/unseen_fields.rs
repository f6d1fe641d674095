//! The fields that a type has under a `cfg` which rustdoc did not read, such as `cfg(test)`.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};

use super::cfg::Cfg;
use super::outline::{Kind, Node};
use crate::extract::CfgOptions;
use crate::model::library::Library;
use crate::model::{ItemId, Origin, World};

/// A field of which only the source is known.
pub(crate) struct UnseenField {
    /// The names, keywords and lifetimes in its type: `'a`, `mut` and `Vec` for `&'a mut Vec<_>`.
    pub words: BTreeSet<String>,
    /// Whether the tests have it with the features that were read. If not, another build may.
    pub is_in_tests: bool,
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
        let mut fields = Vec::new();
        if let Some(node) = file.outline().around(span.begin).find(|node| node.name == id.name()) {
            collect(node, &[], &mut fields);
        }
        // Only the crate that the fakes are in is compiled with `cfg(test)`.
        let is_tested = id.origin == Origin::Subject && self.is_inside();
        let is_always_shown =
            |cfg: &&Cfg| library.document.readings.iter().all(|options| cfg.holds(options));
        fields.retain(|(_, cfgs)| {
            !cfgs.iter().all(is_always_shown)
                && (is_tested || cfgs.iter().all(|cfg| cfg.predicate().0 != "test"))
        });
        let described = fields.into_iter().map(|(ty, cfgs)| UnseenField {
            words: words(ty),
            is_in_tests: library.holds_in_tests(&cfgs, is_tested),
        });
        described.collect()
    }
}

impl Library {
    /// Whether these conditions hold for some set of features that was read, with `test` if `is_tested`.
    pub(super) fn holds_in_tests(&self, cfgs: &[&Cfg], is_tested: bool) -> bool {
        self.document.readings.iter().any(|options| {
            let test = is_tested.then(|| "test".to_owned());
            let options = CfgOptions(options.0.iter().cloned().chain(test).collect());
            cfgs.iter().all(|cfg| cfg.holds(&options))
        })
    }
}

/// Adds the type of each field below `owner`, with its conditions and those in `outer`.
fn collect<'n>(
    owner: &'n Node,
    outer: &[&'n Cfg],
    found: &mut Vec<(&'n TokenStream, Vec<&'n Cfg>)>,
) {
    for child in &owner.children {
        let cfgs = Vec::from_iter(outer.iter().copied().chain(&child.cfgs));
        match &child.kind {
            Kind::Field(ty) => found.push((ty, cfgs)),
            _ => collect(child, &cfgs, found),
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
