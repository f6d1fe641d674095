//! How the source spells an item's types, and the imports that give those words their meaning.

use std::collections::BTreeSet;

use rustdoc_types::Item;

use super::Reexport;
use super::outline::{Kind, Reach};
use crate::model::library::Library;

impl Library {
    /// The `use`s of a module, whatever their `cfg`.
    pub fn imports(&self, module: &Item, with_private: bool) -> Vec<Reexport> {
        let Some(file) = self.source(module) else { return Vec::new() };
        let of_each = self.module_items(module, &file).into_iter().map(|node| match &node.kind {
            Kind::Use { reach, reexports } if with_private || *reach != Reach::Module => {
                &reexports[..]
            }
            _ => &[],
        });
        of_each.flatten().cloned().collect()
    }

    /// The module in whose source an item, a member or a field stands.
    pub fn module_around(&self, item: &Item) -> Option<&Item> {
        let (file, mut path) = (self.source(item)?, self.own_id(self.module_of_file(item)?)?.path);
        for node in file.outline().around(item.span.as_ref()?.begin) {
            if let Kind::InlineModule = node.kind {
                path = format!("{path}::{}", node.name).into();
            }
        }
        self.at(&path)
    }

    /// The names and paths in an item's source, up to its body.
    pub fn paths_in_head(&self, item: &Item) -> BTreeSet<String> {
        let (Some(file), Some(span)) = (self.source(item), &item.span) else {
            return BTreeSet::new();
        };
        let lines = file.text.lines().take(span.end.0).skip(span.begin.0.saturating_sub(1));
        let code = lines.map(|line| line.split_once("//").map_or(line, |(code, _)| code));
        let letters = code.flat_map(|line| line.chars().chain(['\n']));
        let head = letters.skip(span.begin.1.saturating_sub(1)).take_while(|it| *it != '{');
        // No path has a backslash, so one can stand for `::` while the other colons split the text.
        let head = String::from_iter(head).replace("::", "\\");
        let paths = head.split(|it: char| !it.is_alphanumeric() && !"_#\\".contains(it));
        paths.filter(|it| !it.is_empty()).map(|it| it.replace('\\', "::")).collect()
    }
}
