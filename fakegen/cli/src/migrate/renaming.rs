//! Rewrites the names of mocks wherever they appear, their constructors, and `Sequence`.

use super::mock::MockId;
use super::rewrite::Rewriter;
use super::sites::{Link, Place, turbofish_at};
use crate::source::{Kind, Resolved, Span, Token, visit_lists};

/// Words of mockall's messages that a `should_panic` may expect, each with fakegen's for the same failure.
const MESSAGES: [(&str, &str); 6] = [
    ("No matching expectation found", "no rule answers"),
    ("fewer than expected", "was not met"),
    ("more than the expected", "was not expected"),
    ("should not have been called", "was not expected"),
    ("but it returns by move", "was not expected"),
    ("sequence violation", "out of order"),
];

impl Rewriter<'_> {
    pub fn rewrite_names(&mut self) {
        let file = self.file();
        let mut strings = Vec::new();
        for (is_doctest, tokens) in
            file.doctests.iter().map(|tokens| (true, tokens)).chain([(false, &file.tokens)])
        {
            visit_lists(tokens, &mut |list| {
                for (at, token) in list.iter().enumerate() {
                    match &token.kind {
                        // A doc comment is a literal too.
                        Kind::Literal if !file.text[token.span.clone()].starts_with('/') => {
                            strings.push(token.span.clone())
                        }
                        Kind::Word(word) if word == "Sequence" => {
                            self.rewrite_sequence(list, at, is_doctest)
                        }
                        Kind::Word(word) if word == "should_panic" => {
                            self.rewrite_expected_message(&list[at + 1..])
                        }
                        Kind::Word(word) => self.rewrite_path(word, list, at),
                        _ => {}
                    }
                }
            });
        }
        let mut mocks = self.inventory.mocks_in_reach(self.id);
        mocks.retain(|id| self.migrated(&self.inventory[*id].name) == Some(*id));
        for id in mocks {
            let (old, new) = (&self.inventory[id].name, self.inventory.new_name(id));
            let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
            for (start, _) in file.text.match_indices(old.as_str()).filter(|_| *old != new) {
                let span = start..start + old.len();
                let is_whole_word = !file.text[..start].ends_with(is_letter)
                    && !file.text[span.end..].starts_with(is_letter);
                if is_whole_word && !strings.iter().any(|string: &Span| string.contains(&start)) {
                    self.patch.replace(span, new.clone());
                }
            }
        }
    }

    /// The mock that a word means here, if that mock is being migrated.
    pub fn migrated(&self, word: &str) -> Option<MockId> {
        self.inventory.mock_named(word, self.id).filter(|id| self.plan.fake_of(*id).is_some())
    }

    /// Rewrites `MockStore::new`, and the type of a context, which is `__mock_MockStore::__open::Context`.
    fn rewrite_path(&mut self, word: &str, list: &[Token], at: usize) {
        if let Some(module) = word.strip_prefix("__mock_") {
            let mock = module
                .match_indices('_')
                .map(|(end, _)| &module[..end])
                .chain([module])
                .find_map(|name| self.migrated(name));
            if let (Some(mock), Some(last)) =
                (mock, list.get(at + 6).filter(|last| last.is_word("Context")))
            {
                let start = list[crate::source::path_start(list, at + 1)].span.start;
                let fake = format!(
                    "{}{}",
                    &self.file().text[start..list[at].span.start],
                    self.inventory.new_name(mock)
                );
                self.patch
                    .replace(start..last.span.end, format!("fakegen_runtime::Statics<{fake}>"));
            }
            return;
        }
        let Some([a, b, function]) =
            list.get(turbofish_at(list, at + 1).1..).and_then(|rest| rest.get(..3))
        else {
            return;
        };
        if !(a.is(':') && b.is(':') && (function.is_word("new") || function.is_word("default"))) {
            return;
        }
        let Some(id) = self.migrated(word) else { return };
        let (mock, is_generic) =
            (&self.inventory[id], self.plan.fake_of(id).is_some_and(|fake| fake.is_generic));
        // Under a name that `#[double]` gives, the same line may be production code.
        let is_in_a_test = self.inventory.sources.is_test_code(self.id, function.span.start);
        // The name may mean another type here, and the setting makes `new` strict as well.
        let is_unsure = self.inventory.has_namesake(id)
            && self.inventory.sites.iter().all(|site| site.file != self.id);
        if (mock.name == word || is_in_a_test)
            && !is_unsure
            && !(function.is_word("new") && mock.has_own_new())
        {
            // Only a fake with the default type arguments has `strict`. The setting makes `default` strict.
            self.patch
                .replace(function.span.clone(), if is_generic { "default" } else { "strict" });
            self.add_base_rules(id, list, at);
        }
    }

    /// Puts `MockStore::new()`, whose name is at `at`, in a block that adds the fake's base rules.
    fn add_base_rules(&mut self, id: MockId, list: &[Token], at: usize) {
        let rules = self.plan.fake_of(id).map_or(&[][..], |fake| &fake.base_rules);
        let Some(call) = list.get(at + 4).filter(|_| !rules.is_empty()) else { return };
        let start = list[crate::source::path_start(list, at + 1)].span.start;
        self.names.move_to(start, Place::default());
        let (call_to, any) = (self.names.path("call_to"), self.names.path("any") + "()");
        let statements = String::from_iter(rules.iter().map(|rule| {
            let arguments = vec![any.as_str(); rule.parameters].join(", ");
            format!("{call_to}(&fake).{}({arguments}).calls_base_method(); ", rule.alias)
        }));
        self.patch.insert(start, "{ let fake = ");
        self.patch.insert(call.span.end, format!("; {statements}fake }}"));
    }

    fn rewrite_sequence(&mut self, list: &[Token], at: usize, is_doctest: bool) {
        let (sources, offset) = (self.inventory.sources, list[at].span.start);
        let start = crate::source::path_start(list, at + 1);
        let path =
            Vec::from_iter(list[start..=at].iter().filter_map(Token::word).map(str::to_owned));
        let is_from_mockall = |meaning: &Resolved| matches!(meaning, Resolved::External(path) if path == &["mockall", "Sequence"]);
        let module = sources.module_at(self.id, offset).filter(|_| !is_doctest);
        let meanings = module.map(|module| sources.resolve(module, &[], &path)).unwrap_or_default();
        let is_own =
            meanings.first().is_some_and(|meaning| !matches!(meaning, Resolved::External(_)));
        let is_meant = path[0] == "mockall" || (!is_own && meanings.iter().any(is_from_mockall))
            // A function or a doctest may import it for itself.
            || (path.len() == 1 && self.imports_sequence_locally(offset));
        let is_in_import = self.import_spans().iter().any(|span| span.contains(&offset));
        let sites = || self.inventory.sites.iter().filter(|site| site.file == self.id);
        let function = sites()
            .filter_map(|site| site.place.function)
            .find(|function| function.body.span.contains(&offset));
        // Of several sequences in a function, each serves the expectations that name it.
        let variable = match &list[..start] {
            [.., keyword, name, equals] if keyword.is_word("mut") && equals.is('=') => name.word(),
            _ => None,
        };
        let is_in_it =
            |link: &Link| variable.is_none_or(|name| Token::mention(link.tokens(), name));
        let mut ordered = sites().filter(|site| {
            site.links.iter().any(|link| link.name() == "in_sequence" && is_in_it(link))
                && function.is_none_or(|it| it.body.span.contains(&site.id().1))
        });
        let is_still_used = ordered.any(|site| {
            self.receivers
                .get(&site.id())
                .is_some_and(|receiver| self.plan.fake_of(receiver.mocks[0]).is_none())
        });
        if is_meant && !is_in_import && !is_still_used {
            self.names.move_to(
                offset,
                Place { function, may_repeat: false, needs_full_paths: is_doctest },
            );
            let name = self.names.path("CallOrder");
            self.patch.replace(list[start].span.start..list[at].span.end, name);
        }
    }

    /// Whether the mocks of the test that follows an offset are all migrated. If the test itself shows
    /// no mock, those of its file decide.
    fn uses_only_fakes(&self, offset: usize) -> bool {
        let (file, mut body) = (self.file(), None::<&Token>);
        visit_lists(&file.tokens, &mut |list| {
            let next =
                list.iter().find(|token| token.span.start > offset && token.braces().is_some());
            body = body.into_iter().chain(next).min_by_key(|token| token.span.start);
        });
        let mocks_in = |tokens: &[Token]| {
            let span = Token::span_of(tokens).unwrap_or_default();
            let inside = self.receivers.range((self.id, span.start)..(self.id, span.end));
            let mut mocks = Vec::from_iter(inside.flat_map(|(_, receiver)| receiver.mocks.clone()));
            visit_lists(tokens, &mut |list| {
                let words = list.iter().filter_map(Token::word);
                mocks.extend(words.filter_map(|word| self.inventory.mock_named(word, self.id)));
            });
            Some(mocks).filter(|mocks| !mocks.is_empty())
        };
        let mocks =
            body.and_then(Token::braces).and_then(mocks_in).or_else(|| mocks_in(&file.tokens));
        mocks.map_or(!self.keeps_mockall, |mocks| {
            mocks.iter().all(|id| self.plan.fake_of(*id).is_some())
        })
    }

    fn rewrite_expected_message(&mut self, rest: &[Token]) {
        let arguments = rest.first().and_then(Token::parentheses).unwrap_or(rest);
        let Some(expected) = arguments.last().filter(|last| matches!(last.kind, Kind::Literal))
        else {
            return;
        };
        let message = &self.file().text[expected.span.clone()];
        let named = message
            .split(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .find_map(|word| self.inventory.mock_named(word, self.id));
        let is_migrated = named.map_or_else(
            || self.uses_only_fakes(expected.span.end),
            |mock| self.plan.fake_of(mock).is_some(),
        );
        if let Some((_, new)) =
            MESSAGES.iter().find(|(old, _)| is_migrated && message.contains(old))
        {
            self.patch.replace(expected.span.clone(), format!("{new:?}"));
        }
    }
}
