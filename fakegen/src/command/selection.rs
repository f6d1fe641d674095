//! Which packages a command means, as Cargo's flags select them.

use std::path::PathBuf;
use std::rc::Rc;

use super::{Cargo, Features, Member, pattern};
use crate::Error;
use crate::extract::{Package, TargetKind, Workspace};
use crate::model::nearest;
use crate::output::Folder;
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
    /// `--bin`.
    pub binary: Option<String>,
    /// For all the chosen packages together.
    pub features: Features,
}

impl Selection {
    /// The chosen packages, each after those it depends on: their exported fakes must be fresh
    /// before it can be read.
    pub fn members(&self, cargo: &Cargo) -> Result<Vec<Member>, Error> {
        let workspace = Rc::new(Workspace::load(cargo, self.manifest.as_deref())?);
        let named = find_all(&workspace, &self.packages, false)?;
        let excluded = find_all(&workspace, &self.exclude, true)?;
        let defaults = if named.is_empty() { &workspace.default_members } else { &named };
        let mut chosen = in_dependency_order(&workspace);
        chosen.retain(|it| {
            (self.workspace || defaults.contains(&it.id))
                && !excluded.contains(&it.id)
                && !it.is_crate_of_doubles()
        });
        if chosen.is_empty() {
            return Err(Error::new("no package is selected").help("name one with `--package`"));
        }
        for feature in &self.features.named {
            if chosen.iter().all(|package| own_feature(package, feature).is_none()) {
                return Err(unknown_feature(feature, &chosen));
            }
        }
        let chosen = match &self.binary {
            Some(name) => with_binary(&chosen, name)?,
            // One that was asked for alone is told what it lacks.
            None if chosen.len() == 1 => vec![chosen[0].clone()],
            None => chosen.into_iter().filter(|it| it.main_target().is_ok()).cloned().collect(),
        };
        let members = chosen.iter().map(|package| {
            let named = self.features.named.iter().filter_map(|it| own_feature(package, it));
            let features = Features { named: named.collect(), ..self.features };
            Member::new(cargo, &workspace, package, features)
        });
        let members = members.collect::<Result<Vec<_>, _>>()?;
        let folders =
            Vec::from_iter(members.iter().map(|member| (&member.package, &member.folder)));
        Folder::require_unshared(&workspace, &folders)?;
        Ok(members)
    }
}

/// The ids of the members that `specs` name. As in Cargo, a pattern may exclude nothing.
fn find_all(
    workspace: &Workspace,
    specs: &[String],
    is_exclusion: bool,
) -> Result<Vec<String>, Error> {
    let find = |spec: &String| {
        let name = spec.split('@').next().unwrap_or_default();
        let is_meant = |it: &&Package| pattern::matches(name, &it.name) || it.id == *spec;
        let ids = Vec::from_iter(workspace.members.iter().filter(is_meant).map(|it| it.id.clone()));
        let is_idle_pattern = is_exclusion && spec.contains(['*', '?', '[']);
        Some(ids).filter(|ids| !ids.is_empty() || is_idle_pattern).ok_or_else(|| {
            let names = workspace.members.iter().map(|member| member.name.as_str());
            Error::new(format!("the workspace has no package `{spec}`"))
                .help(format!("did you mean `{}`?", nearest(name, names).unwrap_or_default()))
        })
    };
    Ok(specs.iter().map(find).collect::<Result<Vec<_>, _>>()?.concat())
}

/// The packages that have a binary of this name, each set to be read for that binary.
fn with_binary(packages: &[&Package], name: &str) -> Result<Vec<Package>, Error> {
    let binaries = |package: &Package| {
        let binaries = package.targets.iter().filter(|target| target.is(TargetKind::Bin));
        Vec::from_iter(binaries.map(|binary| binary.name.clone()))
    };
    let owners = packages.iter().filter(|package| binaries(package).iter().any(|it| it == name));
    let owners = Vec::from_iter(owners.map(|&package| {
        let is_main =
            package.main_target().is_ok_and(|it| it.is(TargetKind::Bin) && it.name == name);
        Package { chosen_binary: (!is_main).then(|| name.to_owned()), ..package.clone() }
    }));
    if !owners.is_empty() {
        return Ok(owners);
    }
    let known = Vec::from_iter(packages.iter().flat_map(|package| binaries(package)));
    let meant = nearest(name, known.iter().map(String::as_str));
    Err(Error::new(format!("no selected package has a binary `{name}`"))
        .help(meant.map_or("leave out `--bin`".into(), |it| format!("did you mean `{it}`?"))))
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
