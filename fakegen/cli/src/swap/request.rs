//! Turns the paths given to `add` into settings, and makes visible to the fakes what they must name.

use std::collections::BTreeSet;

use fakegen::Error;
use fakegen::command::{self, Entries, Query};
use syn::Item;

use super::mentions::called_names;
use super::session::{Patches, Session};
use crate::setup::SettingsEditor;
use crate::source::{Definition, ModuleId, Resolved, Sources, Widening, name_of};

/// Gives the entries that `paths` stand for, including those that the settings had already.
pub fn add_entries(session: &mut Session, paths: &[String]) -> Result<Entries, Error> {
    if paths.is_empty() {
        return Ok(Entries::default());
    }
    let (sources, root) = session.sources()?;
    let paths = paths.iter().map(|path| canonical(&sources, root, path));
    let mut paths = paths.collect::<Result<Vec<_>, _>>()?;
    let called = called_names(&sources, root);
    let mut hidden = Vec::new();
    // A struct that joins the chain may name further private types, so this goes on until none does.
    loop {
        let (sources, root) = session.sources()?;
        let named = widen(session, &sources, root, &paths, &hidden)?;
        let found =
            session.member.look_up(&Query { paths: &paths, named: &named, called: &called })?;
        let known = hidden.len() + paths.len();
        extend_with_new(&mut hidden, &found.hidden);
        found.entries.iter().for_each(|entries| extend_with_new(&mut paths, &entries.structs));
        if hidden.len() + paths.len() == known {
            let entries = found.entries?;
            return write_settings(session, &entries).map(|()| entries);
        }
    }
}

fn extend_with_new(list: &mut Vec<String>, more: &[String]) {
    for entry in more {
        if !list.contains(entry) {
            list.push(entry.clone());
        }
    }
}

fn words_of(path: &str) -> Vec<String> {
    path.trim_start_matches("::").split("::").map(|word| word.trim().to_owned()).collect()
}

/// An item of the crate gets the path of its definition, however the user has named it: through a
/// re-export, from the crate's own name, or by its name alone.
fn canonical(sources: &Sources, root: ModuleId, path: &str) -> Result<String, Error> {
    let (mut words, krate) = (words_of(path), sources.crate_of(root));
    let is_own_library = |other: &crate::source::Crate| {
        other.package == krate.package && other.root != root && other.target.is_library()
    };
    if words[0] == krate.target.crate_name() && !sources.crates.iter().any(is_own_library) {
        words[0] = "crate".into();
    }
    if let [name] = words.as_slice() {
        let modules = sources.modules().filter(|(_, module)| module.krate == sources[root].krate);
        let all = modules.map(|(module, _)| Definition { module, name: name.clone() });
        let defined = all.filter(|definition| sources.items_of(definition).next().is_some());
        let paths = Vec::from_iter(defined.map(|found| sources.path_of(&Resolved::Item(found))));
        return match paths.as_slice() {
            [only] => Ok(only.clone()),
            [] => Err(command::error(
                format!("the crate has no trait, struct or function `{path}`"),
                "write a whole path, such as `crate::db::Pool`, `std::fs::read` or `std::fs::*`",
            )),
            _ => Err(command::error(
                format!("`{path}` could mean any of {} items", paths.len()),
                format!("write its path: `{}`", paths.join("` or `")),
            )),
        };
    }
    let meanings = sources.resolve(root, &[], &words);
    let own = meanings.iter().find(|meaning| matches!(meaning, Resolved::Item(_)));
    Ok(own.map_or(words.join("::"), |item| sources.path_of(item)))
}

/// The crate's own items that a path or a pattern picks.
fn definitions(sources: &Sources, root: ModuleId, path: &str) -> Vec<Definition> {
    let words = words_of(path.trim_end_matches("::*"));
    match sources.resolve(root, &[], &words).into_iter().next() {
        Some(Resolved::Item(definition)) => vec![definition],
        Some(Resolved::Module(module)) if path.ends_with("::*") => {
            // A pattern is no reason to expose a module's private helpers.
            let shared = sources[module].items.iter().filter(|item| match item {
                Item::Struct(syn::ItemStruct { vis, .. })
                | Item::Fn(syn::ItemFn { vis, .. })
                | Item::Trait(syn::ItemTrait { vis, .. }) => {
                    !matches!(vis, syn::Visibility::Inherited)
                }
                _ => false,
            });
            let names = shared.filter_map(name_of).map(ToString::to_string);
            names.map(|name| Definition { module, name }).collect()
        }
        _ => Vec::new(),
    }
}

/// Widens the items at `paths` and the `hidden` ones. Gives the types that the former name.
fn widen(
    session: &mut Session,
    sources: &Sources,
    root: ModuleId,
    paths: &[String],
    hidden: &[String],
) -> Result<Vec<String>, Error> {
    let (mut widening, mut named) = (Widening::default(), BTreeSet::new());
    for definition in paths.iter().flat_map(|path| definitions(sources, root, path)) {
        widening.add_item(sources, &definition);
        named.extend(Widening::named_by(sources, &definition));
    }
    for definition in hidden.iter().flat_map(|path| definitions(sources, root, path)) {
        widening.add_item(sources, &definition);
    }
    // Fakes outside the crate would need `pub`, which is not for this command to decide.
    if session.member.is_inside() {
        let mut patches = Patches::new(sources);
        for (id, span, text) in widening.edits() {
            let file = &sources[id];
            let item = file.text[span.end..].split(['{', '(', ';', '<', '\n', ':']).next();
            let (item, line) = (item.unwrap_or_default().trim(), file.line_of(span.start));
            let place = session.name_of(&file.path);
            session.record("Widening", &format!("`{item}` to `pub(crate)` in {place}:{line}"));
            patches.of(id).replace(span, text);
        }
        session.apply(&patches)?;
    }
    Ok(named.into_iter().map(|definition| sources.path_of(&Resolved::Item(definition))).collect())
}

/// Whether an entry of `structs` or `functions` picks the item at `path`.
pub fn covers(entry: &str, path: &str) -> bool {
    entry == path
        || entry
            .strip_suffix("::*")
            .is_some_and(|module| path.rsplit_once("::").is_some_and(|(own, _)| own == module))
}

fn write_settings(session: &mut Session, wanted: &Entries) -> Result<(), Error> {
    let known = session.member.entries();
    let lists = [
        ("traits", &wanted.traits, known.traits),
        ("structs", &wanted.structs, known.structs),
        ("functions", &wanted.functions, known.functions),
    ];
    for (key, wanted, mut list) in lists {
        for entry in wanted {
            let is_covered = list.iter().any(|known| match known.strip_suffix('*') {
                Some(prefix) if key == "traits" => entry.starts_with(prefix),
                _ => covers(known, entry),
            });
            if known.skip.contains(entry) {
                let message = format!("`{entry}` is in the setting `skip`");
                session
                    .warnings
                    .push(command::error(message, "take it out to have it faked").to_string());
            } else if !is_covered {
                // A list in the package replaces the workspace's, so it repeats what that has.
                list.push(entry.clone());
                session.edit_manifest(&format!("`{entry}` in `{key}`"), |text| {
                    let mut editor = SettingsEditor::new(text)?;
                    editor.extend_list(&[], key, &list)?;
                    Ok(editor.finish())
                })?;
            }
        }
    }
    Ok(())
}
