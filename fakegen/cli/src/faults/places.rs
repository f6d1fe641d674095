//! Finds the place in the workspace's source of a panic or a call, and tells tests from production code.

use std::cmp::Reverse;

use super::functions::{functions_in, is_in_a_name};
use super::transcript::{Frame, Location, Panic};
use crate::cargo::Metadata;
use crate::source::{FileId, Module, Sources};

pub struct Places<'s> {
    pub sources: &'s Sources,
    pub metadata: &'s Metadata,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The file from the workspace's root, and the line. A build with no debug information has
    /// none for a call.
    pub line: Option<(String, usize)>,
    /// Such as `shop::till::Till::pay`.
    pub function: String,
    /// Such as `shop::till::pay`, if the module has only one function of that name.
    pub without_type: Option<String>,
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
        let (mut functions, mut path) = (Vec::new(), Vec::new());
        let module = sources.module_at(id, offset);
        if let Some(module) = module {
            functions = functions_in(&sources[module].items, file);
            path =
                [vec![sources.crate_of(module).target.crate_name()], sources[module].path.clone()]
                    .concat();
        }
        let found = functions.iter().find(|function| function.span.contains(&offset));
        // A helper that a feature shares with other crates' tests.
        let is_for_tests = |cfg: &String| cfg.contains("test") && !cfg.contains("not(");
        let is_helper = module.is_some_and(|module| sources[module].cfgs.iter().any(is_for_tests))
            || found.is_some_and(|function| file.text[function.span.clone()].contains("call_to("));
        let without_type = found
            .filter(|function| function.namesakes(&functions).next().is_none())
            .map(|function| format!("{}::{}", path.join("::"), function.name));
        path.extend(found.map(|function| function.path(&functions)));
        let shown = file.path.strip_prefix(&self.metadata.workspace_root).unwrap_or(&file.path);
        Place {
            line: Some((shown.display().to_string(), file.line_of(offset))),
            function: path.join("::"),
            without_type,
            is_in_a_test: is_helper || sources.is_test_code(id, offset),
        }
    }

    /// The place of the function with this symbol, such as `<shop::Till as shop::Pay>::pay::{{closure}}`.
    fn named(&self, symbol: &str) -> Option<Place> {
        let plain = without_generics(symbol);
        let plain = plain.split("::{").next()?;
        let name = plain.rsplit("::").next()?;
        let mut paths = plain
            .split(|letter| !is_in_a_name(letter) && letter != ':')
            .filter(|path| !path.is_empty());
        let first = paths.next()?;
        if first.split("::").any(|word| word.starts_with("fake_") || word == "fakes") {
            return None;
        }
        // The symbol of a trait's method starts with the type, but the impl may be beside the trait.
        let own = self.module_around(first);
        let others = paths.filter_map(|path| self.module_around(path));
        let modules = own
            .map(|module| (module, true))
            .into_iter()
            .chain(others.map(|module| (module, false)));
        let candidates = modules.flat_map(|(module, is_own)| {
            let functions = functions_in(&module.items, &self.sources[module.file]);
            functions.into_iter().filter(|function| function.name == name).filter_map(
                move |function| {
                    let (shared, missing) = function.likeness_to(symbol);
                    let rank = (Reverse(shared), missing);
                    (is_own || shared > 0).then_some((rank, module.file, function.start))
                },
            )
        });
        match candidates.min_by_key(|(rank, ..)| *rank) {
            Some((_, file, offset)) => Some(self.in_file(file, offset)),
            None => own.map(|module| Place {
                line: None,
                function: plain.to_owned(),
                without_type: None,
                is_in_a_test: crate::source::is_test_only(&module.cfgs),
            }),
        }
    }

    /// The innermost module of the workspace that a path such as `shop::till::Till` starts with.
    fn module_around(&self, path: &str) -> Option<&Module> {
        let words = Vec::from_iter(path.split("::"));
        let is_around = |(id, module): &(_, &Module)| {
            let root = self.sources.crate_of(*id).target.crate_name();
            words.len() > module.path.len()
                && words[0] == root
                && module.path.iter().zip(&words[1..]).all(|(own, word)| own == word)
        };
        let modules = self.sources.modules().filter(is_around).map(|(_, module)| module);
        modules.max_by_key(|module| module.path.len())
    }
}

/// `shop::Till::pay` for `shop::Till<T>::pay::<u8>`. The brackets of `<Till as Pay>` and of
/// `<impl Till>` stay.
fn without_generics(symbol: &str) -> String {
    let (mut plain, mut depth) = (String::new(), 0);
    for (at, letter) in symbol.char_indices() {
        match letter {
            '<' if depth > 0 || (at > 0 && !symbol[at..].starts_with("<impl ")) => {
                plain.truncate(plain.trim_end_matches(':').len());
                depth += 1;
            }
            '>' if depth > 0 && !symbol[..at].ends_with('-') => depth -= 1,
            _ if depth == 0 => plain.push(letter),
            _ => {}
        }
    }
    plain
}
