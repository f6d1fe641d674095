//! The stand-in's `Cargo.toml`: the package's own and its workspace's, less their targets.
//!
//! Every table that bears on dependencies is copied as the user wrote it, for Cargo to interpret.

use std::path::Path;

use serde_json::{Value, json};

use super::{Extent, StandIn, profile};
use crate::extract::workspace::DependencyKind;
use crate::{Error, disk};

/// Each with its older spelling.
const DEV: [&str; 2] = ["dev-dependencies", "dev_dependencies"];
const NORMAL: [&str; 3] = ["dependencies", "build-dependencies", "build_dependencies"];

pub(super) fn write(stand_in: &StandIn, extent: Extent) -> Result<String, Error> {
    let StandIn { workspace, package, .. } = stand_in;
    let (own, root) = (read(package.root())?, read(&workspace.root)?);
    let mut manifest = json!({
        "package": { "name": "fakegen-stand-in", "version": "0.0.0", "edition": "2021" },
        "workspace": {
            "resolver": resolver(&root),
            "dependencies": root["workspace"]["dependencies"],
        },
        "features": own["features"],
        "patch": root["patch"],
        "replace": root["replace"],
        "profile": { "dev": profile::as_dev(&root["profile"]) },
    });
    copy_dependencies(&own, &mut manifest, stand_in, extent);
    for (platform, tables) in own["target"].as_object().into_iter().flatten() {
        copy_dependencies(tables, &mut manifest["target"][platform], stand_in, extent);
    }
    if !extent.has_dev_dependencies {
        let is_kept = |key: &str| {
            let mut named = package.dependencies.iter().filter(|it| it.key() == key);
            named.any(|it| it.kind != Some(DependencyKind::Dev))
        };
        let features = manifest["features"].as_object_mut().into_iter().flatten();
        for entries in features.filter_map(|(_, entries)| entries.as_array_mut()) {
            entries.retain(|entry| {
                let of_dependency = entry.as_str().and_then(|it| it.split_once('/'));
                of_dependency.is_none_or(|(key, _)| is_kept(key.trim_end_matches('?')))
            });
        }
    }
    Ok(assignments(&manifest).join("\n"))
}

/// The manifest in `folder`, with its paths made absolute.
fn read(folder: &Path) -> Result<Value, Error> {
    let file = folder.join("Cargo.toml");
    let failed = |cause| Error::new(format!("could not parse `{}`: {cause}", file.display()));
    let table = disk::read(&file)?.parse::<toml::Table>().map_err(|it| failed(it.to_string()))?;
    let mut manifest = serde_json::to_value(table).map_err(|it| failed(it.to_string()))?;
    for (_, table) in manifest.as_object_mut().into_iter().flatten() {
        anchor_paths(table, folder, 0);
    }
    Ok(manifest)
}

/// At depth 0, `path` is the name of a dependency.
fn anchor_paths(table: &mut Value, root: &Path, depth: usize) {
    for (key, value) in table.as_object_mut().into_iter().flatten() {
        match value.as_str() {
            Some(path) if key == "path" && depth > 0 => {
                *value = root.join(path).to_string_lossy().into();
            }
            _ => anchor_paths(value, root, depth + 1),
        }
    }
}

/// Unless it is stated, it follows from the edition of the root package.
fn resolver(root: &Value) -> Value {
    let stated = [&root["workspace"]["resolver"], &root["package"]["resolver"]];
    let edition = match &root["package"]["edition"] {
        Value::Object(_) => &root["workspace"]["package"]["edition"],
        edition => edition,
    };
    stated.into_iter().find(|it| it.is_string()).cloned().unwrap_or_else(|| {
        json!(match edition.as_str() {
            None | Some("2015" | "2018") => "1",
            Some("2021") => "2",
            Some(_) => "3",
        })
    })
}

fn copy_dependencies(from: &Value, to: &mut Value, stand_in: &StandIn, extent: Extent) {
    let is_subject = |key: &str| {
        let mut dependencies = stand_in.package.dependencies.iter().filter(|it| it.key() == key);
        stand_in.subject.is_some_and(|name| {
            name.replace('-', "_") == key.replace('-', "_")
                || dependencies.any(|it| it.name == name)
        })
    };
    for table in NORMAL.iter().chain(DEV.iter().filter(|_| extent.has_dev_dependencies)) {
        to[table] = from[table].clone();
        let entries = to[table].as_object_mut().into_iter().flatten();
        for (_, entry) in entries.filter(|(key, _)| is_subject(key)) {
            if entry.is_string() {
                *entry = json!({ "version": entry });
            }
            let stated = entry["features"].as_array().cloned().unwrap_or_default();
            let extra = extent.extra_features.iter().map(|feature| json!(feature));
            entry["features"] = stated.into_iter().chain(extra).collect();
        }
    }
}

/// A table's entries as TOML, whose strings, lists and booleans are written as JSON's are.
fn assignments(table: &Value) -> Vec<String> {
    let entries = table.as_object().into_iter().flatten().filter_map(|(key, value)| match value {
        Value::Null => None,
        Value::Object(_) => {
            Some(format!("{} = {{ {} }}", json!(key), assignments(value).join(", ")))
        }
        _ => Some(format!("{} = {value}", json!(key))),
    });
    entries.collect()
}
