//! Keeps checked-in fakes out of sight, where no `cfg(test)` does. Otherwise stale ones would block
//! their own regeneration, and fresh ones would be read as part of the crate.

use std::collections::BTreeSet;
use std::path::Path;
use std::{fs, io};

use rustdoc_types::{Crate, Id, ItemEnum};

use crate::{Error, disk};

/// Fills `mirror` with links to all that is in `root`, but with a bare module for `fakes`. The
/// user's files are not touched, so a run that is killed loses nothing.
pub(super) fn mirror(root: &Path, fakes: &Path, mirror: &Path) -> Result<(), Error> {
    let (mut real, mut copy) = (root.to_owned(), mirror.to_owned());
    for step in fakes.strip_prefix(root).unwrap_or(Path::new("")) {
        for entry in fs::read_dir(&real).into_iter().flatten().flatten() {
            // `target` holds the mirror itself.
            if entry.file_name() != step && !mirror.starts_with(entry.path()) {
                let link = copy.join(entry.file_name());
                stand_in(&entry.path(), &link).map_err(|it| Error::io("create", &link, &it))?;
            }
        }
        real.push(step);
        copy.push(step);
        disk::create_folder(&copy)?;
    }
    disk::write_if_different(&copy.join("mod.rs"), &placeholders(fakes)).map(drop)
}

/// A type for each fake that the crate's own code seems to name, so that `pub use fakes::FakeShop`
/// still resolves.
fn placeholders(fakes: &Path) -> String {
    let mut names = BTreeSet::new();
    for file in disk::sources_under(fakes.parent().unwrap_or(fakes)) {
        let text = fs::read_to_string(&file).ok().filter(|_| !file.starts_with(fakes));
        let words = text
            .iter()
            .flat_map(|it| it.split(|it: char| !it.is_ascii_alphanumeric() && it != '_'));
        names.extend(words.filter(|word| word.starts_with("Fake")).map(str::to_owned));
    }
    names.iter().map(|name| format!("pub struct {name};\n")).collect()
}

#[cfg(unix)]
fn stand_in(original: &Path, link: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(original, link)
}

/// Symbolic links need a privilege here.
#[cfg(not(unix))]
fn stand_in(original: &Path, link: &Path) -> io::Result<()> {
    if !original.is_dir() {
        return fs::hard_link(original, link).or_else(|_| fs::copy(original, link).map(drop));
    }
    if original.ends_with(".git") || original.join("CACHEDIR.TAG").exists() {
        return Ok(());
    }
    fs::create_dir(link)?;
    fs::read_dir(original)?.try_for_each(|entry| {
        let entry = entry?;
        stand_in(&entry.path(), &link.join(entry.file_name()))
    })
}

/// Removes the items that are defined under `fakes`.
pub(super) fn forget(json: &mut Crate, span_root: &Path, fakes: &Path) {
    let relative = fakes.strip_prefix(span_root).unwrap_or(fakes);
    let is_fake = |file: &Path| file.starts_with(relative) || file.starts_with(fakes);
    let items = json.index.values();
    let gone: BTreeSet<Id> = items
        .filter(|item| item.span.as_ref().is_some_and(|span| is_fake(&span.filename)))
        .map(|item| item.id)
        .collect();
    if gone.is_empty() {
        return;
    }
    json.index.retain(|id, _| !gone.contains(id));
    for item in json.index.values_mut() {
        let members = match &mut item.inner {
            ItemEnum::Module(module) => &mut module.items,
            ItemEnum::Trait(definition) => &mut definition.implementations,
            ItemEnum::Struct(definition) => &mut definition.impls,
            ItemEnum::Enum(definition) => &mut definition.impls,
            ItemEnum::Union(definition) => &mut definition.impls,
            _ => continue,
        };
        members.retain(|id| !gone.contains(id));
    }
}
