//! Reads a member's code, and lists, explains or generates its fakes.

use std::collections::BTreeMap;

use super::description::describe;
use super::lookup::look_up;
use super::{Change, Lookup, Member, Query, Question, Report, Verification};
use crate::Error;
use crate::extract::{FeatureChoice, Package, Project, Target, TargetKind};
use crate::pipeline::{self, Pipeline};
use crate::settings::Settings;
use crate::test_traits::{TestTraits, settings_of_library};

/// Fakes that have been generated and not yet written.
pub struct Update {
    /// Empty if the checked-in fakes are fresh.
    pub changes: Vec<Change>,
    /// What was faked and what was not.
    pub report: Report,
}

/// The crate that will compile what is generated.
#[derive(Clone, Copy)]
pub(super) enum View {
    /// The one that has the folder `out` as a module.
    Fakes,
    /// The shared crate of doubles, for the setting `everywhere`.
    SharedDoubles,
}

impl Member {
    /// Reads the package, and says what some paths stand for.
    pub fn look_up(&self, query: &Query) -> Result<Lookup, Error> {
        self.read(|pipeline| Ok(look_up(&pipeline.world, query)))
    }

    /// Reads the package, or one of its integration tests, and lets `work` ask what fakes would be like.
    pub fn inspect<T>(
        &self,
        test: Option<&str>,
        work: impl Fn(&Question) -> T,
    ) -> Result<T, Error> {
        let ask = |pipeline: &Pipeline| {
            Ok(work(&|request| {
                describe(&pipeline.world, pipeline.project, &pipeline.settings, request)
            }))
        };
        let Some(test) = self
            .package
            .targets
            .iter()
            .find(|target| target.is(TargetKind::Test) && Some(&*target.crate_name()) == test)
        else {
            let settings = Settings { awaits_doubles: true, ..self.settings.clone() };
            return self.read_with(&settings, View::Fakes, ask);
        };
        let mut project = self.with_tests(|tests| (tests.open)(test))?;
        project.hide(self.out(), true);
        project.read_host()?;
        pipeline::run(&mut project, &Settings { awaits_doubles: true, ..Settings::default() }, ask)
    }

    /// Plans the fakes, and stops there.
    pub fn list(&self) -> Result<Report, Error> {
        let mut report = self.read(|pipeline| pipeline.list())?;
        report.append(self.with_tests(|tests| tests.list(&self.folder)));
        Ok(report)
    }

    /// As [`Self::list`], but a trait that lacks a dependency is a skip even if it is named exactly.
    pub fn list_before_init(&self) -> Result<Report, Error> {
        let settings = Settings { awaits_dependencies: true, ..self.settings.clone() };
        let mut report = self.read_with(&settings, View::Fakes, |pipeline| pipeline.list())?;
        report.append(self.with_tests(|tests| tests.list(&self.folder)));
        Ok(report)
    }

    /// A type's formatter distances and its dummy's recipe.
    pub fn explain(&self, ty: &str) -> Result<String, Error> {
        self.read(|pipeline| pipeline.explain(ty))
    }

    /// Generates the fakes. With nothing to fake there are no files, unless a module `is_declared`.
    pub fn generate(
        &self,
        verification: Verification,
        is_declared: impl Fn() -> bool,
    ) -> Result<Update, Error> {
        let (changes, report) = self.read(|pipeline| {
            let (of_tests, on_tests) =
                self.with_tests(|tests| tests.generate(&self.folder, verification));
            let (changes, mut report) =
                pipeline.compare(&self.folder, &of_tests, verification, &is_declared)?;
            report.append(on_tests);
            Ok((changes, report))
        })?;
        Ok(Update { changes, report })
    }

    /// The changes that remove its checked-in fakes.
    pub fn without_fakes(&self) -> Result<Update, Error> {
        Ok(Update { changes: self.folder.compare(&[])?, report: Report::empty() })
    }

    /// Makes the changes.
    pub fn write(&self, update: &Update) -> Result<(), Error> {
        self.folder.apply(&update.changes)
    }

    /// The inherited paths and types that it does not have, each with the error that says so.
    pub(super) fn unknown_settings(&self) -> Result<BTreeMap<String, Error>, Error> {
        let known = self.unknown.borrow().clone();
        match known {
            Some(unknown) => Ok(unknown),
            None if self.settings.shared.is_empty() => Ok(BTreeMap::new()),
            None => self.read(|pipeline| Ok(pipeline.unknown.clone())),
        }
    }

    fn feature_choice(&self) -> FeatureChoice {
        let (base, sets) = (self.features.clone(), self.settings.feature_sets.clone());
        FeatureChoice { base, sets, of_workspace: Vec::new() }
    }

    fn with_tests<T>(&self, work: impl FnOnce(&TestTraits) -> T) -> T {
        let Self { cargo, workspace, package, settings, .. } = self;
        let open = &|test: &Target| {
            let package = Package { chosen_test: Some(test.clone()), ..package.clone() };
            Project::open(cargo, workspace, &package, &self.feature_choice())
        };
        work(&TestTraits { package, settings, open })
    }

    fn read<T>(&self, work: impl Fn(&Pipeline) -> Result<T, Error>) -> Result<T, Error> {
        self.read_with(&self.settings, View::Fakes, |pipeline| {
            self.unknown.replace(Some(pipeline.unknown.clone()));
            work(pipeline)
        })
    }

    /// Reads the package on its own or, if that fails, with the features that the rest of the
    /// workspace turns on. If both fail, the error is that of the first.
    pub(super) fn read_with<T>(
        &self,
        settings: &Settings,
        view: View,
        work: impl Fn(&Pipeline) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Self { cargo, workspace, package, folder, .. } = self;
        let (features, settings) = (self.feature_choice(), settings_of_library(package, settings));
        let attempt = |project: &mut Project| {
            pipeline::view_from(folder, project)?;
            match view {
                View::Fakes => project.swap_everywhere(&settings.everywhere),
                View::SharedDoubles => project.view_from_shared_doubles(),
            }
            pipeline::run(project, &settings, &work)
        };
        let error = match Project::open(cargo, workspace, package, &features) {
            Ok(mut project) => match attempt(&mut project) {
                Err(error) if project.lacks_workspace_features() => error,
                outcome => return outcome,
            },
            Err(error) => error,
        };
        let unified = Project::open_unified(cargo, workspace, package, &features);
        unified.and_then(|mut project| attempt(&mut project).ok()).ok_or(error)
    }
}
