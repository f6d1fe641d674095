//! Works out which mock each site is about: from the source where that is plain, and otherwise by
//! asking the compiler.

use std::collections::BTreeMap;

use fakegen::Error;

use super::inventory::Inventory;
use super::mock::MockId;
use super::sites::{Site, SiteId, SiteKind, turbofish_at};
use crate::source::{Patch, Token, visit_lists};
use crate::stage::Stage;

/// What a site is about.
#[derive(Clone)]
pub struct Receiver {
    /// There are several for a site in a macro that is used with several mocks.
    pub mocks: Vec<MockId>,
    /// The mocked method or function. A checkpoint of a whole mock has none.
    pub method: Option<String>,
    /// The receiver is a variable that its function made as a new mock, and this is where.
    pub made_at: Option<usize>,
}

/// A site that is missing from the result has nothing to do with mockall.
pub fn find_receivers(
    inventory: &Inventory,
    stage: &mut Stage,
) -> Result<BTreeMap<SiteId, Receiver>, Error> {
    let (mut known, mut doubtful) = (BTreeMap::new(), Vec::new());
    let (contexts, others): (Vec<_>, Vec<_>) =
        inventory.sites.iter().partition(|site| matches!(site.kind, SiteKind::Context(_)));
    for site in contexts.into_iter().chain(others) {
        if let Some(context) =
            context_of(site, inventory).and_then(|context| known.get(&context.id()))
        {
            known.insert(site.id(), Receiver::clone(context));
            continue;
        }
        let (method, has_receiver) = match &site.kind {
            SiteKind::Expectation(method) => (Some(method.clone()), true),
            SiteKind::Context(function) => (Some(function.clone()), false),
            SiteKind::Checkpoint => (None, true),
            SiteKind::ContextExpectation => continue,
        };
        let mut mocks = inventory.mocks_in_reach(site.file);
        let has_it = |id: &MockId| {
            method.as_ref().is_none_or(|name| inventory[*id].method(name, has_receiver).is_some())
        };
        mocks.retain(has_it);
        let (word, made_at) = match has_receiver {
            true => construction_of(site).unzip(),
            false => (
                site.receiver
                    .iter()
                    .map_while(|token| (!token.is('<')).then_some(token))
                    .filter_map(Token::word)
                    .last(),
                None,
            ),
        };
        let named = word.and_then(|word| inventory.mock_named(word, site.file));
        // One file may declare several mocks of a name, each with methods of its own.
        let named = named.map(|nearest| {
            let is_namesake = |id: &&MockId| {
                (&inventory[**id].name, inventory[**id].file)
                    == (&inventory[nearest].name, inventory[nearest].file)
            };
            let module = inventory.sources.module_at(site.file, site.name.span.start);
            let namesakes = mocks.iter().filter(is_namesake);
            namesakes.min_by_key(|id| inventory[**id].module != module).map_or(nearest, |id| *id)
        });
        let is_users_own = inventory.functions.contains(site.name.word().unwrap_or_default())
            && site.links.is_empty();
        match named {
            Some(mock) if has_it(&mock) => {
                _ = known.insert(site.id(), Receiver { mocks: vec![mock], method, made_at })
            }
            _ if mocks.is_empty() => {}
            None if mocks.len() == 1 && method.is_some() && !is_users_own => {
                _ = known.insert(site.id(), Receiver { mocks, method, made_at: None })
            }
            _ if has_receiver => doubtful.push((site, Receiver { mocks, method, made_at: None })),
            _ if !is_users_own => {
                _ = known.insert(site.id(), Receiver { mocks, method, made_at: None })
            }
            _ => {}
        }
    }
    let answers = ask_the_compiler(inventory, stage, &doubtful)?;
    for (site, mut receiver) in doubtful {
        match answers.get(&site.id()) {
            Some(types) => receiver.mocks.retain(|mock| types.contains(mock)),
            // The compiler does not see it with these features. Its builder shows whose it is.
            None if site.links.is_empty() => continue,
            None => {}
        }
        known.extend((!receiver.mocks.is_empty()).then_some((site.id(), receiver)));
    }
    Ok(known)
}

/// The latest `let context = MockStore::open_context()` before a site whose receiver is `context`.
pub fn context_of<'i>(site: &Site, inventory: &'i Inventory) -> Option<&'i Site<'i>> {
    if !matches!(site.kind, SiteKind::ContextExpectation | SiteKind::Checkpoint) {
        return None;
    }
    let body = |site: &Site| site.place.function.map(|function| function.body.span.clone());
    inventory.sites.iter().rfind(|other| {
        let is_its_variable = matches!(site.receiver, [name] if name.word() == other.variable() && name.word().is_some());
        matches!(other.kind, SiteKind::Context(_))
            && other.file == site.file
            && other.id() < site.id()
            && body(other) == body(site)
            && (is_its_variable || other.span() == Token::span_of(site.receiver).unwrap_or_default())
    })
}

/// If the receiver is a variable that was last bound as in `let mut store = MockStore::new();`, the
/// name of that type and the offset of the binding.
fn construction_of<'f>(site: &Site<'f>) -> Option<(&'f str, usize)> {
    let [variable] = site.receiver else { return None };
    let mut latest: Option<&'f [Token]> = None;
    visit_lists(site.place.function?.body.braces()?, &mut |list| {
        let is_around_the_site =
            Token::span_of(list).is_some_and(|span| span.contains(&variable.span.start));
        for (at, name) in list
            .iter()
            .enumerate()
            .skip(1)
            .filter(|(_, name)| is_around_the_site && name.word() == variable.word())
        {
            let is_binding = list[at - 1].is_word("let")
                || (list[at - 1].is_word("mut") && !(at > 1 && list[at - 2].is('&')));
            if is_binding
                && name.span.start < variable.span.start
                && latest.is_none_or(|known| known[0].span.start < name.span.start)
            {
                latest = Some(&list[at..]);
            }
        }
    });
    let [name, equals, value @ ..] = latest? else { return None };
    let value = &value[..value.iter().position(|token| token.is(';'))?];
    let [path @ .., _, _, constructor, call] = value else { return None };
    let type_at = path
        .iter()
        .position(|token| token.is('<'))
        .map_or(path.len(), |open| open.saturating_sub(2))
        .checked_sub(1)?;
    let is_plain_path = path[..type_at].iter().all(|token| token.is(':') || token.word().is_some())
        && turbofish_at(path, type_at + 1).1 == path.len();
    let is_new = (constructor.is_word("new") || constructor.is_word("default"))
        && call.parentheses()?.is_empty();
    Some((path[type_at].word()?, name.span.start))
        .filter(|_| equals.is('=') && is_plain_path && is_new)
}

/// Gives each doubtful site a method name that nothing has. The error for it names the receiver's type.
fn ask_the_compiler(
    inventory: &Inventory,
    stage: &mut Stage,
    doubtful: &[(&Site, Receiver)],
) -> Result<BTreeMap<SiteId, Vec<MockId>>, Error> {
    let mut answers = BTreeMap::<SiteId, Vec<MockId>>::new();
    // An error in a library hides the crates that depend on it, so their sites are asked again.
    loop {
        let open = Vec::from_iter(
            doubtful.iter().map(|(site, _)| *site).filter(|site| !answers.contains_key(&site.id())),
        );
        if open.is_empty() {
            return Ok(answers);
        }
        for (id, file) in inventory.sources.files() {
            let mut patch = Patch::<()>::new(&file.text);
            for (number, site) in open.iter().enumerate().filter(|(_, site)| site.file == id) {
                patch.replace(site.name.span.clone(), format!("which_mock_{number}"));
            }
            if !patch.is_empty() {
                stage.write(&file.path, &patch.apply().text)?;
            }
        }
        let (diagnostics, known) = (inventory.check(stage), answers.len());
        stage.reset()?;
        for diagnostic in diagnostics?.iter().filter(|diagnostic| diagnostic.is("E0599")) {
            let mut words =
                diagnostic.message.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
            let number =
                words.find_map(|word| word.strip_prefix("which_mock_")?.parse::<usize>().ok());
            let Some(site) = number.and_then(|number| open.get(number)) else { continue };
            answers
                .entry(site.id())
                .or_default()
                .extend(words.find_map(|word| inventory.mock_named(word, site.file)));
        }
        if answers.len() == known {
            return Ok(answers);
        }
    }
}
