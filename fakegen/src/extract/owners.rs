//! Finds the package behind each crate that a piece of rustdoc JSON mentions.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use rustdoc_types::Crate;

use super::PackageKey;
use super::rustdoc::Job;
use crate::Error;

pub(super) fn find(job: &Job, json: &Crate) -> Result<BTreeMap<u32, PackageKey>, Error> {
    let graph = &job.project.graph;
    let mut candidates: Vec<(PackageKey, String, &OsStr)> = Vec::new();
    // A package's tests also see its dev-dependencies.
    let dev = graph.node(job.key).dev.values().filter(|_| job.key == job.project.host);
    let roots = [job.key].into_iter().chain(dev.map(|&key| PackageKey(key)));
    for key in graph.closure(roots).into_iter().skip(1) {
        let package = &graph.node(key).package;
        let files = job.artifacts.files.get(&package.id).into_iter().flatten();
        let name = package.library().map(|library| library.crate_name()).unwrap_or_default();
        candidates.extend(files.filter_map(|file| Some((key, name.clone(), file.file_stem()?))));
    }

    let mut files: BTreeMap<u32, PathBuf> =
        json.external_crates.iter().map(|(&id, it)| (id, it.path.clone())).collect();
    let is_ambiguous = |name: &str| {
        let mentions = json.external_crates.values().filter(|it| it.name == name).count();
        let named = candidates.iter().filter(|(_, candidate, _)| candidate == name);
        let packages = BTreeSet::from_iter(named.map(|(key, ..)| key)).len();
        packages > 1 || (packages == 1 && mentions > 1)
    };
    let is_unknown = |file: &Path| file.as_os_str().is_empty();
    if json.external_crates.values().any(|it| is_unknown(&it.path) && is_ambiguous(&it.name)) {
        files = logged_files(job)?;
    }

    let owners = json.external_crates.iter().filter_map(|(id, external)| {
        let loaded = files.get(id)?;
        let (key, ..) = candidates.iter().find(|(_, name, stem)| {
            *name == external.name && (is_unknown(loaded) || loaded.file_stem() == Some(stem))
        })?;
        Some((*id, *key))
    });
    Ok(owners.collect())
}

/// Formats before 57 give only a crate's name, which two versions share. The compiler's log says
/// which file it loaded, and the releases that need this will never change its wording.
fn logged_files(job: &Job) -> Result<BTreeMap<u32, PathBuf>, Error> {
    let (output, _) = job.run_with(|command| {
        command
            .env("RUSTDOC_LOG", "rustc_metadata::creader=info")
            .env("RUSTDOC_LOG_COLOR", "never");
    })?;
    let mut files = BTreeMap::new();
    let mut current = None;
    for line in String::from_utf8_lossy(&output.stderr).lines() {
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
