//! Finds the place in the workspace's source of a panic or a call, and tells tests from production code.

use syn::visit::{self, Visit};

use super::transcript::{Frame, Location, Panic};
use crate::cargo::Metadata;
use crate::source::{FileId, Sources, span_of};

pub struct Places<'s> {
    pub sources: &'s Sources,
    pub metadata: &'s Metadata,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The file from the workspace's root, and the line. A build with no debug information has
    /// none for a call.
    pub line: Option<(String, usize)>,
    /// Such as `shop::till::pay`. The name of a method's type is left out.
    pub function: String,
    pub is_in_a_test: bool,
}

impl Places<'_> {
    /// `None` if no code of the workspace is to be seen in it.
    pub fn of_panic(&self, panic: &Panic) -> Option<Place> {
        self.at(&panic.location).or_else(|| self.of_frames(&panic.frames))
    }

    /// The innermost frame that is in the workspace's source, and not in its fakes.
    pub fn of_frames(&self, frames: &[Frame]) -> Option<Place> {
        frames.iter().find_map(|frame| {
            frame
                .location
                .as_ref()
                .map_or_else(|| self.named(&frame.function), |location| self.at(location))
        })
    }

    fn at(&self, location: &Location) -> Option<Place> {
        let file = self.sources.file_at(&self.metadata.workspace_root.join(&location.file))?;
        let text = &self.sources[file].text;
        let start: usize =
            text.split_inclusive('\n').take(location.line.saturating_sub(1)).map(str::len).sum();
        let column = text[start..]
            .char_indices()
            .nth(location.column.saturating_sub(1))
            .map_or(0, |(at, _)| at);
        Some(self.in_file(file, start + column))
    }

    fn in_file(&self, id: FileId, offset: usize) -> Place {
        let (sources, file) = (self.sources, &self.sources[id]);
        let (mut finder, mut path) = (FunctionAt { offset, found: None }, Vec::new());
        let module = sources.module_at(id, offset);
        if let Some(module) = module {
            sources[module].items.iter().for_each(|item| finder.visit_item(item));
            path =
                [vec![sources.crate_of(module).target.crate_name()], sources[module].path.clone()]
                    .concat();
        }
        // A helper that a feature shares with other crates' tests.
        let is_for_tests = |cfg: &String| cfg.contains("test") && !cfg.contains("not(");
        let is_helper = module.is_some_and(|module| sources[module].cfgs.iter().any(is_for_tests))
            || finder
                .found
                .as_ref()
                .is_some_and(|(_, body)| file.text[body.clone()].contains("call_to("));
        path.extend(finder.found.map(|(name, _)| name));
        let shown = file.path.strip_prefix(&self.metadata.workspace_root).unwrap_or(&file.path);
        Place {
            line: Some((shown.display().to_string(), file.line_of(offset))),
            function: path.join("::"),
            is_in_a_test: is_helper || sources.is_test_code(id, offset),
        }
    }

    /// The place of the function with this symbol, such as `<shop::Till as shop::Pay>::pay::{{closure}}`.
    fn named(&self, symbol: &str) -> Option<Place> {
        let is_letter = |letter: char| letter.is_alphanumeric() || letter == '_';
        let symbol = symbol.split("::{").next()?.split("::<").next()?;
        let name = symbol.rsplit("::").next()?;
        let words = Vec::from_iter(
            symbol
                .trim_start_matches('<')
                .split(|letter| !is_letter(letter) && letter != ':')
                .next()?
                .split("::"),
        );
        let is_a_fake = words.iter().any(|word| word.starts_with("fake_") || *word == "fakes");
        let is_around = |(id, module): &(_, &crate::source::Module)| {
            let root = self.sources.crate_of(*id).target.crate_name();
            words.len() > module.path.len()
                && words[0] == root
                && module.path.iter().zip(&words[1..]).all(|(own, word)| own == word)
        };
        let (_, module) = self
            .sources
            .modules()
            .filter(is_around)
            .max_by_key(|(_, module)| module.path.len())
            .filter(|_| !is_a_fake)?;
        let declared = self.sources[module.file].text[module.span.clone()]
            .match_indices(&format!("fn {name}"))
            .map(|(at, _)| module.span.start + at)
            .collect::<Vec<_>>();
        let own = declared
            .into_iter()
            .map(|offset| self.in_file(module.file, offset))
            .find(|place| place.function.ends_with(&format!("::{name}")));
        let fallback = || Place {
            line: None,
            function: symbol.to_owned(),
            is_in_a_test: crate::source::is_test_only(&module.cfgs),
        };
        Some(own.unwrap_or_else(fallback))
    }
}

/// Finds the outermost function around an offset: its name and its span.
struct FunctionAt {
    offset: usize,
    found: Option<(String, crate::source::Span)>,
}

impl FunctionAt {
    fn check(&mut self, signature: &syn::Signature, span: crate::source::Span) {
        if span.contains(&self.offset) {
            self.found = Some((signature.ident.to_string(), span));
        }
    }
}

impl Visit<'_> for FunctionAt {
    fn visit_item(&mut self, item: &syn::Item) {
        if span_of(item).contains(&self.offset) {
            visit::visit_item(self, item);
        }
    }

    fn visit_item_fn(&mut self, function: &syn::ItemFn) {
        self.check(&function.sig, span_of(function));
    }

    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.check(&function.sig, span_of(function));
    }

    fn visit_trait_item_fn(&mut self, function: &syn::TraitItemFn) {
        self.check(&function.sig, span_of(function));
    }
}
