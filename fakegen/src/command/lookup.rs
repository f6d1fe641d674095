//! Tells `cargo fakegen add` which setting each path belongs in, and which structs come with it.

use std::collections::BTreeSet;
use std::slice;

use crate::Error;
use crate::model::{DefinitionKind, ItemId, Original, World};

/// What the command wants to know.
pub struct Query<'q> {
    /// The paths and patterns that the user gave.
    pub paths: &'q [String],
    /// The crate's own types and traits that their signatures name.
    pub named: &'q [String],
    /// The name of each function and method that the crate's source calls.
    pub called: &'q BTreeSet<String>,
}

/// The answer to a [`Query`].
pub struct Lookup {
    /// Those of [`Query::named`] that are not visible to the fakes.
    pub hidden: Vec<String>,
    /// The entries for the settings, or why a path cannot be added.
    pub entries: Result<Entries, Error>,
}

/// Entries of the settings that are lists of paths.
#[derive(Clone, Default)]
pub struct Entries {
    /// For `traits`.
    pub traits: Vec<String>,
    /// For `structs`.
    pub structs: Vec<String>,
    /// For `functions`.
    pub functions: Vec<String>,
    /// For `skip`.
    pub skip: Vec<String>,
}

pub(crate) fn look_up(world: &World, query: &Query) -> Lookup {
    let is_hidden = |path: &&String| {
        let as_trait = world.matching(path).ok().and_then(|mut ids| ids.pop());
        let id = as_trait.or_else(|| Some(world.parse_type(path).ok()?.path()?.id.clone()));
        id.is_some_and(|id| world.import(&id).is_err())
    };
    let hidden = query.named.iter().filter(is_hidden).cloned().collect();
    Lookup { hidden, entries: entries_for(world, query) }
}

fn entries_for(world: &World, query: &Query) -> Result<Entries, Error> {
    let (mut entries, mut open) = (Entries::default(), Vec::new());
    for path in query.paths {
        let alone = slice::from_ref(path);
        let (structs, functions) = (world.structs(alone), world.functions(alone));
        let traits = world.matching(path);
        let has_structs = structs.as_ref().is_ok_and(|found| !found.is_empty());
        let has_functions = functions.as_ref().is_ok_and(|found| !found.is_empty());
        let has_traits = traits.as_ref().is_ok_and(|found| !found.is_empty());
        if !(has_structs || has_functions || has_traits) {
            let name = path.rsplit("::").next().unwrap_or_default();
            let is_module = || world.matching(&format!("{path}::*")).is_ok();
            let error = match name {
                "*" => traits.err().or(structs.err()),
                _ if world.parse_type(path).is_ok() => structs.err(),
                _ if name.starts_with(char::is_uppercase) || is_module() => traits.err(),
                _ => functions.err(),
            };
            return Err(error.unwrap_or_else(|| {
                Error::new(format!("`{path}` has no trait, struct or function to fake"))
                    .help("a pattern takes the structs and functions directly in its module")
            }));
        }
        entries.traits.extend(has_traits.then(|| path.clone()));
        entries.structs.extend(has_structs.then(|| path.clone()));
        entries.functions.extend(has_functions.then(|| path.clone()));
        open.extend([structs, functions].into_iter().flatten().flatten());
    }
    let mut seen = BTreeSet::from_iter(open.iter().map(|original| original.id.clone()));
    while let Some(original) = open.pop() {
        let methods = original.blocks.iter().flat_map(|block| &block.methods);
        let called = methods.filter(|method| query.called.contains(&method.name));
        let results = called.flat_map(|method| method.output.walk());
        for id in results.filter_map(|ty| Some(ty.path()?.id.clone())) {
            if id.origin == original.id.origin && seen.insert(id.clone()) {
                if let Some((path, link)) = link_of_a_chain(world, &id, query) {
                    entries.structs.push(path);
                    open.push(link);
                }
            }
        }
    }
    Ok(entries)
}

/// The struct, if the crate calls its methods and a test could not simply build one. So a request
/// builder and a response are links of a chain, and an error or plain data is not.
fn link_of_a_chain(world: &World, id: &ItemId, query: &Query) -> Option<(String, Original)> {
    let path = world.import(id).ok()?.segments.join("::");
    let original = world.structs(slice::from_ref(&path)).ok()?.pop()?;
    let is_a_value = original
        .impls
        .iter()
        .any(|written| written.of.is("std::error::Error") || written.of.is("std::cmp::PartialEq"));
    let has_literal = world.definition(id).is_some_and(|definition| {
        matches!(&definition.kind, DefinitionKind::Struct(body) if body.obstacle.is_none() && !body.fields.is_empty())
    });
    let mut methods = original.blocks.iter().flat_map(|block| &block.methods);
    let is_used = methods.any(|method| query.called.contains(&method.name));
    (is_used && !is_a_value && !has_literal).then_some((path, original))
}
