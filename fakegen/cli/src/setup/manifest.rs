//! Adds the runtime to a manifest, and keeps its comments and its layout.

use std::fs;

use fakegen::Error;
use fakegen::command::{self, Member};
use toml_edit::{DocumentMut, InlineTable, Item, Value};

use super::{RUNTIME, Runtime};

/// What follows `fakegen-runtime =`.
pub fn entry(member: &Member, runtime: &Runtime) -> Value {
    let root = fs::read_to_string(member.workspace_root().join("Cargo.toml")).unwrap_or_default();
    let is_shared = root.parse::<DocumentMut>().is_ok_and(|root| {
        root.get("workspace").and_then(|it| it.get("dependencies")?.get(RUNTIME)).is_some()
    });
    match runtime {
        _ if is_shared => InlineTable::from_iter([("workspace", true)]).into(),
        Runtime::Path(folder) => {
            InlineTable::from_iter([("path", &*folder.to_string_lossy())]).into()
        }
        Runtime::Git { url, commit } => {
            InlineTable::from_iter([("git", url), ("rev", commit)]).into()
        }
        Runtime::Registry | Runtime::Lost => env!("CARGO_PKG_VERSION").into(),
    }
}

pub fn with_dev_dependency(manifest: &str, entry: Value) -> Result<String, Error> {
    let failed = |cause: String| {
        let help = format!("add `{RUNTIME} = {entry}` under `[dev-dependencies]` yourself");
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
        return Ok(format!(
            "{}\n\n[{key}]\n{RUNTIME} = {entry}\n",
            manifest.trim_end_matches('\n')
        ));
    }
    let table = document[key].as_table_like_mut();
    let table = table.ok_or_else(|| failed(format!("`{key}` is not a table")))?;
    table.insert(RUNTIME, Item::Value(entry.clone()));
    Ok(document.to_string())
}
