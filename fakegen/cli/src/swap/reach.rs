//! Warns of code that runs a real item while a test holds its double.

use std::collections::{BTreeMap, BTreeSet};

use fakegen::Error;
use fakegen::command::{self, Member, Report};

use super::session::root_of;
use super::uses::{Finder, Use, UseSite};
use crate::cargo::Build;
use crate::source::{Resolved, Sources};
use crate::terminal::short;

/// The most items or places that one message lists.
const LISTED: usize = 5;

/// Why a use of the real item is worth a message.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    /// The fakes are outside the crate, which can therefore import none.
    Outside,
    /// Other modules have the double, and this one calls the real function or constructor.
    Mixed,
    /// Other modules have the double, and this one only names the real type. The compiler reports
    /// any place where the two meet.
    MixedTypes,
    /// No module has the double.
    NeverImported,
}

pub fn warn(build: &Build, member: &Member, report: &Report) -> Result<(), Error> {
    let mut doubled = report.doubled.clone();
    doubled.retain(|item| item.paths.iter().all(|path| !member.everywhere().contains(&path[0])));
    if doubled.is_empty() {
        return Ok(());
    }
    let sources = Sources::read(&build.metadata()?);
    let Some(root) = root_of(&sources, member) else { return Ok(()) };
    if !member.is_inside() {
        let own = sources.crate_of(root).target.crate_name();
        let paths = doubled.iter_mut().flat_map(|item| &mut item.paths);
        paths.filter(|path| path[0] == own).for_each(|path| path[0] = "crate".into());
    }
    let finder = Finder::new(&sources, root, &doubled);
    let mut uses = finder.uses();
    uses.retain(|found| !sources.is_test_code(sources[found.module].file, found.offset));

    // One module may have `fs::read` doubled and another `fs::write` real, and that is as bad.
    let group = |found: &Use| {
        let path = &found.target.doubled.paths[0];
        path[..path.len() - usize::from(found.target.doubled.fake.is_none())].to_vec()
    };
    let swapped = BTreeSet::from_iter(
        uses.iter().filter(|found| found.is_swapped).map(|found| (group(found), found.module)),
    );
    let is_a_call = |found: &&Use| {
        found.target.doubled.fake.is_none()
            || matches!(found.site, UseSite::Path(path, at) if path.words.len() > at + 1)
    };
    let calling = uses.iter().filter(is_a_call).map(|found| (group(found), found.module));
    let calling = BTreeSet::from_iter(calling);
    let mut gaps = BTreeMap::<Gap, (BTreeSet<String>, BTreeMap<_, String>)>::new();
    // A module that has both has chosen to.
    for found in uses.iter().filter(|found| !swapped.contains(&(group(found), found.module))) {
        let gap = match swapped.iter().any(|(other, _)| *other == group(found)) {
            _ if !member.is_inside() => Gap::Outside,
            true if calling.contains(&(group(found), found.module)) => Gap::Mixed,
            true => Gap::MixedTypes,
            false => Gap::NeverImported,
        };
        let (items, places) = gaps.entry(gap).or_default();
        let file = &sources[sources[found.module].file];
        let module = sources.path_of(&Resolved::Module(found.module));
        items.insert(found.target.doubled.paths[0].join("::"));
        let place =
            format!("\n --> {}:{}, in `{module}`", short(&file.path), file.line_of(found.offset));
        places.entry(found.module).or_insert(place);
    }
    for (gap, (items, places)) in gaps {
        let mut names = Vec::from_iter(items.iter().take(LISTED).cloned()).join("`, `");
        let add = format!(
            "run `cargo fakegen add {}` to swap the imports, or import the double by hand if that leaves this line",
            names.replace("`, `", " ")
        );
        names = format!("`{names}`{}", if items.len() > LISTED { " and others" } else { "" });
        let places = String::from_iter(places.into_values().take(LISTED));
        match gap {
            Gap::Outside => build.terminal.warning(&command::error(
                format!("the crate cannot import doubles from {}, so it runs the real {names}{places}", short(member.out())),
                "keep the fakes under `src/`, and export them under a feature for the tests in `tests/`",
            )),
            Gap::Mixed => build.terminal.warning(&command::error(
                format!("some modules have the double of {names}, but this code has the real one{places}"),
                add,
            )),
            Gap::MixedTypes => build.terminal.note(&command::error(
                format!("some modules have the double of {names}, but this code takes the real type{places}"),
                add,
            )),
            Gap::NeverImported => build.terminal.note(&command::error(
                format!("no module imports the double of {names}, so tests run the real one{places}"),
                add,
            )),
        }
    }
    Ok(())
}
