//! The imports and the paths that one module's own code has, including those in macro calls.

use std::collections::BTreeSet;

use syn::ItemUse;
use syn::visit::Visit;

use crate::source::{Import, Kind, ModuleId, Sources, Span, Token, imports_of, span_of};

/// A path outside a `use`, such as `fs::read` or `Account::open`.
pub struct Mention {
    pub words: Vec<String>,
    /// Where each word starts.
    pub starts: Vec<usize>,
    /// Whether it follows a `::`, so that no import of the module has a say in it.
    pub is_absolute: bool,
}

#[derive(Default)]
pub struct Mentions<'s> {
    /// Each `use`, whether at the module's top or in a function.
    pub items: Vec<&'s ItemUse>,
    pub imports: Vec<Import>,
    pub paths: Vec<Mention>,
    /// The spans of the `use`s and of the modules inside this one.
    passed_over: Vec<Span>,
}

impl<'s> Visit<'s> for Mentions<'s> {
    fn visit_item_mod(&mut self, item: &'s syn::ItemMod) {
        self.passed_over.push(span_of(item));
    }

    fn visit_item_use(&mut self, item: &'s ItemUse) {
        self.passed_over.push(span_of(item));
        self.imports.extend(imports_of(item));
        self.items.push(item);
    }
}

impl<'s> Mentions<'s> {
    pub fn of(sources: &'s Sources, id: ModuleId) -> Self {
        let (module, mut found) = (&sources[id], Self::default());
        module.items.iter().for_each(|item| found.visit_item(item));
        found.read(&sources[module.file].tokens, &module.span);
        found
    }

    fn read(&mut self, tokens: &[Token], module: &Span) {
        for (at, token) in tokens.iter().enumerate() {
            let is_outside = token.span.end <= module.start || module.end <= token.span.start;
            let is_passed_over = |span: &Span| span.contains(&token.span.start);
            if is_outside || self.passed_over.iter().any(is_passed_over) {
                continue;
            }
            match (&token.kind, &tokens[..at]) {
                (Kind::Group(_, inner), _) => self.read(inner, module),
                (Kind::Word(_), [.., before, dot]) if dot.is('.') && !before.is('.') => {}
                (Kind::Word(word), before) => {
                    let follows_colons = matches!(before, [.., a, b] if a.is(':') && b.is(':'));
                    let previous = before.len().checked_sub(3).map(|at| &before[at]);
                    let goes_on = |path: &&mut Mention| {
                        follows_colons
                            && previous.is_some_and(|previous| {
                                path.starts.last() == Some(&previous.span.start)
                                    && previous.span.end == before[at - 2].span.start
                            })
                    };
                    if self.paths.last_mut().filter(goes_on).is_none() {
                        let (words, starts) = (Vec::new(), Vec::new());
                        self.paths.push(Mention { words, starts, is_absolute: follows_colons });
                    }
                    if let Some(path) = self.paths.last_mut() {
                        path.words.push(word.clone());
                        path.starts.push(token.span.start);
                    }
                }
                _ => {}
            }
        }
    }

    /// The imports that have this name.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &Import> {
        self.imports.iter().filter(move |import| import.name.as_deref() == Some(name))
    }

    /// Whether a `use` or another path starts from this name, as `std::fs::read` does from `std`.
    pub fn starts_from(&self, name: &str) -> bool {
        let relative = self.items.iter().filter(|item| item.leading_colon.is_none());
        let mut imports = relative.flat_map(|item| imports_of(item));
        imports.any(|import| import.path.first().is_some_and(|first| first == name))
            || self
                .paths
                .iter()
                .any(|path| !path.is_absolute && path.words.len() > 1 && path.words[0] == name)
    }
}

/// Each name that stands where a call's would, in the files of the crate with this root.
pub fn called_names(sources: &Sources, root: ModuleId) -> BTreeSet<String> {
    fn collect(tokens: &[Token], names: &mut BTreeSet<String>) {
        for (at, token) in tokens.iter().enumerate() {
            let is_defined = at > 0 && tokens[at - 1].is_word("fn");
            let is_called = |next: &Token| next.parentheses().is_some() || next.is(':');
            let is_member = at > 0 && (tokens[at - 1].is('.') || tokens[at - 1].is(':'));
            match &token.kind {
                Kind::Group(_, inner) => collect(inner, names),
                Kind::Word(word) if !is_defined => {
                    let next = tokens.get(at + 1).filter(|next| is_member || !next.is(':'));
                    names.extend(next.is_some_and(is_called).then(|| word.clone()));
                }
                _ => {}
            }
        }
    }
    let modules = sources.modules().filter(|(_, module)| module.krate == sources[root].krate);
    let mut names = BTreeSet::new();
    for file in BTreeSet::from_iter(modules.map(|(_, module)| module.file)) {
        collect(&sources[file].tokens, &mut names);
    }
    names
}
