//! The JSON of a dependency: made when first needed, then kept on disk.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::artifacts::{Artifacts, Library};
use super::configuration::Configuration;
use super::invocation::Invocation;
use super::merge::{self, Version};
use super::rustdoc::Job;
use super::{Document, PackageKey, Project, json};
use crate::{Error, disk};

/// Kept beside the JSON, and written after it.
#[derive(Deserialize, Serialize)]
struct Label {
    /// Changes when a package that is read from a path is compiled again.
    revision: u64,
    /// The package id behind each external crate.
    owners: BTreeMap<u32, String>,
}

/// Reads the dependency once for each set of its own features that the package's lead to.
pub(super) fn document(project: &Project, key: PackageKey) -> Result<Document, Error> {
    let id = &project.graph.node(key).package.id;
    let mut users = BTreeMap::<_, Vec<&Configuration>>::new();
    for configuration in project.configurations() {
        if let Some(library) = configuration.artifacts.libraries.get(id) {
            users.entry(&library.features).or_default().push(configuration);
        }
    }
    if users.is_empty() {
        return read(project, project.configurations()[0], key);
    }
    let versions = users.into_values().map(|users| {
        let readings = users.iter().map(|it| it.options.clone().into()).collect();
        Ok(Version { document: read(project, users[0], key)?, readings })
    });
    merge::merge(versions.collect::<Result<_, Error>>()?)
}

fn read(project: &Project, user: &Configuration, key: PackageKey) -> Result<Document, Error> {
    let package = &project.graph.node(key).package;
    let closure: Vec<_> =
        project.graph.closure([key]).into_iter().map(|key| project.graph.node(key)).collect();
    let resolved: Vec<_> = closure.iter().map(|node| (&node.package.id, &node.features)).collect();
    // The resolved features are those of the whole workspace. Which of them apply here depends on
    // who asks, and on what that package's own dependencies have on.
    let asker = &project.graph.node(project.host).package;
    let in_use = user.artifacts.libraries.get(&package.id).map(|it| (&it.features, it.profile));
    let variant = disk::digest(&(resolved, &asker.name, in_use, &user.toolchain, &user.options));
    let name = format!("{}-{}-{variant:016x}", package.name, package.version);
    let file = project.cache.join("json").join(format!("{name}.json"));
    let label_file = file.with_extension("label");

    let revision = if closure.iter().any(|node| node.package.source.is_none()) {
        let library = artifacts(project, user, key)?.libraries.get(&package.id);
        disk::digest(&library.map(|library| (&library.file, disk::revision(&library.file))))
    } else {
        0
    };
    if let Some(document) = kept(project, key, &file, &label_file, revision) {
        return Ok(document);
    }

    let artifacts = artifacts(project, user, key)?;
    let Some(library) = artifacts.libraries.get(&package.id) else {
        let message = format!("could not build the dependency `{}`", package.name);
        return Err(Error::new(format!("{message}\n\n{}", artifacts.errors.trim())));
    };
    user.build.cargo.report("Reading", &format!("{} v{}", package.name, package.version));
    let has_debug_assertions = match library.profile == user.artifacts.profile {
        true => user.options.has("debug_assertions"),
        false => library.profile.debug_assertions,
    };
    let mut sources = project.sources(key, has_debug_assertions)?;
    sources.turn_off("doc", package.root());
    let invocation = &invocation(project, user, key, artifacts, library)?;
    let job = Job { project, key, artifacts, invocation, sources: &sources };
    let written = job.run()?;
    let document = job.document(&written)?;

    let id = |key| project.graph.node(key).package.id.clone();
    let owners = document.packages.iter().map(|(&number, &key)| (number, id(key))).collect();
    disk::create_folder(&project.cache.join("json"))?;
    fs::rename(&written.file, &file).map_err(|error| Error::io("write", &file, &error))?;
    if let Ok(label) = serde_json::to_string(&Label { revision, owners }) {
        disk::write_if_different(&label_file, &label)?;
    }
    Ok(document)
}

/// Cargo prints no command for a dependency that is fresh. So this is the package's own, with what
/// Cargo's messages say of the dependency in the place of what is particular to the package.
fn invocation(
    project: &Project,
    user: &Configuration,
    key: PackageKey,
    artifacts: &Artifacts,
    library: &Library,
) -> Result<Invocation, Error> {
    let node = project.graph.node(key);
    let mut invocation = user.invocation.clone();
    invocation.remove(&["--cfg feature", "--check-cfg"]);
    invocation.remove_dependencies();
    invocation.remove_cfg("test");
    if let Some(script) = user.artifacts.script(&user.build.package.id) {
        invocation.remove_script(script);
    }
    invocation.set_package(&node.package);
    invocation.set_target(node.package.main_target()?);
    for feature in &library.features {
        invocation.add("--cfg", format!("feature={feature:?}"));
    }
    if let Some(script) = artifacts.script(&node.package.id) {
        invocation.add_script(script);
    }
    for (name, &dependency) in &node.normal {
        let id = &project.graph.nodes[dependency].package.id;
        if let Some(library) = artifacts.libraries.get(id) {
            invocation.add_extern(name, &library.file);
        }
    }
    for folder in &artifacts.folders {
        invocation.add("-L", format!("dependency={}", folder.display()));
    }
    Ok(invocation)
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
    let packages = owners.collect::<Option<_>>()?;
    let json = json::read(file, &project.graph.node(key).package.name).ok()?;
    Some(Document::new(json, packages, project.span_root(key).to_owned()))
}

/// Fakes are compiled in tests, where a dev-dependency can turn on more of a package's features.
/// The dev-dependencies are checked only if they could make such a difference.
fn artifacts<'c>(
    project: &Project,
    user: &'c Configuration,
    key: PackageKey,
) -> Result<&'c Artifacts, Error> {
    let node = project.graph.node(key);
    let normal = user.artifacts.libraries.get(&node.package.id);
    let is_complete = normal.is_some_and(|library| library.features == node.features);
    if is_complete || project.graph.node(project.host).dev.is_empty() {
        return Ok(&user.artifacts);
    }
    let dev = user.dev_artifacts()?;
    let is_missing = normal.is_some() && !dev.libraries.contains_key(&node.package.id);
    Ok(if is_missing { &user.artifacts } else { dev })
}
