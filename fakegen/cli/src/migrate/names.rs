//! How rewritten code names the runtime's functions, and the imports that this needs.

use std::collections::{BTreeMap, BTreeSet};

use super::sites::Place;
use crate::source::{CrateKind, FileId, Kind, Patch, Sources, Token, span_of};

/// The imports for one file. They name each item, since a glob of the prelude could make a name
/// such as `Request` ambiguous.
pub struct RuntimeNames<'s> {
    sources: &'s Sources,
    file: FileId,
    /// The file keeps its imports from mockall, whose predicates have some of the same names.
    keeps_mockall: bool,
    /// Where the import goes for the code that is being written now, if it can have one.
    current: Option<usize>,
    /// The names to import at each offset.
    imports: BTreeMap<usize, BTreeSet<&'static str>>,
}

impl<'s> RuntimeNames<'s> {
    pub fn new(sources: &'s Sources, file: FileId, keeps_mockall: bool) -> Self {
        Self { sources, file, keeps_mockall, current: None, imports: BTreeMap::new() }
    }

    /// Says where the code is that the next names are for. A module that only tests compile gets the
    /// import. Elsewhere the function does, since a production build has no runtime.
    pub fn move_to(&mut self, offset: usize, place: Place) {
        let module = self.sources.module_at(self.file, offset).filter(|module| {
            !self.sources[*module].cfgs.is_empty()
                || self.sources.crate_of(*module).kind == CrateKind::IntegrationTest
        });
        let in_module = module.and_then(|module| {
            let items = &self.sources[module].items;
            let first =
                items.iter().find(|item| matches!(item, syn::Item::Use(_))).or(items.first())?;
            Some(span_of(first).start)
        });
        let in_function = || Some(place.function?.body.braces()?.first()?.span.start);
        self.current = in_module.or_else(in_function).filter(|_| !place.needs_full_paths);
    }

    /// `any`, or `fakegen_runtime::any` where the file has another use for that name.
    pub fn path(&mut self, name: &'static str) -> String {
        match self
            .current
            .filter(|_| !uses(&self.sources[self.file].tokens, name, self.keeps_mockall))
        {
            Some(offset) => {
                self.imports.entry(offset).or_default().insert(name);
                name.to_owned()
            }
            None => format!("fakegen_runtime::{name}"),
        }
    }

    /// Adds the imports before anything else that is inserted at their offsets.
    pub fn add_imports<Label: Clone>(&self, patch: &mut Patch<Label>) {
        let file = &self.sources[self.file];
        for (&offset, names) in &self.imports {
            let list = Vec::from_iter(names.iter().copied()).join(", ");
            let tree = if names.len() == 1 { list } else { format!("{{{list}}}") };
            let import = format!("use fakegen_runtime::{tree};");
            // Whole lines may be removed there, so this starts a line of its own where it can.
            let indentation = &file.line_break_at(offset)[1..];
            match file.text[..offset]
                .strip_suffix(indentation)
                .filter(|above| above.is_empty() || above.ends_with('\n'))
            {
                Some(above) => patch.insert_first(above.len(), format!("{indentation}{import}\n")),
                None => patch.insert_first(offset, import + " "),
            }
        }
    }
}

/// Whether the tokens have this name as anything but a method, a field, a part of an attribute, or
/// a predicate that is about to be rewritten.
fn uses(tokens: &[Token], name: &str, counts_mockall: bool) -> bool {
    let mut is_in_import_from_mockall = false;
    tokens.iter().enumerate().any(|(at, token)| {
        let previous = at.checked_sub(1).map(|previous| &tokens[previous]);
        is_in_import_from_mockall = !counts_mockall && !token.is(';') && (is_in_import_from_mockall || (token.is_word("mockall") && previous.is_some_and(|it| it.is_word("use"))));
        match &token.kind {
            _ if is_in_import_from_mockall => false,
            // A function does not clash with a module of its name, such as that of `any::Any`.
            Kind::Word(word) if word == name && name.starts_with(char::is_lowercase) && is_module(&tokens[at + 1..]) => false,
            Kind::Word(word) => word == name && !previous.is_some_and(|previous| previous.is('.')),
            Kind::Group(..) if previous.is_some_and(|previous| previous.is('#') || previous.is('!') && token.brackets().is_some()) => false,
            Kind::Group(_, inner) if previous.is_some_and(|previous| previous.is_word("with")) && !counts_mockall => {
                inner.iter().any(|token| matches!(&token.kind, Kind::Group(_, value) if uses(value, name, false)))
            }
            Kind::Group(_, inner) => uses(inner, name, counts_mockall),
            _ => false,
        }
    })
}

/// Whether the name before these tokens is that of a module, and not of a function with a turbofish.
fn is_module(rest: &[Token]) -> bool {
    matches!(rest, [a, b, next, ..] if a.is(':') && b.is(':') && !next.is('<'))
}
