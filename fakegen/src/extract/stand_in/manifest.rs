//! The stand-in's `Cargo.toml`: the package's own and its workspace's, less their targets.
//!
//! Every table that bears on dependencies is copied as the user wrote it, for Cargo to interpret.

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Value, json};

use super::{Caller, Extent, StandIn, profile, unified};
use crate::extract::package::{DependencyKind, Package};
use crate::{Error, disk};

/// Each with its older spelling.
const DEV: [&str; 2] = ["dev-dependencies", "dev_dependencies"];
const NORMAL: [&str; 3] = ["dependencies", "build-dependencies", "build_dependencies"];

pub(super) fn of(stand_in: &StandIn, extent: Extent) -> Result<Value, Error> {
    let StandIn { workspace, package, .. } = stand_in;
    let (own, root) = (read(package.root())?, read(&workspace.root)?);
    let profiles = match stand_in.caller {
        Caller::BuildScript => json!({ "dev": profile::as_dev(&root["profile"]) }),
        Caller::Command => root["profile"].clone(),
    };
    let lints = if own["lints"]["workspace"] == true { &root["workspace"] } else { &own };
    let mut manifest = json!({
        // The edition decides what some entries mean, such as an inherited dependency's
        // `default-features = false`.
        "package": { "name": "fakegen-stand-in", "version": "0.0.0", "edition": package.edition },
        "lints": { "rust": lints["lints"]["rust"] },
        "workspace": {
            "resolver": resolver(&root),
            "dependencies": root["workspace"]["dependencies"],
        },
        "features": own["features"],
        "patch": root["patch"],
        "replace": root["replace"],
        "profile": profiles,
    });
    copy_dependencies(&own, &mut manifest, stand_in, extent);
    for (platform, tables) in own["target"].as_object().into_iter().flatten() {
        copy_dependencies(tables, &mut manifest["target"][platform], stand_in, extent);
    }
    if extent.unified.is_some() {
        manifest["dependencies"][unified::CRATE] = json!({ "path": unified::CRATE });
    }
    let is_kept = |key: &str| {
        let mut named = package.dependencies.iter().filter(|it| it.key() == key);
        let has_dev = extent.has_dev_dependencies && !is_on_itself(package, key);
        named.any(|it| has_dev || it.kind != Some(DependencyKind::Dev))
    };
    let features = manifest["features"].as_object_mut().into_iter().flatten();
    for entries in features.filter_map(|(_, entries)| entries.as_array_mut()) {
        entries.retain(|entry| {
            let of_dependency = entry.as_str().and_then(|it| it.split_once('/'));
            of_dependency.is_none_or(|(key, _)| is_kept(key.trim_end_matches('?')))
        });
    }
    let unstable =
        [&own, &root].map(|it| it["cargo-features"].as_array().cloned().unwrap_or_default());
    let unstable = BTreeSet::from_iter(unstable.iter().flatten().filter_map(Value::as_str));
    manifest["cargo-features"] = json!(unstable);
    Ok(manifest)
}

/// Whether `key` is a dev-dependency of the package on itself, which only turns features on.
/// Keeping it would have Cargo compile the real package, and with it the generator.
fn is_on_itself(package: &Package, key: &str) -> bool {
    let mut named = package.dependencies.iter().filter(|dependency| dependency.key() == key);
    named.any(|dependency| dependency.path.as_deref() == Some(package.root()))
}

pub(super) fn as_toml(manifest: &Value) -> String {
    assignments(manifest).join("\n")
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
        let Some(entries) = to[table].as_object_mut() else { continue };
        entries.retain(|key, _| !is_on_itself(stand_in.package, key));
        for (_, entry) in entries.iter_mut().filter(|(key, _)| is_subject(key)) {
            if entry.is_string() {
                *entry = json!({ "version": entry });
            }
            let stated = entry["features"].as_array().cloned().unwrap_or_default();
            let extra = extent.extra_features.iter().map(|feature| json!(feature));
            entry["features"] = stated.into_iter().chain(extra).collect();
        }
    }
}

/// A table's entries as TOML, whose strings and booleans are written as JSON's are.
fn assignments(table: &Value) -> Vec<String> {
    let entries = table.as_object().into_iter().flatten().filter(|(_, value)| !value.is_null());
    entries.map(|(key, value)| format!("{} = {}", json!(key), inline(value))).collect()
}

fn inline(value: &Value) -> String {
    match value {
        Value::Object(_) => format!("{{ {} }}", assignments(value).join(", ")),
        Value::Array(values) => {
            format!("[{}]", Vec::from_iter(values.iter().map(inline)).join(", "))
        }
        _ => value.to_string(),
    }
}
