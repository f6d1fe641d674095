//! The build script's slow path: reads the package and writes its fakes.

use std::env;
use std::path::PathBuf;

use super::own_work::OwnWork;
use super::stamp::Stamp;
use super::{Builder, CheckedIn, Site, View, entry, views};
use crate::extract::{Cargo, FeatureChoice, Features, Inputs, Package, Project, Relevance};
use crate::extract::{ScriptOutput, SecondRun, StandIn, Workspace, cargo_home};
use crate::output::Folder;
use crate::plan::Retreats;
use crate::settings::{Layer, Settings, require_features};
use crate::verify::Verification;
use crate::{Error, disk, pipeline};

struct Run<'a> {
    builder: &'a Builder,
    site: &'a Site,
    workspace: &'a Workspace,
    package: &'a Package,
    settings: Settings,
    second_run: Option<SecondRun>,
    stamp: Stamp,
}

pub(super) fn run(
    builder: &Builder,
    site: &Site,
    second_run: Option<SecondRun>,
    mut stamp: Stamp,
) -> Result<Stamp, Error> {
    let manifest = site.package_root.join("Cargo.toml");
    let cargo = Cargo { offline: true, ..Cargo::default() };
    let workspace = &match Workspace::load(&cargo, Some(&manifest)) {
        Ok(workspace) => workspace,
        // As when the package is vendored into a workspace that does not list it.
        Err(error) => {
            stamp.watch(manifest);
            stamp.give_up(&error);
            return Ok(stamp);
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

    let manifests = ["Cargo.toml", "Cargo.lock"].map(|name| workspace.root.join(name));
    stamp.depend_on(manifests.into_iter().chain([manifest]), Relevance::Whole);
    if let Some(folder) = &settings.templates {
        stamp.depend_on_folder(folder);
    }
    let mut run = Run { builder, site, workspace, package, settings, second_run, stamp };
    if run.write_included()? {
        builder.checked_in.map(|action| run.tend_checked_in(action)).transpose()?;
    }
    Ok(run.stamp)
}

impl Run<'_> {
    /// Says whether the package could be read with all its dependencies.
    fn write_included(&mut self) -> Result<bool, Error> {
        let is_own = self.builder.package.is_none();
        let chosen = if is_own { self.builder.view } else { Some(View::Outside) };
        let views = views::choose(self.site, self.package, chosen, &mut self.stamp)?;
        let features = FeatureChoice { base: self.active_features(), ..FeatureChoice::default() };
        let (mut project, shortfall) = match self.open(features) {
            Ok(opened) => opened,
            Err(error) => {
                // With no dependency graph, there is no telling which file will mend it.
                let absent = self.site.folder().join("always");
                self.stamp.tell(format!("rerun-if-changed={}", absent.display()));
                self.stamp.give_up(&error);
                return Ok(false);
            }
        };
        if shortfall.is_some() {
            self.stamp.distrust();
            // The next build that downloads anything may be of the tests.
            downloads().into_iter().for_each(|folder| self.stamp.watch(folder));
        }
        // The crate is read with this `OUT_DIR`, and must not find fakes there that could be stale.
        entry::write(self.site, "")?;
        if is_own {
            project.hide(&disk::normalize(&self.package.root().join(&self.settings.out)), true);
            if let Err(error) = self.read_host(&mut project) {
                self.stamp.depend_on(views::own_sources(self.package)?, Relevance::Outline);
                self.stamp.depend_on_inputs(project.inputs()?);
                self.stamp.give_up(&error);
                return Ok(false);
            }
        }
        for &view in &views {
            let is_main = view == views[0];
            let outcome = self.aim(&mut project, view).and_then(|()| {
                pipeline::run(&mut project, &self.settings, |it| it.generate(&Retreats::default()))
            });
            let text = match outcome {
                Ok((rendered, report)) => {
                    let notices = report.notices().into_iter().filter(|_| is_main);
                    notices.for_each(|notice| self.stamp.warn(&notice.to_string()));
                    rendered.single_file()
                }
                Err(error) => match &shortfall {
                    None if is_main => return Err(error),
                    // It is an error only for a crate that includes this view, if any does.
                    None => entry::failure(&error.to_string()),
                    Some(reason) => entry::failure(&format!(
                        "{error}\nnote: not every dependency could be read; try `cargo fetch` and `touch build.rs`\n{reason}"
                    )),
                },
            };
            let file = self.site.folder().join(format!("{}.rs", view.file_stem()));
            disk::write_if_different(&file, &text)?;
        }
        self.stamp.depend_on_inputs(project.inputs()?);
        Ok(shortfall.is_none())
    }

    /// Runs the script a second time only if the crate needs a `cfg`, a variable or a file from it
    /// that is not there yet.
    fn read_host(&mut self, project: &mut Project) -> Result<(), Error> {
        let own_work = OwnWork::of(self.package);
        self.stamp.watches_package = own_work.exists && !own_work.names_inputs;
        let second_run = match &self.second_run {
            Some(second_run) => second_run,
            None => {
                let outcome = project.read_host();
                let has_left_overs =
                    |it: Inputs| it.files.keys().any(|it| self.site.is_left_over(it));
                let is_needed = own_work.exists
                    && (outcome.is_err()
                        || (own_work.may_set_cfg && project.has_unknown_cfg())
                        || has_left_overs(project.inputs()?));
                if !is_needed {
                    return outcome;
                }
                self.second_run.insert(self.site.run_again()?)
            }
        };
        self.stamp.note_second_run(second_run);
        project.set_script(second_run.output.clone());
        project.read_host()
    }

    /// Reads the package as the command does, so that the bytes do not depend on the build at hand.
    fn tend_checked_in(&mut self, action: CheckedIn) -> Result<(), Error> {
        let folder = Folder::new(self.workspace, self.package, &self.settings.out)?;
        let mut features = FeatureChoice::default();
        if self.builder.package.is_none() {
            let cargo = Cargo { offline: true, ..Cargo::default() };
            let triple = env::var("TARGET").unwrap_or_default();
            features.of_workspace = Workspace::features_in_use(&cargo, self.package, &triple);
            features.sets.clone_from(&self.settings.feature_sets);
        }
        let (mut project, shortfall) = self.open(features)?;
        if let Some(reason) = shortfall {
            return Err(
                reason.help("run `cargo fetch`, as the checked-in fakes need every dependency")
            );
        }
        match &self.builder.package {
            Some(name) => {
                project.hide(folder.path(), folder.is_inside());
                project.view_dependency(name)?;
            }
            None => pipeline::view_from(&folder, &mut project)?,
        }
        let (changes, _) = pipeline::run(&mut project, &self.settings, |pipeline| {
            pipeline.compare(&folder, Verification::On, || true)
        })?;
        if action == CheckedIn::Check && !changes.is_empty() {
            return Err(crate::output::stale(&changes)
                .help("run `cargo fakegen`, or build once with `CheckedIn::Refresh`"));
        }
        folder.apply(&changes)?;
        self.stamp.depend_on_inputs(project.inputs()?);
        self.stamp.depend_on_folder(folder.path());
        Ok(())
    }

    fn aim(&self, project: &mut Project, view: View) -> Result<(), Error> {
        match (&self.builder.package, view) {
            (Some(name), _) => project.view_dependency(name),
            (None, View::Outside) => project.view_from_outside(),
            // A project starts out seen from inside, and that view is always the first.
            (None, View::Inside) => Ok(()),
        }
    }

    fn open(&self, features: FeatureChoice) -> Result<(Project, Option<Error>), Error> {
        let stand_in = StandIn {
            workspace: self.workspace,
            package: self.package,
            folder: self.site.folder().join("stand-in"),
            target_dir: self.site.target_dir(),
            subject: self.builder.package.as_deref(),
            features,
            extra_features: &self.settings.features,
        };
        let (mut project, shortfall) = stand_in.open()?;
        let so_far = ScriptOutput { out_dir: self.site.out_dir.clone(), ..ScriptOutput::default() };
        project.set_script(self.second_run.as_ref().map_or(so_far, |run| run.output.clone()));
        Ok((project, shortfall))
    }

    fn active_features(&self) -> Features {
        let variable =
            |name: &str| format!("CARGO_FEATURE_{}", name.to_uppercase().replace('-', "_"));
        let active = self.package.features.keys().filter(|it| env::var_os(variable(it)).is_some());
        Features { named: active.cloned().collect(), all: false, no_default: true }
    }
}

/// The folder that changes when Cargo downloads a crate. Cargo takes whatever is spelt as a path
/// into its registry to be constant, so this one goes round by the parent.
fn downloads() -> Option<PathBuf> {
    let home = cargo_home()?.canonicalize().ok()?;
    Some(home.join("..").join(home.file_name()?).join("registry/cache"))
}
