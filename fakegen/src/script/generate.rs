//! The build script's slow path: settles the settings, and opens the package through a stand-in.

use std::env;

use super::stamp::Stamp;
use super::{Builder, ScriptContext, Stale};
use crate::Error;
use crate::extract::{Caller, Cargo, FeatureChoice, Features, Package, Project, Relevance};
use crate::extract::{ScriptOutput, SecondRun, StandIn, Target, Workspace};
use crate::settings::{Layer, Settings, require_features};
use crate::test_traits::TestTraits;
use crate::verify::Verification;

pub(super) struct Run<'a> {
    pub builder: &'a Builder,
    pub site: &'a ScriptContext,
    pub cargo: &'a Cargo,
    pub workspace: &'a Workspace,
    pub package: &'a Package,
    pub settings: Settings,
    pub second_run: Option<SecondRun>,
    pub stamp: Stamp,
}

pub(super) fn run(
    builder: &Builder,
    site: &ScriptContext,
    second_run: Option<SecondRun>,
    mut stamp: Stamp,
) -> Result<Result<Stamp, Stale>, Error> {
    let manifest = site.package_root.join("Cargo.toml");
    let cargo = &Cargo::like_outer_build();
    let workspace = &match Workspace::load(cargo, Some(&manifest)) {
        Ok(workspace) => workspace,
        // As when the package is vendored into a workspace that does not list it.
        Err(error) => {
            stamp.watch(manifest);
            stamp.give_up(&error);
            return Ok(Ok(stamp));
        }
    };
    let package = workspace.member_at(&manifest)?;
    let stated = match builder.package {
        Some(_) => Layer::default(),
        None => Layer::of_manifests(workspace, package)?,
    };
    let settings = builder.layer.clone().over(stated).settle(package)?;
    if builder.package.is_none() {
        require_features(package, &settings)?;
    }
    if !settings.everywhere.is_empty() {
        return Err(Error::new(
            "`everywhere` needs checked-in fakes, and these are a build script's",
        )
        .help(
            "remove `everywhere`, and have `cargo fakegen add` swap the imports of each module",
        ));
    }

    let manifests = [workspace.root.join("Cargo.toml"), cargo.lock_file(workspace), manifest];
    stamp.depend_on(manifests, Relevance::Whole);
    if let Some(folder) = &settings.templates {
        stamp.depend_on_folder(folder);
    }
    let mut run = Run { builder, site, cargo, workspace, package, settings, second_run, stamp };
    let is_complete = run.write_included()?;
    match builder.checked_in.filter(|_| is_complete).map(|action| run.tend_checked_in(action)) {
        Some(Ok(Some(stale))) => return Ok(Err(stale)),
        Some(Err(error)) => {
            run.stamp.distrust();
            run.stamp.tell(site.always_rerun());
            run.stamp.warn(&format!("could not generate the checked-in fakes: {error}"));
        }
        Some(Ok(None)) | None => {}
    }
    Ok(Ok(run.stamp))
}

impl Run<'_> {
    /// Opens the package and has `read` read it, on its own or else with the features that the rest
    /// of the workspace turns on. The outer error means that there is no dependency graph.
    pub fn open(
        &mut self,
        features: &FeatureChoice,
        read: impl Fn(&mut Self, &mut Project) -> Result<(), Error>,
    ) -> Result<Opened, Error> {
        let alone = self.stand_in(features).open().map(|(mut project, shortfall)| {
            project.set_script(self.script_output());
            let reading = read(self, &mut project);
            Opened { project, shortfall, reading }
        });
        if alone.as_ref().is_ok_and(|opened| opened.reading.is_ok()) {
            return alone;
        }
        match self.open_unified(features, read) {
            Some(project) => Ok(Opened { project, shortfall: None, reading: Ok(()) }),
            None => alone,
        }
    }

    /// The package with the features that the rest of the workspace turns on, if it can be read so.
    pub fn open_unified(
        &mut self,
        features: &FeatureChoice,
        read: impl Fn(&mut Self, &mut Project) -> Result<(), Error>,
    ) -> Option<Project> {
        let mut project = self.stand_in(features).open_unified()?;
        project.set_script(self.script_output());
        read(self, &mut project).ok().map(|()| project)
    }

    /// Has `work` read the package's tests, for the traits that they declare.
    pub fn with_tests<T>(
        &self,
        features: &FeatureChoice,
        work: impl FnOnce(&TestTraits) -> T,
    ) -> T {
        let open = &|test: &Target| self.stand_in(features).open_test(test, &self.script_output());
        work(&TestTraits { package: self.package, settings: &self.settings, open })
    }

    fn stand_in(&self, features: &FeatureChoice) -> StandIn<'_> {
        StandIn {
            caller: Caller::BuildScript,
            cargo: self.cargo,
            workspace: self.workspace,
            package: self.package,
            folder: self.site.folder().join("stand-in"),
            target_dir: self.site.target_dir(),
            subject: self.builder.package.as_deref(),
            features: features.clone(),
            extra_features: &self.settings.features,
        }
    }

    /// What the script tells the compiler, as far as we know.
    fn script_output(&self) -> ScriptOutput {
        let so_far = ScriptOutput { out_dir: self.site.out_dir.clone(), ..ScriptOutput::default() };
        self.second_run.as_ref().map_or(so_far, |run| run.output.clone())
    }

    pub fn verification(&self) -> Verification {
        if self.builder.skips_verification {
            Verification::Off
        } else {
            Verification::WherePossible
        }
    }

    pub fn active_features(&self) -> Features {
        let variable =
            |name: &str| format!("CARGO_FEATURE_{}", name.to_uppercase().replace('-', "_"));
        let active = self.package.features.keys().filter(|it| env::var_os(variable(it)).is_some());
        Features { named: active.cloned().collect(), all: false, no_default: true }
    }
}

pub(super) struct Opened {
    pub project: Project,
    /// Why some dependencies were left out, if any were.
    pub shortfall: Option<Error>,
    /// Whether the package's own code could be read.
    pub reading: Result<(), Error>,
}
