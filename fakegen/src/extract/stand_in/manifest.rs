//! The stand-in's `Cargo.toml`: the package's features, dependencies and patches.

use std::path::Path;

use serde_json::{Value, json};

use super::{Extent, StandIn};
use crate::extract::workspace::{Dependency, DependencyKind};
use crate::{Error, disk};

pub(super) fn write(stand_in: &StandIn, extent: Extent) -> Result<String, Error> {
    let StandIn { workspace, package, subject, .. } = stand_in;
    let mut manifest = json!({
        "package": { "name": "fakegen-stand-in", "version": "0.0.0", "edition": "2021" },
        "workspace": {},
    });
    let mut kept = Vec::new();
    for dependency in &package.dependencies {
        let table = match dependency.kind {
            None => "dependencies",
            Some(DependencyKind::Dev) if extent.has_dev_dependencies => "dev-dependencies",
            Some(_) => continue,
        };
        let is_named = |name: &str| {
            name == dependency.name || name.replace('-', "_") == dependency.key().replace('-', "_")
        };
        let extra = if subject.is_some_and(is_named) { extent.extra_features } else { &[] };
        let parent = match &dependency.target {
            Some(platform) => &mut manifest["target"][platform],
            None => &mut manifest,
        };
        parent[table][dependency.key()] = declaration(dependency, extra);
        kept.push(dependency);
    }
    for (feature, implied) in &package.features {
        let implied = implied.iter().filter_map(|entry| still_meaningful(entry, &kept));
        manifest["features"][feature] = implied.collect();
    }

    let root_manifest = workspace.root.join("Cargo.toml");
    let root = disk::read(&root_manifest)?.parse::<toml::Table>().map_err(|error| {
        Error::new(format!("could not parse `{}`: {error}", root_manifest.display()))
    })?;
    for key in ["patch", "replace"] {
        if let Some(Ok(mut table)) = root.get(key).map(serde_json::to_value) {
            anchor_paths(&mut table, &workspace.root);
            manifest[key] = table;
        }
    }
    Ok(assignments(&manifest).join("\n"))
}

fn declaration(dependency: &Dependency, extra_features: &[String]) -> Value {
    let features = [&dependency.features, extra_features].concat();
    let mut entry = json!({
        "package": dependency.name,
        "features": features,
        "default-features": dependency.uses_default_features,
        "optional": dependency.optional,
    });
    let git = dependency.source.as_ref().and_then(|source| source.strip_prefix("git+"));
    if let Some(path) = &dependency.path {
        entry["path"] = path.to_string_lossy().into();
    } else if let Some(source) = git {
        let (url, reference) = source.split_once('?').unwrap_or((source, ""));
        entry["git"] = url.into();
        if let Some((kind, name)) = reference.split_once('=') {
            entry[kind] = percent_decoded(name).into();
        }
    } else {
        entry["version"] = dependency.req.clone().into();
        if let Some(index) = &dependency.registry {
            entry["registry-index"] = index.clone().into();
        }
    }
    entry
}

fn percent_decoded(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// An entry of `[features]`, unless it is about a dependency that the stand-in lacks.
fn still_meaningful(entry: &str, kept: &[&Dependency]) -> Option<String> {
    let is_optional = |key| kept.iter().any(|it| it.key() == key && it.optional);
    if let Some(key) = entry.strip_prefix("dep:") {
        return is_optional(key).then(|| entry.to_owned());
    }
    let Some((key, feature)) = entry.split_once('/') else { return Some(entry.to_owned()) };
    let key = key.trim_end_matches('?');
    let entry = if is_optional(key) { entry.to_owned() } else { format!("{key}/{feature}") };
    kept.iter().any(|it| it.key() == key).then_some(entry)
}

fn anchor_paths(table: &mut Value, root: &Path) {
    for (key, value) in table.as_object_mut().into_iter().flatten() {
        match value.as_str() {
            Some(path) if key == "path" => *value = root.join(path).to_string_lossy().into(),
            _ => anchor_paths(value, root),
        }
    }
}

/// A table's entries as TOML, whose strings, lists and booleans are written as JSON's are.
fn assignments(table: &Value) -> Vec<String> {
    let entries = table.as_object().into_iter().flatten().map(|(key, value)| match value {
        Value::Object(_) => format!("{} = {{ {} }}", json!(key), assignments(value).join(", ")),
        _ => format!("{} = {value}", json!(key)),
    });
    entries.collect()
}
