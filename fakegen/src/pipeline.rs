//! Runs the stages in order, for the command and the build script alike.

use std::fmt;

use crate::Error;
use crate::extract::Project;
use crate::model::{Location, World};
use crate::output::{Change, Folder};
use crate::plan::{self, Plan};
use crate::render::{self, Rendered};
use crate::settings::Settings;

/// Enough for the deepest type that the JSON's nesting limit admits, in an unoptimized build. Only
/// the part that is used takes memory.
const STACK_BYTES: usize = 512 << 20;

/// What planning found out about a package's traits.
pub struct Report {
    /// Each trait that the settings pick, in order of path.
    pub traits: Vec<Entry>,
    /// Each trait with each of its direct supertraits, and so on upwards.
    pub graph: Vec<(String, String)>,
    /// Problems other than a skipped trait.
    pub warnings: Vec<Notice>,
}

/// One trait, and what became of it.
pub struct Entry {
    /// From its crate's name on.
    pub path: String,
    /// The direct ones.
    pub supertraits: Vec<String>,
    /// `file:line`.
    pub location: Option<String>,
    /// The path of its fake, from the fakes' module on.
    pub outcome: Result<String, Skip>,
}

/// Why a trait has no fake.
pub struct Skip {
    /// In a sentence.
    pub reason: String,
    /// What the user can do.
    pub mend: String,
    /// A short label to count by, such as `sealed`.
    pub kind: &'static str,
    /// Whether no other crate could implement it at all.
    pub is_unimplementable: bool,
}

/// Something the user should know of, which does not stop the other fakes.
#[derive(Clone)]
pub struct Notice {
    message: String,
    mend: String,
    location: Option<String>,
}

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

fn read<'a>(project: &'a Project, settings: &Settings) -> Result<(World<'a>, Settings), Error> {
    let world = World::new(project, settings)?;
    let settings =
        settings.applicable(|path| world.matching(path).is_ok(), |ty| world.parse_type(ty).is_ok());
    Ok((world, settings))
}

pub(crate) fn plan(project: &Project, settings: &Settings) -> Result<Plan, Error> {
    let (world, settings) = read(project, settings)?;
    plan::plan(&world, &settings)
}

pub(crate) fn explain(project: &Project, settings: &Settings, ty: &str) -> Result<String, Error> {
    let (world, settings) = read(project, settings)?;
    plan::explain(&world, &settings, ty)
}

pub(crate) fn generate(
    project: &Project,
    settings: &Settings,
) -> Result<(Rendered, Report), Error> {
    let plan = plan(project, settings)?;
    Ok((render::render(&plan, settings.templates.as_deref())?, Report::of(&plan)))
}

/// Points `project` at where the checked-in fakes stand.
pub(crate) fn view_from(folder: &Folder, project: &mut Project) -> Result<(), Error> {
    project.hide(folder.path());
    if folder.is_inside() { Ok(()) } else { project.view_from_outside() }
}

/// What it takes to bring the checked-in fakes up to date. A package with nothing to fake gets no
/// folder, unless one `is_expected`.
pub(crate) fn compare(
    folder: &Folder,
    project: &Project,
    settings: &Settings,
    is_expected: impl FnOnce() -> bool,
) -> Result<(Vec<Change>, Report), Error> {
    let (rendered, report) = generate(project, settings)?;
    let has_content = report.fake_count() > 0 || !settings.types.is_empty();
    let is_wanted = has_content || folder.has_fakes() || is_expected();
    Ok((folder.compare(if is_wanted { &rendered.files } else { &[] })?, report))
}

impl Report {
    pub(crate) fn of(plan: &Plan) -> Self {
        let place =
            |it: &Option<Location>| it.as_ref().map(|it| format!("{}:{}", it.file, it.line));
        let traits = plan.listing.iter().map(|listed| Entry {
            path: listed.path.clone(),
            supertraits: listed.supertraits.clone(),
            location: place(&listed.location),
            outcome: listed.outcome.as_ref().cloned().map_err(|skip| Skip {
                reason: skip.reason.clone(),
                mend: skip.mend.clone(),
                kind: skip.kind,
                is_unimplementable: skip.is_unimplementable,
            }),
        });
        let warnings = plan.warnings.iter().map(|warning| Notice {
            message: warning.message.clone(),
            mend: warning.mend.clone(),
            location: place(&warning.location),
        });
        Self { traits: traits.collect(), graph: plan.graph.clone(), warnings: warnings.collect() }
    }

    /// How many traits have a fake.
    pub fn fake_count(&self) -> usize {
        self.traits.iter().filter(|entry| entry.outcome.is_ok()).count()
    }

    /// The skipped traits, then the warnings.
    pub fn notices(&self) -> Vec<Notice> {
        let skipped = self.traits.iter().filter_map(|entry| {
            let skip = entry.outcome.as_ref().err()?;
            Some(Notice {
                message: format!("skipped `{}`: {}", entry.path, skip.reason),
                mend: skip.mend.clone(),
                location: entry.location.clone(),
            })
        });
        skipped.chain(self.warnings.iter().cloned()).collect()
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        if let Some(location) = &self.location {
            write!(f, "\n --> {location}")?;
        }
        if self.mend.is_empty() { Ok(()) } else { write!(f, "\nhelp: {}", self.mend) }
    }
}
