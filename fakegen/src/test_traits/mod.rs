//! Fakes the traits that a package's tests, benchmarks and examples declare.
//!
//! Each of those is a crate of its own, so it is read on its own, and gets a small set of fakes
//! beside those of the library. That is done only for the crates that use the library's fakes.

mod discovery;

use crate::Error;
use crate::extract::{Package, Project, Target, TargetKind};
use crate::output::{Folder, TestFakes};
use crate::pipeline::{self, Pipeline};
use crate::report::{Notice, Report};
use crate::settings::Settings;
use crate::verify::Verification;

pub(crate) use self::discovery::{declaring, settings_of_library};

pub(crate) struct TestTraits<'a> {
    pub package: &'a Package,
    pub settings: &'a Settings,
    /// Opens the package with one of these crates chosen.
    pub open: &'a dyn Fn(&Target) -> Result<Project, Error>,
}

impl TestTraits<'_> {
    /// What becomes of the traits of the tests that have `folder` as a module.
    pub fn list(&self, folder: &Folder) -> Report {
        self.each(&self.users_of(folder), Some(folder), |_, pipeline| pipeline.list())
    }

    /// The checked-in fakes of those tests. One that cannot be read keeps the fakes that it has.
    pub fn generate(&self, folder: &Folder, verification: Verification) -> (TestFakes, Report) {
        let old = |test: &Target| folder.text_of(&TestFakes::path(&test.crate_name()));
        let crates =
            self.package.targets.iter().filter(|target| !target.is(TargetKind::CustomBuild));
        let mut fakes = TestFakes(crates.map(|target| (target.crate_name(), None)).collect());
        let users = self.users_of(folder);
        for test in &users {
            fakes.0.insert(test.crate_name(), old(test).filter(|text| text.lines().count() > 1));
        }
        let report = self.each(&users, Some(folder), |test, pipeline| {
            let (rendered, report) =
                pipeline.generate(folder.path(), verification, |new, report| {
                    Ok(report.fake_count() > 0 && old(test) != Some(new.single_file()))
                })?;
            let code = (report.fake_count() > 0).then(|| rendered.single_file());
            fakes.0.insert(test.crate_name(), code);
            Ok(report)
        });
        (fakes, report)
    }

    /// Reads each of `tests` for `work`, and joins the reports. A test's failure is only a warning,
    /// since tests are often unfinished when their fakes are generated.
    pub fn each(
        &self,
        tests: &[&Target],
        checked_in: Option<&Folder>,
        mut work: impl FnMut(&Target, &Pipeline) -> Result<Report, Error>,
    ) -> Report {
        let mut all = Report::empty();
        for test in tests {
            let outcome = (self.open)(test).and_then(|mut project| {
                checked_in.inspect(|folder| project.hide(folder.path(), true));
                project.read_host()?;
                let settings = discovery::settings_of_test(self.package, self.settings, test);
                pipeline::run(&mut project, &settings, |pipeline| work(test, pipeline))
            });
            match outcome {
                Ok(mut report) => {
                    // A trait that a test keeps to itself is not worth a warning that it has no fake.
                    let traits = &mut report.traits;
                    traits.retain(|entry| {
                        !entry.outcome.as_ref().is_err_and(|skip| skip.is_unimplementable)
                    });
                    all.append(report);
                }
                Err(error) => all.warnings.push(Notice {
                    message: format!(
                        "could not fake the traits of the test `{}`: {error}",
                        test.name
                    ),
                    fix: String::new(),
                    location: None,
                }),
            }
        }
        all
    }

    fn users_of(&self, folder: &Folder) -> Vec<&Target> {
        if folder.is_inside() || self.package.chosen_binary.is_some() {
            return Vec::new();
        }
        let module = folder.path().file_name().unwrap_or_default().to_string_lossy();
        let mentions = [format!("mod {module};"), format!("{module}/mod.rs")];
        declaring(self.package, |source| mentions.iter().any(|mention| source.contains(mention)))
    }
}
