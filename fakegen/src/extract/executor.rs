//! Finds out when the crate that compiles the fakes can name tokio.

use super::Package;
use super::package::{Dependency, DependencyKind};

/// One entry for tokio 1.x in a manifest.
#[derive(Clone, Debug)]
pub(crate) struct TokioDependency {
    /// The name that the package's code uses.
    pub name: String,
    pub is_for_tests_only: bool,
    /// The predicate of a `[target.'cfg(..)'.dependencies]` table.
    pub target: Option<String>,
    /// For an optional dependency, the features that turn it on.
    pub features: Vec<String>,
}

impl TokioDependency {
    pub(super) fn all_of(package: &Package) -> Vec<Self> {
        package.dependencies.iter().filter_map(|entry| Self::of(package, entry)).collect()
    }

    fn of(package: &Package, entry: &Dependency) -> Option<Self> {
        let is_too_old = entry.req.trim_start_matches(['^', '~', '=', '>', ' ']).starts_with('0');
        if entry.name != "tokio" || is_too_old || entry.kind == Some(DependencyKind::Build) {
            return None;
        }
        // No `cfg` stands for a table that names a target triple.
        let target = match &entry.target {
            Some(table) => Some(table.strip_prefix("cfg(")?.strip_suffix(')')?.to_owned()),
            None => None,
        };
        let name = entry.rename.as_ref().unwrap_or(&entry.name);
        let turns_it_on = |value: &String| {
            value.strip_prefix("dep:") == Some(name)
                || value.split_once('/').is_some_and(|(dependency, _)| dependency == name)
        };
        let features = package.features.iter().filter(|(_, values)| values.iter().any(turns_it_on));
        let features = features.filter(|_| entry.optional).map(|(feature, _)| feature.clone());
        Some(Self {
            name: name.replace('-', "_"),
            is_for_tests_only: entry.kind == Some(DependencyKind::Dev),
            target,
            features: features.collect(),
        })
    }
}
