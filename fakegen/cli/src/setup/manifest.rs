//! Adds a dev-dependency to a manifest, and keeps its comments and its layout.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path};

use fakegen::Error;
use fakegen::command::{self, Member, Missing};
use toml_edit::{DocumentMut, InlineTable, Item, Value};

use super::{RUNTIME, Runtime};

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

fn is_shared(member: &Member, name: &str) -> bool {
    let root = fs::read_to_string(member.workspace_root().join("Cargo.toml")).unwrap_or_default();
    root.parse::<DocumentMut>().is_ok_and(|root| {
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

pub fn with_dev_dependency(manifest: &str, name: &str, entry: Value) -> Result<String, Error> {
    let failed = |cause: String| {
        let help = format!("add `{name} = {entry}` under `[dev-dependencies]` yourself");
        command::error(format!("could not edit the manifest: {cause}"), help)
    };
    let mut document =
        manifest.parse::<DocumentMut>().map_err(|error| failed(error.to_string()))?;
    // Cargo reads the old spelling only while the new one is absent.
    let key = if document.contains_key("dev_dependencies") {
        "dev_dependencies"
    } else {
        "dev-dependencies"
    };
    if !document.contains_key(key) {
        // As text, so that a comment at the end of the file stays with the table above it.
        return Ok(format!("{}\n\n[{key}]\n{name} = {entry}\n", manifest.trim_end_matches('\n')));
    }
    let table = document[key].as_table_like_mut();
    let table = table.ok_or_else(|| failed(format!("`{key}` is not a table")))?;
    table.insert(name, Item::Value(entry.clone()));
    Ok(document.to_string())
}
