//! Refreshes or checks the checked-in fakes from a build script.

use std::env;

use super::generate::{Opened, Run};
use super::{CheckedIn, Stale};
use crate::extract::{FeatureChoice, Workspace};
use crate::output::{self, Folder, TestFakes};
use crate::test_traits::settings_of_library;
use crate::{Error, pipeline};

impl Run<'_> {
    /// Reads the package as the command does, so that the bytes do not depend on the build at hand.
    pub(super) fn tend_checked_in(&mut self, action: CheckedIn) -> Result<Option<Stale>, Error> {
        let folder = Folder::new(self.workspace, self.package, &self.settings.out)?;
        Folder::require_unshared(self.workspace, &[(self.package, &folder)])?;
        let mut features = FeatureChoice::default();
        if self.builder.package.is_none() {
            let triple = env::var("TARGET").unwrap_or_default();
            features.of_workspace = Workspace::features_in_use(self.cargo, self.package, &triple);
            features.sets.clone_from(&self.settings.feature_sets);
        }
        let Opened { mut project, shortfall, reading } =
            self.open(&features, |run, project| match &run.builder.package {
                Some(name) => {
                    project.hide(folder.path(), folder.is_inside());
                    project.view_dependency(name)
                }
                None => pipeline::view_from(&folder, project),
            })?;
        if let Some(reason) = shortfall {
            let help = "run `cargo fetch`, as the checked-in fakes need every dependency";
            return Err(reason.help(help));
        }
        reading?;

        let of_tests = match self.builder.package {
            Some(_) => TestFakes::default(),
            None => {
                self.with_tests(&features, |tests| tests.generate(&folder, self.verification()).0)
            }
        };
        let settings = settings_of_library(self.package, &self.settings);
        let (changes, _) = pipeline::run(&mut project, &settings, |pipeline| {
            pipeline.compare(&folder, &of_tests, self.verification(), || true)
        })?;
        if action == CheckedIn::Check && !changes.is_empty() {
            let help = "run `cargo fakegen`, or build once with `CheckedIn::Refresh`";
            return Ok(Some(Stale(output::stale(&changes).help(help))));
        }
        folder.apply(&changes)?;
        self.stamp.depend_on_inputs(project.inputs()?);
        self.stamp.depend_on_folder(folder.path());
        Ok(None)
    }
}
