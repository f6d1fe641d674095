//! Which packages a command means, as Cargo's flags select them.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Cargo, Features, Member};
use crate::Error;
use crate::extract::{Package, Workspace};
use crate::model::nearest;
use crate::settings::unknown_feature;

/// Cargo's flags for choosing packages and features.
pub struct Selection {
    /// `--manifest-path`.
    pub manifest: Option<PathBuf>,
    /// `--package`.
    pub packages: Vec<String>,
    /// `--workspace`.
    pub workspace: bool,
    /// `--exclude`.
    pub exclude: Vec<String>,
    /// For all the chosen packages together.
    pub features: Features,
}

impl Selection {
    /// The chosen packages, each after those it depends on: their exported fakes must be fresh
    /// before it can be read.
    pub fn members(&self, cargo: &Cargo) -> Result<Vec<Member>, Error> {
        let workspace = Rc::new(Workspace::load(cargo, self.manifest.as_deref())?);
        let named = find_all(&workspace, &self.packages)?;
        let excluded = find_all(&workspace, &self.exclude)?;
        let defaults = if named.is_empty() { &workspace.default_members } else { &named };
        let mut chosen = in_dependency_order(&workspace);
        chosen.retain(|it| {
            (self.workspace || defaults.contains(&it.id)) && !excluded.contains(&it.id)
        });
        if chosen.is_empty() {
            return Err(Error::new("no package is selected").help("name one with `--package`"));
        }
        for feature in &self.features.named {
            if chosen.iter().all(|package| own_feature(package, feature).is_none()) {
                return Err(unknown_feature(feature, &chosen));
            }
        }
        let members = chosen.iter().map(|package| {
            let named = self.features.named.iter().filter_map(|it| own_feature(package, it));
            let features = Features { named: named.collect(), ..self.features };
            Member::new(cargo, &workspace, package, features)
        });
        members.collect()
    }
}

/// The ids of the members that `specs` name.
fn find_all(workspace: &Workspace, specs: &[String]) -> Result<Vec<String>, Error> {
    let find = |spec: &String| {
        let name = spec.split('@').next().unwrap_or_default();
        let member = workspace.members.iter().find(|it| it.name == name || it.id == *spec);
        member.map(|member| member.id.clone()).ok_or_else(|| {
            let names = workspace.members.iter().map(|member| member.name.as_str());
            Error::new(format!("the workspace has no package `{spec}`"))
                .help(format!("did you mean `{}`?", nearest(name, names).unwrap_or_default()))
        })
    };
    specs.iter().map(find).collect()
}

fn in_dependency_order(workspace: &Workspace) -> Vec<&Package> {
    let mut waiting: Vec<&Package> = workspace.members.iter().collect();
    let mut ordered = Vec::new();
    while !waiting.is_empty() {
        let is_free = |package: &Package, with_dev: bool| {
            let needs = package.dependencies.iter().filter(|it| with_dev || it.kind.is_none());
            let mut paths = needs.filter_map(|it| it.path.as_deref());
            paths.all(|path| path == package.root() || waiting.iter().all(|it| it.root() != path))
        };
        // Only dev-dependencies can form a cycle.
        let free = |with_dev| waiting.iter().position(|package| is_free(package, with_dev));
        let next = free(true).or_else(|| free(false)).unwrap_or(0);
        ordered.push(waiting.remove(next));
    }
    ordered
}

/// What a `--features` entry means to one package.
fn own_feature(package: &Package, feature: &str) -> Option<String> {
    let feature = feature.strip_prefix(&format!("{}/", package.name)).unwrap_or(feature);
    package.has_feature(feature).then(|| feature.to_owned())
}
