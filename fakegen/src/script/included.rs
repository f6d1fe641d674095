//! Writes the fakes that `include_fakes!` includes, after compiling those that have changed.

use std::fs;
use std::path::PathBuf;

use super::generate::{Opened, Run};
use super::own_work::OwnWork;
use super::{View, entry, views};
use crate::extract::{FeatureChoice, Inputs, Project, Relevance, cargo_home};
use crate::pipeline::{self, Pipeline};
use crate::report::Report;
use crate::test_traits::settings_of_library;
use crate::{Error, disk};

impl Run<'_> {
    /// Says whether the package could be read with all its dependencies.
    pub(super) fn write_included(&mut self) -> Result<bool, Error> {
        let is_own = self.builder.package.is_none();
        let chosen = if is_own { self.builder.view } else { Some(View::Outside) };
        let views = views::choose(self.site, self.package, chosen, &mut self.stamp)?;
        let features = FeatureChoice { base: self.active_features(), ..FeatureChoice::default() };
        // The crate is read with this `OUT_DIR`, and must not find fakes there that could be stale.
        entry::write(self.site, "")?;
        let read = |run: &mut Self, project: &mut Project| match is_own {
            true => run.read_host(project),
            false => Ok(()),
        };
        let Opened { mut project, shortfall, reading } = match self.open(&features, read) {
            Ok(opened) => opened,
            Err(error) => {
                // With no dependency graph, there is no telling which file will fix it.
                self.stamp.tell(self.site.always_rerun());
                self.stamp.give_up(&error);
                return Ok(false);
            }
        };
        if shortfall.is_some() {
            self.stamp.distrust();
            // The next build that downloads anything may be of the tests.
            downloads().into_iter().for_each(|folder| self.stamp.watch(folder));
        }
        if let Err(error) = reading {
            self.stamp.depend_on(views::own_sources(self.package)?, Relevance::Outline);
            self.stamp.depend_on_inputs(project.inputs()?);
            self.stamp.give_up(&error);
            return Ok(false);
        }
        let mut is_complete = shortfall.is_none();
        let settings = settings_of_library(self.package, &self.settings);
        for &view in &views {
            let is_main = view == views[0];
            let generate = |run: &Self, project: &mut Project| {
                run.aim(project, view)?;
                let (stem, is_inside) = (view.file_stem(), view == View::Inside);
                pipeline::run(project, &settings, |it| run.verified(it, stem, is_inside))
            };
            let outcome = generate(self, &mut project).or_else(|error| {
                // The settings may name a trait that needs a feature which only a sibling turns on.
                let unified = is_main.then(|| self.open_unified(&features, read)).flatten();
                let mut unified = unified.ok_or_else(|| error.clone())?;
                let generated = generate(self, &mut unified).map_err(|_| error)?;
                project = unified;
                Ok::<_, Error>(generated)
            });
            let text = match (outcome, &shortfall) {
                (Ok((text, report)), _) => {
                    let notices = report.notices().into_iter().filter(|_| is_main);
                    notices.for_each(|notice| self.stamp.warn(&notice.to_string()));
                    text
                }
                (Err(error), None) => {
                    // Another view's error matters only to a crate that includes it, if any does.
                    if is_main {
                        self.stamp.distrust();
                        self.stamp.warn(&format!("no fakes: {error}"));
                        is_complete = false;
                    }
                    entry::failure(&error.to_string())
                }
                (Err(error), Some(reason)) => entry::failure(&format!(
                    "{error}\nnote: not every dependency could be read; try `cargo fetch` and `touch build.rs`\n{reason}"
                )),
            };
            disk::write_if_different(&self.site.file(view.file_stem()), &text)?;
        }
        if is_own && views.contains(&View::Outside) {
            self.write_test_fakes(&features)?;
        }
        self.stamp.depend_on_inputs(project.inputs()?);
        Ok(is_complete)
    }

    /// The text for the file with this `stem`. The compiler gets the same code as a folder of
    /// files, so that each error points at one fake. If the crate that `pipeline` has read includes
    /// these fakes, it includes that folder meanwhile.
    pub(super) fn verified(
        &self,
        pipeline: &Pipeline,
        stem: &str,
        is_included: bool,
    ) -> Result<(String, Report), Error> {
        let old = fs::read_to_string(self.site.file(stem)).ok();
        let folder = self.site.folder().join("to-verify").join(stem);
        let generated = pipeline.generate(&folder, self.verification(), |new, _| {
            if is_included && !self.builder.skips_verification {
                for file in &new.files {
                    disk::write_if_different(&folder.join(&file.path), &file.text)?;
                }
                let root = folder.join("mod.rs");
                entry::write(
                    self.site,
                    &format!("pub use self::generated::*; #[path = {root:?}] mod generated;"),
                )?;
            }
            Ok(old != Some(new.single_file()))
        });
        entry::write(self.site, "")?;
        generated.map(|(rendered, report)| (rendered.single_file(), report))
    }

    /// Runs the script a second time only if the crate needs a `cfg`, a variable or a file from it
    /// that is not there yet.
    fn read_host(&mut self, project: &mut Project) -> Result<(), Error> {
        project.hide(&disk::normalize(&self.package.root().join(&self.settings.out)), true);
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

    fn aim(&self, project: &mut Project, view: View) -> Result<(), Error> {
        match (&self.builder.package, view) {
            (Some(name), _) => project.view_dependency(name),
            (None, View::Outside) => project.view_from_outside(),
            // A project starts out seen from inside, and that view is always the first.
            (None, View::Inside) => Ok(()),
        }
    }
}

/// The folder that changes when Cargo downloads a crate. Cargo takes whatever is spelt as a path
/// into its registry to be constant, so this one goes round by the parent.
fn downloads() -> Option<PathBuf> {
    let home = cargo_home()?.canonicalize().ok()?;
    Some(home.join("..").join(home.file_name()?).join("registry/cache"))
}
