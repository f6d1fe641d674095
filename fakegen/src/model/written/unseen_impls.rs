//! The impls that the source has and rustdoc did not show, such as those in a test module.
//!
//! They are found by name, in every file beside and below the crate's root. That can take one type
//! for another of the same name, which only makes the plan more cautious.

use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::cfg::Cfg;
use super::hidden::is_generated;
use super::outline::Position;
use super::unseen_fields::words;
use crate::model::library::Library;
use crate::model::{ItemId, World};

/// An impl of which only the source is known.
pub(crate) struct UnseenImpl {
    /// Whether its head names `'static` or `Any`, so that it may not hold for a type that borrows.
    pub mentions_static: bool,
    /// Whether the tests have it with the features that were read. If not, another build may.
    pub is_in_tests: bool,
}

/// The head of `impl .. Trait for Type ..`, by the names that are in it.
pub(super) struct ImplHead {
    position: Position,
    of: String,
    self_type: String,
    mentions_static: bool,
}

impl World<'_> {
    /// The subject's impls of the trait `of` for the type `ty` that rustdoc did not show.
    pub fn unseen_impls(&self, ty: &ItemId, of: &ItemId) -> Vec<UnseenImpl> {
        let (subject, mut found) = (&self.subject, Vec::new());
        for path in subject.source_files() {
            let file = subject.files.get(path);
            if !file.has_impl_of(of.name()) {
                continue;
            }
            let heads =
                file.impl_heads.get_or_init(|| heads(file.text.parse().unwrap_or_default()));
            for head in heads.iter().filter(|it| it.of == of.name() && it.self_type == ty.name()) {
                let location = Some(subject.location_in(path, head.position.0));
                if self.impls_of(of).iter().all(|seen| seen.location != location) {
                    let mut cfgs = subject.file_cfgs(path);
                    cfgs.extend(file.outline().cfgs_at(head.position).cloned());
                    let is_in_tests =
                        subject.holds_in_tests(&Vec::from_iter(&cfgs), self.is_inside());
                    found.push(UnseenImpl { mentions_static: head.mentions_static, is_in_tests });
                }
            }
        }
        found
    }
}

impl super::File {
    /// Whether its text may have an impl of the trait, which is quicker to tell than to parse it.
    fn has_impl_of(&self, name: &str) -> bool {
        self.mentions_impl.get(&name.to_owned(), || {
            let is_head =
                |rest: &str| rest.starts_with('<') || rest.trim_start().starts_with("for");
            let mut places = self.text.match_indices(name);
            places.any(|(at, _)| is_head(&self.text[at + name.len()..]))
                && !is_generated(&self.text)
        })
    }
}

impl Library {
    /// The conditions on the `mod name;` that would bring in a file by its path, and on those above it.
    fn file_cfgs(&self, path: &Path) -> Vec<Cfg> {
        let module = if path.ends_with("mod.rs") { path.parent() } else { Some(path) };
        let Some((name, folder)) =
            module.and_then(|module| module.file_stem().zip(module.parent()))
        else {
            return Vec::new();
        };
        let root = self.item(self.document.json.root).and_then(|root| self.file(root));
        let root = root.filter(|root| root.parent() == Some(folder));
        let parents = root.into_iter().chain([folder.join("mod.rs"), folder.with_extension("rs")]);
        for parent in
            parents.filter(|parent| parent != path && self.source_files().contains(parent))
        {
            let file = self.files.get(&parent);
            if let Some(declaration) =
                file.outline().items().into_iter().find(|node| *node.name == *name)
            {
                return [declaration.cfgs.clone(), self.file_cfgs(&parent)].concat();
            }
        }
        Vec::new()
    }

    pub(super) fn source_files(&self) -> &[PathBuf] {
        self.files.sources.get_or_init(|| {
            let root = self.item(self.document.json.root).and_then(|root| self.file(root));
            let mut files = Vec::new();
            root.iter().filter_map(|root| root.parent()).for_each(|it| list(it, &mut files));
            files
        })
    }
}

/// Adds the Rust files under a folder, except those of other packages and of build output.
fn list(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            if !["Cargo.toml", "CACHEDIR.TAG"].iter().any(|mark| path.join(mark).exists()) {
                list(&path, files);
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
}

/// The trait impls in some code at any depth, so in functions and macros too.
fn heads(code: TokenStream) -> Vec<ImplHead> {
    let (mut found, mut open) = (Vec::new(), None::<Vec<TokenTree>>);
    for token in code {
        match &token {
            TokenTree::Group(body) if body.delimiter() == Delimiter::Brace => {
                found.extend(open.take().and_then(head));
                found.extend(heads(body.stream()));
            }
            TokenTree::Punct(end) if end.as_char() == ';' => open = None,
            TokenTree::Ident(word) if word == "impl" && open.is_none() => open = Some(vec![token]),
            TokenTree::Group(group) if open.is_none() => found.extend(heads(group.stream())),
            _ => open.iter_mut().for_each(|tokens| tokens.push(token.clone())),
        }
    }
    found
}

fn head(tokens: Vec<TokenTree>) -> Option<ImplHead> {
    let start = tokens.first()?.span().start();
    let tokens = TokenStream::from_iter(tokens);
    let parsed: syn::ItemImpl = syn::parse2(quote::quote!(#tokens {})).ok()?;
    let self_type = match &*parsed.self_ty {
        syn::Type::Path(named) => &named.path,
        syn::Type::TraitObject(object) => match object.bounds.first()? {
            syn::TypeParamBound::Trait(principal) => &principal.path,
            _ => return None,
        },
        _ => return None,
    };
    let words = words(&tokens);
    Some(ImplHead {
        position: (start.line, start.column),
        of: parsed.trait_?.0.segments.last()?.ident.to_string(),
        self_type: self_type.segments.last()?.ident.to_string(),
        mentions_static: words.contains("'static") || words.contains("Any"),
    })
}

#[cfg(test)]
mod tests {
    use super::heads;

    #[test]
    fn impls_are_found_in_modules_and_functions() {
        let code = "impl Row {} fn rows() -> impl Iterator { impl Drop for Row {} }
            mod tests { impl<T> fmt::Debug for super::Span<'static, T> {} }";
        let found = heads(code.parse().unwrap());
        let found =
            found.iter().map(|it| (it.position.0, &*it.of, &*it.self_type, it.mentions_static));
        assert!(found.eq([(1, "Drop", "Row", false), (2, "Debug", "Span", true)]));
    }
}
