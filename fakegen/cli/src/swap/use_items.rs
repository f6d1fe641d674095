//! Writes the `use` items that swap a double in, and keeps the comments and layout around them.

use syn::{Item, ItemUse, UseTree, Visibility};

use crate::source::{
    Import, ModuleId, Patch, Sources, Span, cfgs_of, imports_of, is_test_only, span_of,
};

/// An import, and the one that takes its place in a test build.
pub struct Swap {
    pub real: Import,
    pub double: Import,
}

/// Adds the import of a double above a module's other imports, with that of the `real` item if given.
pub fn add(
    patch: &mut Patch<()>,
    sources: &Sources,
    id: ModuleId,
    double: &Import,
    real: Option<&Import>,
) {
    let module = &sources[id];
    let first_import = module.items.iter().find(|item| matches!(item, Item::Use(_)));
    let Some(first) = first_import.or(module.items.first()) else { return };
    let (file, mut lines) = (&sources[module.file], Vec::new());
    let mut offset = span_of(first).start;
    if !is_test_only(&module.cfgs) {
        if let Some(real) = real {
            lines.extend(["#[cfg(not(test))]".to_owned(), format!("use {};", real.tree())]);
        }
        lines.push("#[cfg(test)]".into());
    }
    lines.push(format!("use {};", double.tree()));
    let line_break = file.line_break_at(offset);
    // A comment directly above an item is about that item, unless it opens the file.
    let mut above = file.text[..offset].trim_end_matches([' ', '\t']);
    while let Some((earlier, line)) =
        above.strip_suffix('\n').and_then(|text| text.rsplit_once('\n'))
    {
        let comment = line.trim_start();
        if !comment.starts_with("//") || comment.starts_with("//!") {
            break;
        }
        offset = earlier.len() + 1 + line.len() - comment.len();
        above = &file.text[..=earlier.len()];
    }
    let gap = if first_import.is_some() { "" } else { "\n" };
    patch.insert_first(offset, format!("{}{gap}{line_break}", lines.join(&line_break)));
}

/// Takes some imports out of a `use`, and gives each a pair: one for tests and one for other builds.
pub fn split(
    patch: &mut Patch<()>,
    sources: &Sources,
    module: ModuleId,
    item: &ItemUse,
    swaps: &[Swap],
) {
    let (file, span) = (&sources[sources[module].file], span_of(item));
    let (cfgs, line_break) = (cfgs_of(&item.attrs, file), file.line_break_at(span.start));
    let is_for_tests =
        is_test_only(&cfgs) || sources.is_test_code(sources[module].file, span.start);
    let visibility = match &item.vis {
        Visibility::Inherited => String::new(),
        written => format!("{} ", &file.text[span_of(written)]),
    };
    // The double of a function is only `pub(crate)`, and a test build needs no more.
    let of_double =
        if visibility == "pub " { "#[allow(unused_imports)] pub(crate) " } else { &visibility };
    let of_double = of_double.replace("] ", &format!("]{line_break}"));
    let line = |cfg: &str, visibility: &str, import: &Import| {
        let cfgs = cfgs.iter().map(String::as_str).chain((!is_for_tests).then_some(cfg));
        let attributes = String::from_iter(cfgs.map(|cfg| format!("#[cfg({cfg})]{line_break}")));
        format!("{attributes}{visibility}use {};", import.tree())
    };

    let imports = imports_of(item);
    let mut is_swapped = imports.iter().map(|import| swaps.iter().any(|swap| swap.real == *import));
    let (mut removals, mut lines) = (Vec::new(), Vec::new());
    let is_whole = collect_removals(&item.tree, &mut is_swapped, &mut removals);
    for Swap { real, double } in swaps {
        lines.extend((!is_whole && !is_for_tests).then(|| line("not(test)", &visibility, real)));
        lines.push(line("test", &of_double, double));
    }
    let removed = match is_whole {
        true => Vec::from_iter(is_for_tests.then(|| span_of(&item.tree))),
        false => removals.clone(),
    };
    let comments = removed.into_iter().flat_map(|span| comments_in(&file.text[span]));
    let lines = Vec::from_iter(comments.chain(lines)).join(&line_break);
    if is_whole && is_for_tests {
        return patch.replace(span, lines);
    } else if is_whole {
        let start =
            if visibility.is_empty() { span_of(&item.use_token) } else { span_of(&item.vis) };
        patch.insert(start.start, format!("#[cfg(not(test))]{line_break}"));
    } else {
        removals.iter().for_each(|removal| patch.remove(file.whole_lines(removal)));
    }
    // A comment at the end of the line stays with the import that it is about.
    let rest = file.text[span.end..].lines().next().unwrap_or_default();
    let end = span.end + if rest.trim_start().starts_with("//") { rest.len() } else { 0 };
    patch.insert(end, format!("{line_break}{lines}"));
}

/// The comments in a part of a `use`, which has no strings that could look like one.
fn comments_in(mut text: &str) -> Vec<String> {
    let mut found = Vec::new();
    while let Some(start) = text.find('/') {
        text = &text[start..];
        let end = match text.starts_with("/*") {
            true => text.find("*/").map(|end| end + 2),
            false => text.find(['\r', '\n']),
        };
        let (comment, rest) = text.split_at(end.unwrap_or(text.len()));
        found.push(comment.to_owned());
        text = rest;
    }
    found
}

/// Says whether all of a tree goes. If not, it adds the spans of the parts that do, with their commas.
/// `is_swapped` has an answer for each import, in the order in which they are written.
fn collect_removals(
    tree: &UseTree,
    is_swapped: &mut dyn Iterator<Item = bool>,
    removals: &mut Vec<Span>,
) -> bool {
    match tree {
        UseTree::Path(path) => collect_removals(&path.tree, is_swapped, removals),
        UseTree::Group(group) => {
            let mut gone = Vec::new();
            for pair in group.items.pairs() {
                if collect_removals(pair.value(), is_swapped, removals) {
                    let span = span_of(pair.value());
                    gone.push(
                        span.start..pair.punct().map_or(span.end, |comma| span_of(comma).end),
                    );
                }
            }
            let is_whole = gone.len() == group.items.len();
            removals.extend(gone.into_iter().filter(|_| !is_whole));
            is_whole
        }
        _ => is_swapped.next().unwrap_or(false),
    }
}
