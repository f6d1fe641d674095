//! The build script's slow path: reads the package and writes its fakes.

use std::env;

use super::stamp::Stamp;
use super::{Builder, CheckedIn, Site, View, entry, views};
use crate::extract::{Cargo, Completeness, Features, Package, Project, Relevance};
use crate::extract::{ScriptOutput, StandIn, Workspace, cargo_home};
use crate::output::Folder;
use crate::settings::{Layer, Settings, require_features};
use crate::{Error, disk, pipeline};

struct Run<'a> {
    builder: &'a Builder,
    site: &'a Site,
    workspace: &'a Workspace,
    package: &'a Package,
    settings: Settings,
    script: Option<ScriptOutput>,
    stamp: Stamp,
}

pub(super) fn run(
    builder: &Builder,
    site: &Site,
    script: Option<ScriptOutput>,
    mut stamp: Stamp,
) -> Result<Stamp, Error> {
    let manifest = site.package_root.join("Cargo.toml");
    let cargo = Cargo { offline: true, ..Cargo::default() };
    let workspace = &Workspace::load(&cargo, Some(&manifest))?;
    let package = workspace.member_at(&manifest)?;
    let stated = match builder.package {
        Some(_) => Layer::default(),
        None => Layer::of_manifests(workspace, package)?,
    };
    let settings = builder.layer.clone().over(stated).settle(package)?;

    let manifests = ["Cargo.toml", "Cargo.lock"].map(|name| workspace.root.join(name));
    stamp.depend_on(manifests.into_iter().chain([manifest]), Relevance::Whole);
    if let Some(folder) = &settings.templates {
        stamp.depend_on_folder(folder);
    }
    let mut run = Run { builder, site, workspace, package, settings, script, stamp };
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
        let (mut project, completeness) = self.open(self.active_features())?;
        let is_whole = completeness == Completeness::Whole;
        if !is_whole {
            self.stamp.distrust();
            // The next build that downloads anything may be of the tests.
            let stores = ["registry/cache", "git/db"].map(|it| Some(cargo_home()?.join(it)));
            stores.into_iter().flatten().for_each(|store| self.stamp.watch(store));
        }
        if is_own {
            project.hide(&disk::normalize(&self.package.root().join(&self.settings.out)));
            // The compiler reports a broken crate better than a failed build script can, and an
            // editor keeps working meanwhile.
            if let Err(error) = project.read_host() {
                self.stamp.distrust();
                self.stamp.depend_on(views::own_sources(self.package)?, Relevance::Outline);
                self.stamp.depend_on_project(&project);
                self.stamp.warn(&format!("no fakes, as `{}` does not compile", self.package.name));
                self.stamp.entry = entry::failure(&error.to_string());
                return Ok(false);
            }
        }
        for &view in &views {
            let is_main = view == views[0];
            let outcome = self.aim(&mut project, view);
            let text = match outcome.and_then(|()| pipeline::generate(&project, &self.settings)) {
                Ok((rendered, report)) => {
                    let notices = report.notices().into_iter().filter(|_| is_main);
                    notices.for_each(|notice| self.stamp.warn(&notice.to_string()));
                    rendered.single_file()
                }
                Err(error) if is_main && is_whole => return Err(error),
                // It is an error only for a crate that includes this view, and there may be none.
                Err(error) => entry::failure(&error.to_string()),
            };
            let file = self.site.folder().join(format!("{}.rs", view.file_stem()));
            disk::write_if_different(&file, &text)?;
        }
        self.stamp.depend_on_project(&project);
        Ok(is_whole)
    }

    /// Reads the package as the command does, so that the bytes do not depend on the build at hand.
    fn tend_checked_in(&mut self, action: CheckedIn) -> Result<(), Error> {
        let folder = Folder::new(self.workspace, self.package, &self.settings.out)?;
        let (mut project, _) = self.open(Features::default())?;
        match &self.builder.package {
            Some(name) => project.view_dependency(name)?,
            None => pipeline::view_from(&folder, &mut project)?,
        }
        let (changes, _) = pipeline::compare(&folder, &project, &self.settings, || true)?;
        if action == CheckedIn::Check && !changes.is_empty() {
            let files: Vec<_> = changes.iter().map(|it| it.path.display().to_string()).collect();
            let message = format!("the checked-in fakes are stale:\n  {}", files.join("\n  "));
            return Err(Error::new(message)
                .help("run `cargo fakegen`, or build once with `CheckedIn::Refresh`"));
        }
        folder.apply(&changes)?;
        self.stamp.depend_on_project(&project);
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

    fn open(&self, mut features: Features) -> Result<(Project, Completeness), Error> {
        let wanted = &self.settings.features[..];
        let extra_features = self.builder.package.as_deref().map(|name| (name, wanted));
        if extra_features.is_none() {
            require_features(self.package, wanted)?;
            features.named.extend_from_slice(wanted);
        }
        let stand_in = StandIn {
            workspace: self.workspace,
            package: self.package,
            folder: self.site.folder().join("stand-in"),
            target_dir: self.site.target_dir(),
            extra_features,
        };
        let (mut project, completeness) = stand_in.open(&features)?;
        if let Some(script) = &self.script {
            project.set_script(script.clone());
        }
        Ok((project, completeness))
    }

    fn active_features(&self) -> Features {
        let variable =
            |name: &str| format!("CARGO_FEATURE_{}", name.to_uppercase().replace('-', "_"));
        let active = self.package.features.keys().filter(|it| env::var_os(variable(it)).is_some());
        Features { named: active.cloned().collect(), all: false, no_default: true }
    }
}
