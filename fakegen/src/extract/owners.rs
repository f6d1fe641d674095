//! Finds the package behind each crate that a piece of rustdoc JSON mentions.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustdoc_types::Crate;

use super::PackageKey;
use super::rustdoc::Job;
use crate::Error;

pub(super) fn find(job: &Job, json: &Crate) -> Result<BTreeMap<u32, PackageKey>, Error> {
    let graph = &job.project.graph;
    let candidates: Vec<(PackageKey, String, &Path)> = (graph.closure(job.key).into_iter().skip(1))
        .filter_map(|key| {
            let package = &graph.node(key).package;
            let file = &job.artifacts.libraries.get(&package.id)?.file;
            Some((key, package.library()?.crate_name(), file.as_path()))
        })
        .collect();

    let mut files: BTreeMap<u32, PathBuf> =
        json.external_crates.iter().map(|(&id, it)| (id, it.path.clone())).collect();
    let is_ambiguous = |name: &str| {
        let mentions = json.external_crates.values().filter(|it| it.name == name).count();
        let packages = candidates.iter().filter(|(_, candidate, _)| candidate == name).count();
        packages > 1 || (packages == 1 && mentions > 1)
    };
    let is_unknown = |file: &Path| file.as_os_str().is_empty();
    if json.external_crates.values().any(|it| is_unknown(&it.path) && is_ambiguous(&it.name)) {
        files = logged_files(job)?;
    }

    let owners = json.external_crates.iter().filter_map(|(id, external)| {
        let loaded = files.get(id)?;
        let (key, ..) = candidates.iter().find(|(_, name, file)| {
            *name == external.name && (is_unknown(loaded) || loaded.file_stem() == file.file_stem())
        })?;
        Some((*id, *key))
    });
    Ok(owners.collect())
}

/// Formats before 57 give only a crate's name, which two versions share. The compiler's log says
/// which file it loaded, and the releases that need this will never change its wording.
fn logged_files(job: &Job) -> Result<BTreeMap<u32, PathBuf>, Error> {
    let (_, log) = job.run_with(|command| {
        command
            .env("RUSTDOC_LOG", "rustc_metadata::creader=info")
            .env("RUSTDOC_LOG_COLOR", "never");
    })?;
    let mut files = BTreeMap::new();
    let mut current = None;
    for line in log.lines() {
        match line.trim().split_once(": ") {
            Some(("cnum", number)) => current = number.parse::<u32>().ok(),
            Some(("rmeta" | "rlib" | "dylib", file)) => {
                files.extend(current.map(|id| (id, PathBuf::from(file))));
            }
            _ => {}
        }
    }
    Ok(files)
}
