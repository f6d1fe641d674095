//! Rewrites whole items: the declarations of mocks, `#[double]`, and the imports from mockall.

use super::error_factories::ErrorFactory;
use super::mock::{Mock, MockId};
use super::plan::Fake;
use super::rewrite::Rewriter;
use super::swaps::Swap;
use crate::source::{Import, Span, Token, imports_of, visit_lists, without_imports};

/// A `use` or an `extern crate` that names mockall.
struct MockallImport {
    /// With its attributes.
    span: Span,
    /// From `use` to the semicolon.
    item: Span,
    /// The brackets that it is in, unless it is at the top of the file.
    scope: Span,
}

fn is_from_mockall(import: &Import) -> bool {
    import.path.first().is_some_and(|first| first == "mockall" || first == "mockall_double")
}

impl Rewriter<'_> {
    pub fn rewrite_items(&mut self) {
        let (inventory, file) = (self.inventory, self.id);
        for id in inventory.ids().filter(|id| inventory[*id].file == file) {
            if let Some(fake) = self.plan.fake_of(id) {
                self.rewrite_declaration(id, fake);
            }
        }
        for swap in inventory.swaps.iter().filter(|swap| swap.file == file) {
            self.rewrite_swap(swap);
        }
        for (span, text) in self.plan.edits_in(self.id) {
            self.patch.replace(span, text);
        }
        // Where mockall stays, the compiler says later which of its imports are no longer used.
        if !self.keeps_mockall {
            self.remove_imports();
        }
    }

    /// The fake is given the mock's place and visibility, so that every path to the mock still leads to it.
    fn rewrite_declaration(&mut self, id: MockId, fake: &Fake) {
        let (mock, file) = (&self.inventory[id], self.file());
        let is_swapped_in = |swap: &Swap| {
            let is_direct =
                fake.is_double && self.inventory.sources[swap.file].package == file.package;
            !is_direct && swap.names.iter().any(|name| name.mock == mock.name)
        };
        let is_named = self.inventory.words.contains_key(mock.name.as_str())
            || fake.is_exported
            || self.inventory.swaps.iter().any(is_swapped_in);
        let lines = if is_named { self.lines_for(id, mock, fake) } else { Vec::new() };
        let line_break = file.line_break_at(mock.span.start);
        for attribute in &mock.attributes {
            self.patch.remove(attribute.clone());
        }
        match (mock.is_macro(), lines.is_empty()) {
            (true, true) => self.patch.remove(file.whole_lines(&mock.span)),
            (true, false) => self.patch.replace(mock.span.clone(), lines.join(&line_break)),
            (false, false) => self
                .patch
                .insert(mock.span.end, format!("\n{line_break}{}", lines.join(&line_break))),
            (false, true) => {}
        }
    }

    fn lines_for(&self, id: MockId, mock: &Mock, fake: &Fake) -> Vec<String> {
        let gate = match mock.own_cfgs().as_slice() {
            [] => None,
            [only] => Some(format!("#[cfg({only})]")),
            all => Some(format!("#[cfg(all({}))]", all.join(", "))),
        };
        let visibility = match mock.visibility.as_str() {
            "" => String::new(),
            "pub" if !fake.description.is_public => "pub(crate) ".into(),
            written => format!("{written} "),
        };
        let (name, path) = (self.inventory.new_name(id), &fake.path);
        let declaration = match &fake.arguments {
            None => format!(
                "{visibility}use {};",
                Import { path: path.split("::").map(str::to_owned).collect(), name: Some(name) }
                    .tree()
            ),
            Some(arguments) => {
                let parameters = Vec::from_iter(
                    mock.parameters.iter().map(|parameter| parameter.declaration.as_str()),
                )
                .join(", ");
                let parameters =
                    if parameters.is_empty() { parameters } else { format!("<{parameters}>") };
                format!(
                    "{visibility}type {name}{parameters} = {path}<{}>;",
                    self.renamed(&arguments.join(", "))
                )
            }
        };
        let registrations = fake
            .registered_types
            .iter()
            .map(|ty| format!("fakegen_runtime::register_type!({});", self.renamed(ty)));
        [declaration]
            .into_iter()
            .chain(registrations)
            .chain(fake.error_factories.iter().flat_map(ErrorFactory::items))
            .flat_map(|item| {
                gate.clone().into_iter().chain(Vec::from_iter(item.lines().map(str::to_owned)))
            })
            .collect()
    }

    /// Source that is copied from a declaration, with the new names of the mocks in it.
    fn renamed(&self, source: &str) -> String {
        let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let rename = |piece: &str| {
            let word = piece.trim_end_matches(|letter| !is_letter(letter));
            let mock = self.migrated(word).filter(|id| self.inventory[*id].name == word);
            mock.map_or(piece.to_owned(), |id| {
                piece.replacen(word, &self.inventory.new_name(id), 1)
            })
        };
        source.split_inclusive(|letter| !is_letter(letter)).map(rename).collect()
    }

    /// Writes `#[double]` out as the two imports that it stands for.
    fn rewrite_swap(&mut self, swap: &Swap) {
        let Some(double) = swap
            .double
            .as_ref()
            .filter(|_| swap.names.iter().any(|name| self.migrated(&name.mock).is_some()))
        else {
            return;
        };
        let in_tests = double
            .condition
            .as_ref()
            .filter(|condition| *condition != "test")
            .map_or("test".into(), |condition| format!("all(test, {condition})"));
        let line_break = self.file().line_break_at(double.item.start);
        self.patch.remove(double.attribute.clone());
        self.patch.insert(double.item.start, format!("#[cfg(not({in_tests}))]{line_break}"));
        for name in &swap.names {
            let mut import = name.import.clone();
            import.path.pop();
            match self
                .migrated(&name.mock)
                .zip(self.migrated(&name.mock).and_then(|id| self.plan.fake_of(id)))
            {
                Some((id, fake))
                    if fake.is_double && self.inventory.package_of(id) == self.file().package =>
                {
                    import.path = fake.path.split("::").map(str::to_owned).collect();
                }
                Some((id, _)) => import.path.push(self.inventory.new_name(id)),
                None => import.path.push(name.mock.clone()),
            }
            let tree = if double.is_alias { import.path.join("::") } else { import.tree() };
            self.patch.insert(
                double.item.end,
                format!(
                    "{line_break}#[cfg({in_tests})]{line_break}{}{tree}{}",
                    double.head, double.tail
                ),
            );
        }
    }

    fn remove_imports(&mut self) {
        for import in self.mockall_imports() {
            let item = syn::parse_str::<syn::ItemUse>(self.file().code(&import.item)).ok();
            match item.and_then(|item| without_imports(&item, &is_from_mockall)) {
                Some(rest) => self.patch.replace(import.item, format!("use {rest};")),
                None => self.patch.remove(self.file().whole_lines(&import.span)),
            }
        }
    }

    pub fn import_spans(&self) -> Vec<Span> {
        self.mockall_imports().into_iter().map(|import| import.span).collect()
    }

    /// Whether a block or a doctest around an offset imports mockall's `Sequence`.
    pub fn imports_sequence_locally(&self, offset: usize) -> bool {
        let module = self.inventory.sources.module_at(self.id, offset);
        self.mockall_imports().iter().any(|import| {
            let is_in_reach = import.scope.contains(&offset)
                && self.inventory.sources.module_at(self.id, import.item.start) == module;
            let imports = syn::parse_str(self.file().code(&import.item))
                .map(|item| imports_of(&item))
                .unwrap_or_default();
            is_in_reach && imports.iter().any(|import| import.tree() == "mockall::Sequence")
        })
    }

    fn mockall_imports(&self) -> Vec<MockallImport> {
        let (file, mut found) = (self.file(), Vec::new());
        for tokens in file.doctests.iter().chain([&file.tokens]) {
            visit_lists(tokens, &mut |list| {
                for at in (0..list.len())
                    .filter(|at| list[*at].is_word("use") || list[*at].is_word("extern"))
                {
                    let Some(length) = list[at..].iter().position(|token| token.is(';')) else {
                        continue;
                    };
                    let item = &list[at..=at + length];
                    let is_import = item[0].is_word("use") || item[1].is_word("crate");
                    if is_import
                        && (Token::mention(item, "mockall")
                            || Token::mention(item, "mockall_double"))
                    {
                        let start = list[..at]
                            .iter()
                            .rposition(|token| token.is(';') || token.braces().is_some())
                            .map_or(0, |end| end + 1);
                        // An inner attribute, or a module's doc comment, belongs to the module.
                        let start = (start..at)
                            .rfind(|it| list[*it].is('!'))
                            .map_or(start, |bang| bang + 2);
                        let span = list[start].span.start..item[length].span.end;
                        found.push(MockallImport {
                            item: item[0].span.start..span.end,
                            span,
                            scope: Token::span_of(list).unwrap_or_default(),
                        });
                    }
                }
            });
        }
        found
    }
}
