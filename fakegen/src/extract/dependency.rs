//! The JSON of a dependency: made when first needed, then kept on disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::artifacts::Artifacts;
use super::rustdoc::Job;
use super::{Document, PackageKey, Project, json, owners};
use crate::{Error, disk};

/// Kept beside the JSON, and written after it.
#[derive(Deserialize, Serialize)]
struct Label {
    /// Changes when a package that is read from a path is compiled again.
    revision: u64,
    /// The package id behind each external crate.
    owners: BTreeMap<u32, String>,
}

pub(super) fn document(project: &Project, key: PackageKey) -> Result<Document, Error> {
    let package = &project.graph.node(key).package;
    let closure: Vec<_> =
        project.graph.closure(key).into_iter().map(|key| project.graph.node(key)).collect();
    let resolved: Vec<_> = closure.iter().map(|node| (&node.package.id, &node.features)).collect();
    // The resolved features are those of the whole workspace. Which of them apply here depends on
    // who asks, and on what that package's own dependencies have on.
    let asker = &project.graph.node(project.host).package;
    let in_use = project.artifacts.libraries.get(&package.id).map(|library| &library.features);
    let request = (&asker.name, &project.artifacts.features, in_use);
    let variant = disk::digest(&(resolved, request, &project.toolchain, &project.cfgs));
    let name = format!("{}-{}-{variant:016x}", package.name, package.version);
    let file = project.cache.join("json").join(format!("{name}.json"));
    let label_file = file.with_extension("label");

    let revision = if closure.iter().any(|node| node.package.source.is_none()) {
        let library = artifacts(project, key)?.libraries.get(&package.id);
        disk::digest(&library.map(|library| (&library.file, disk::revision(&library.file))))
    } else {
        0
    };
    if let Some(document) = kept(project, key, &file, &label_file, revision) {
        return Ok(document);
    }

    let artifacts = artifacts(project, key)?;
    let Some(library) = artifacts.libraries.get(&package.id) else {
        let message = format!("could not build the dependency `{}`", package.name);
        return Err(Error::new(format!("{message}\n\n{}", artifacts.errors.trim_end())));
    };
    project.build.cargo.report("Reading", &format!("{} v{}", package.name, package.version));
    let span_root = project.span_root(key).to_owned();
    let (features, script) = (&library.features, artifacts.script(&package.id));
    let job = Job { project, key, artifacts, features, script, sources: span_root.clone() };
    let written = job.run()?;
    let json = json::read(&written.file, &package.name)?;
    let packages = owners::find(&job, &json)?;

    let id = |key| project.graph.node(key).package.id.clone();
    let owners = packages.iter().map(|(&number, &key)| (number, id(key))).collect();
    disk::create_folder(&project.cache.join("json"))?;
    fs::rename(&written.file, &file).map_err(|error| Error::io("write", &file, &error))?;
    if let Ok(label) = serde_json::to_string(&Label { revision, owners }) {
        disk::write_if_different(&label_file, &label)?;
    }
    Ok(Document { json, packages, span_root })
}

/// A damaged entry is a miss, not an error.
fn kept(
    project: &Project,
    key: PackageKey,
    file: &Path,
    label: &Path,
    revision: u64,
) -> Option<Document> {
    let label: Label = serde_json::from_slice(&fs::read(label).ok()?).ok()?;
    if label.revision != revision {
        return None;
    }
    let owners = label.owners.iter().map(|(&number, id)| Some((number, project.graph.find(id)?)));
    Some(Document {
        packages: owners.collect::<Option<_>>()?,
        json: json::read(file, &project.graph.node(key).package.name).ok()?,
        span_root: project.span_root(key).to_owned(),
    })
}

/// Fakes are compiled in tests, where a dev-dependency can turn on more of a package's features.
/// The dev-dependencies are checked only if they could make such a difference.
fn artifacts(project: &Project, key: PackageKey) -> Result<&Artifacts, Error> {
    let node = project.graph.node(key);
    let normal = project.artifacts.libraries.get(&node.package.id);
    let is_complete = normal.is_some_and(|library| library.features == node.features);
    if is_complete || project.graph.node(project.host).dev.is_empty() {
        return Ok(&project.artifacts);
    }
    let dev = project.dev_artifacts.get_or_init(|| project.build.check_dev_dependencies());
    let dev = dev.as_ref().map_err(Error::clone)?;
    let is_missing = normal.is_some() && !dev.libraries.contains_key(&node.package.id);
    Ok(if is_missing { &project.artifacts } else { dev })
}
