//! Adds a dependency or a feature to a manifest, and keeps its comments and its layout.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path};

use fakegen::Error;
use fakegen::command::{self, Member, Missing};
use toml_edit::{DocumentMut, InlineTable, Item, Value};

use super::runtime::generator_beside;
use super::{GENERATOR, RUNTIME, Runtime};

/// How a lock file names the default registry.
const CRATES_IO: &str = "registry+https://github.com/rust-lang/crates.io-index";

/// What follows `fakegen-runtime =`.
pub fn runtime_entry(member: &Member, runtime: &Runtime) -> Value {
    match runtime {
        _ if is_shared(member, RUNTIME) => InlineTable::from_iter([("workspace", true)]).into(),
        Runtime::Path(folder) => path_entry(folder),
        Runtime::Relative(folder) => relative_entry(member, folder),
        Runtime::Git { url, commit } => {
            InlineTable::from_iter([("git", url), ("rev", commit)]).into()
        }
        Runtime::Registry | Runtime::Lost => env!("CARGO_PKG_VERSION").into(),
    }
}

/// What follows `fakegen =`: the generator from the same place as the runtime, as an optional entry.
pub fn generator_entry(member: &Member, runtime: &Runtime) -> Result<Value, Error> {
    let mut entry = match runtime {
        _ if is_shared(member, GENERATOR) => InlineTable::from_iter([("workspace", true)]).into(),
        Runtime::Path(folder) => path_entry(&generator_beside(folder)?),
        Runtime::Relative(folder) => relative_entry(member, &generator_beside(folder)?),
        Runtime::Git { url, commit } => {
            InlineTable::from_iter([("git", url), ("rev", commit)]).into()
        }
        Runtime::Registry | Runtime::Lost => InlineTable::new().into(),
    };
    if let Some(table) = entry.as_inline_table_mut() {
        // `cargo package` refuses a build-dependency with no version.
        if !table.contains_key("workspace") {
            table.insert("version", env!("CARGO_PKG_VERSION").into());
        }
        table.insert("optional", true.into());
    }
    Ok(entry)
}

/// Whether the workspace has Cargo's first resolver, under which a feature that a dev-dependency
/// turns on is on in every build.
pub fn has_first_resolver(member: &Member) -> bool {
    let Some(root) = workspace_manifest(member) else { return false };
    let at = |keys: &[&str]| keys.iter().try_fold(root.as_item(), |item, key| item.get(key));
    if let Some(stated) = at(&["workspace", "resolver"]).or(at(&["package", "resolver"])) {
        return stated.as_str() == Some("1");
    }
    let inherited = || at(&["workspace", "package", "edition"])?.as_str();
    let edition =
        at(&["package", "edition"]).and_then(|edition| edition.as_str().or_else(inherited));
    edition.is_none_or(|edition| edition < "2021")
}

/// An entry that Cargo resolves to the very package in the lock file, with no feature turned on.
pub fn locked_entry(member: &Member, package: &Missing) -> Value {
    let Some(source) = &package.source else { return relative_entry(member, &package.root) };
    let mut entry = InlineTable::new();
    if let Some(address) = source.strip_prefix("git+").and_then(|it| it.split('#').next()) {
        let (url, reference) = address.split_once('?').unwrap_or((address, ""));
        entry.insert("git", url.into());
        if let Some((kind, name)) = reference.split_once('=') {
            entry.insert(kind, name.replace("%2F", "/").into());
        }
    } else {
        entry.insert("version", package.version.split('+').next().unwrap_or_default().into());
        if source != CRATES_IO {
            entry.insert("registry-index", source.trim_start_matches("registry+").into());
        }
    }
    entry.insert("default-features", false.into());
    entry.into()
}

fn workspace_manifest(member: &Member) -> Option<DocumentMut> {
    fs::read_to_string(member.workspace_root().join("Cargo.toml")).ok()?.parse().ok()
}

fn is_shared(member: &Member, name: &str) -> bool {
    workspace_manifest(member).is_some_and(|root| {
        root.get("workspace").and_then(|it| it.get("dependencies")?.get(name)).is_some()
    })
}

fn relative_entry(member: &Member, folder: &Path) -> Value {
    path_entry(&command::relative(member.manifest().parent().unwrap_or(folder), folder))
}

fn path_entry(folder: &Path) -> Value {
    let path = folder.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    InlineTable::from_iter([("path", path)]).into()
}

/// A table of a package's manifest.
#[derive(Clone, Copy)]
pub enum Table {
    BuildDependencies,
    Dependencies,
    DevDependencies,
    Features,
}

/// The text of `manifest` with `name = entry` in `table`.
pub fn with_entry(manifest: &str, table: Table, name: &str, entry: Value) -> Result<String, Error> {
    let key = match table {
        Table::BuildDependencies => "build-dependencies",
        Table::Dependencies => "dependencies",
        Table::DevDependencies => "dev-dependencies",
        Table::Features => "features",
    };
    let failed = |cause: String| {
        let help = format!("add `{name} = {entry}` under `[{key}]` yourself");
        command::error(format!("could not edit the manifest: {cause}"), help)
    };
    let mut document =
        manifest.parse::<DocumentMut>().map_err(|error| failed(error.to_string()))?;
    // Cargo reads the old spelling only while the new one is absent.
    let old_spelling = key.replace('-', "_");
    let key = if document.contains_key(&old_spelling) { &old_spelling } else { key };
    if !document.contains_key(key) {
        // As text, so that a comment at the end of the file stays with the table above it.
        return Ok(format!("{}\n\n[{key}]\n{name} = {entry}\n", manifest.trim_end_matches('\n')));
    }
    let table = document[key].as_table_like_mut();
    let table = table.ok_or_else(|| failed(format!("`{key}` is not a table")))?;
    table.insert(name, Item::Value(entry.clone()));
    Ok(document.to_string())
}
