//! Runs the stages in order, for the command and the build script alike.

use std::collections::BTreeMap;
use std::path::Path;

use crate::Error;
use crate::extract::{Inputs, Project, Source};
use crate::model::World;
use crate::output::{Change, Folder, TestFakes};
use crate::plan::{self, Fallbacks, Plan};
use crate::render::{self, Rendered};
use crate::report::{Notice, Report};
use crate::settings::Settings;
use crate::verify::{Verification, Verifier};

/// Enough for the deepest type that the JSON's nesting limit admits, in an unoptimized build. Only
/// the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// Runs `work` where recursion over a deeply nested type cannot overflow the stack.
pub fn with_large_stack<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("fakegen".into()).stack_size(STACK_BYTES);
        let running = thread.spawn_scoped(scope, work);
        let running =
            running.map_err(|it| Error::new(format!("could not start a thread: {it}")))?;
        running.join().unwrap_or_else(|_| {
            Err(Error::new("fakegen failed through a fault of its own, shown above")
                .help("add the trait that causes it to `skip`, and please report the fault"))
        })
    })
}

/// A package that has been read, ready for the later stages.
pub(crate) struct Pipeline<'a> {
    pub project: &'a Project,
    pub world: World<'a>,
    /// Without the shared entries that mean nothing in this package.
    pub settings: Settings,
    /// Those entries, each with the error that it would be here.
    pub unknown: BTreeMap<String, Error>,
    /// Why the package could not be read under `cfg(test)`, where that was needed.
    unread_tests: Option<Error>,
}

/// Builds the model and hands it to `work`. Only the model shows whether `cfg(test)` hides a trait
/// or a member of one, in which case the package is read again first.
pub(crate) fn run<T>(
    project: &mut Project,
    settings: &Settings,
    work: impl FnOnce(&Pipeline) -> Result<T, Error>,
) -> Result<T, Error> {
    let first = Pipeline::new(project, settings, None)?;
    if !first.world.hides_test_items() {
        return work(&first);
    }
    drop(first);
    let unread_tests = project.read_tests().err();
    work(&Pipeline::new(project, settings, unread_tests)?)
}

/// Reads the package for the checked-in fakes in `folder`.
pub(crate) fn view_from(folder: &Folder, project: &mut Project) -> Result<(), Error> {
    project.hide(folder.path(), folder.is_inside());
    project.look_for_prelude();
    project.read_host()?;
    if folder.is_inside() { Ok(()) } else { project.view_from_outside() }
}

impl<'a> Pipeline<'a> {
    fn new(
        project: &'a Project,
        settings: &Settings,
        unread_tests: Option<Error>,
    ) -> Result<Self, Error> {
        let world = World::new(project, settings)?;
        let unknown = settings.shared.iter().filter_map(|entry| {
            let error = match settings.is_type(entry) {
                true => world.parse_type(entry).err(),
                false => world
                    .matching(entry)
                    .err()
                    .filter(|_| !settings.names_something_else(&world, entry)),
            };
            Some((entry.clone(), error?))
        });
        let unknown = BTreeMap::from_iter(unknown);
        let settings = settings.without(|entry| unknown.contains_key(entry));
        Ok(Self { project, world, settings, unknown, unread_tests })
    }

    pub fn list(&self) -> Result<Report, Error> {
        Ok(self.report(&plan::plan(&self.world, &self.settings, &Fallbacks::default())?))
    }

    /// The files and variables that the fakes depend on.
    pub fn inputs(&self) -> Result<Inputs, Error> {
        self.project.inputs()
    }

    /// The names of the crates that the fakes can use, except for std.
    pub fn externs(&self) -> Vec<String> {
        self.project.viewpoint().externs.keys().cloned().collect()
    }

    pub fn explain(&self, ty: &str) -> Result<String, Error> {
        plan::explain(&self.world, &self.settings, ty)
    }

    /// Renders the fakes, and plans again whatever the compiler refuses of them as the contents of
    /// `folder`. `inspect` gets each attempt before the compiler does, and says whether it differs
    /// from the fakes that are there.
    pub fn generate(
        &self,
        folder: &Path,
        verification: Verification,
        mut inspect: impl FnMut(&mut Rendered, &Report) -> Result<bool, Error>,
    ) -> Result<(Rendered, Report), Error> {
        let templates = self.settings.templates.as_deref();
        let mut verifier = Verifier::new(self.project, folder, verification, templates.is_some());
        loop {
            let plan = plan::plan(&self.world, &self.settings, &verifier.fallbacks)?;
            let mut rendered = render::render(&plan, templates)?;
            let mut report = self.report(&plan);
            verifier.adapt(&mut rendered.files);
            let have_changed = inspect(&mut rendered, &report)?;
            if verifier.admits(&rendered.files, have_changed)? {
                let entry = |path: &str| report.traits.iter().find(|entry| entry.path == path);
                let notices = verifier.notices(|path| entry(path).map(|it| it.location.clone()));
                report.warnings.extend(notices);
                return Ok((rendered, report));
            }
        }
    }

    /// What it takes to bring the checked-in fakes up to date. A package with nothing to fake gets
    /// no folder, unless one `is_expected`.
    pub fn compare(
        &self,
        folder: &Folder,
        of_tests: &TestFakes,
        verification: Verification,
        is_expected: impl Fn() -> bool,
    ) -> Result<(Vec<Change>, Report), Error> {
        let mut changes = Vec::new();
        let (_, report) = self.generate(folder.path(), verification, |rendered, report| {
            let has_content = report.fake_count() > 0 || !self.settings.types.is_empty();
            if !has_content && !folder.has_fakes() && !is_expected() {
                rendered.files.clear();
            }
            changes = folder.compare(&of_tests.added_to(&rendered.files))?;
            Ok(!changes.is_empty())
        })?;
        Ok((changes, report))
    }

    fn report(&self, plan: &Plan) -> Report {
        let mut report = Report::of(plan, self.project);
        report.warnings.extend(self.unread_tests.iter().map(|error| Notice {
            message: format!("under `cfg(test)`: {error}"),
            fix: String::new(),
            location: None,
        }));
        report
    }
}
