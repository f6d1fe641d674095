//! Swaps doubles into the user's code: `cargo fakegen add`, and `init` under `everywhere`.
//!
//! | Step | Where |
//! | --- | --- |
//! | Work out what each path means, widen it and write its setting | `request` |
//! | Find where the source uses a doubled item | `mentions`, `uses` |
//! | Swap the imports | `imports`, `use_items` |
//! | Or write the crates of doubles and the line at the crate's root | `everywhere` |
//! | Compile, and leave real each type that cannot be swapped everywhere | `checking` |
//!
//! All of it happens in a [`Stage`], so the user's files change only at the very end. `reach` uses
//! the same search to warn, on any run, of code that still has the real item.

mod checking;
pub mod everywhere;
mod imports;
mod mentions;
pub mod reach;
mod request;
mod session;
mod use_items;
mod uses;

use fakegen::Error;
use fakegen::command::{self, Member, Report, Verification};

use self::session::Session;
use crate::cargo::Build;
use crate::setup::{self, RUNTIME, Runtime, Table};
use crate::stage::Stage;
use crate::terminal::{Terminal, count, short};

/// Adds `paths` to the member's fakes, and sets the package up. With no paths, this is `init`.
pub fn add(
    build: &Build,
    member: &Member,
    paths: &[String],
    runtime: &Runtime,
    verification: Verification,
) -> Result<(), Error> {
    let terminal = build.terminal;
    everywhere::require_possible(member)?;
    let mut session = Session::new(Stage::new(build, &build.metadata()?)?, member)?;
    let outcome = edit(&mut session, member, paths, runtime, verification);
    let report = outcome.map_err(|error| session.failure(&error))?;

    let changes = session.stage.changes();
    if build.cargo.locked && changes.iter().any(|change| change.path == member.lock_file()) {
        let message = "the lock file needs to be updated, but `--locked` was passed";
        return Err(command::error(message, "run the command again without it"));
    }
    session.stage.apply(&changes)?;
    session.edits.iter().for_each(|(verb, edit)| terminal.status(verb, edit));
    let fakes = format!("{} in {}", count(report.fake_count(), "fake"), short(member.out()));
    match changes.len() {
        0 => terminal.status("Fresh", &fakes),
        _ if is_scripted(member) => {}
        files => {
            terminal.status("Generated", &format!("{fakes} ({} changed)", count(files, "file")))
        }
    }
    let notices = report.notices().into_iter().map(|notice| notice.to_string());
    for warning in notices.chain(session.warnings.iter().cloned()) {
        terminal.warning(&session.stage.unstaged(&warning));
    }
    let member = member.reloaded()?;
    reach::warn(build, &member, &report)?;
    if is_scripted(&member) { Ok(()) } else { setup::advise(&member, terminal) }
}

/// Whether a build script generates the member's fakes, so that none are checked in.
fn is_scripted(member: &Member) -> bool {
    member.builds_with("fakegen") && !member.out().exists()
}

fn edit(
    session: &mut Session,
    original: &Member,
    paths: &[String],
    runtime: &Runtime,
    verification: Verification,
) -> Result<Report, Error> {
    let baseline = checking::Baseline::of(session)?;
    let entries = request::add_entries(session, paths)?;
    if !original.depends_on(RUNTIME) {
        let entry = setup::runtime_entry(original, runtime);
        session.edit_manifest(RUNTIME, |text| {
            setup::with_entry(text, Table::DevDependencies, RUNTIME, entry)
        })?;
    }
    let report = add_missing_packages(session)?;
    if session.member.is_inside() {
        imports::swap(session, &report.doubled, &entries)?;
    }
    if !is_scripted(original) {
        let root = session.member.crate_root().to_owned();
        session.stage.note(&root)?;
        if session.member.is_inside() && !setup::is_declared(&session.member) {
            setup::declare(&session.member, Terminal::new(true, None))?;
            session.record("Adding", &format!("the fakes' module to {}", session.name_of(&root)));
        }
    }
    let report = loop {
        let report = match is_scripted(original) {
            true => session.member.list()?,
            false => generate(session, verification)?,
        };
        if baseline.accepts(session, &report.doubled, paths)? {
            break report;
        }
    };
    session.format_sources()?;
    Ok(report)
}

/// Adds the packages that signatures name, as `init` does, and gives the plan that follows.
fn add_missing_packages(session: &mut Session) -> Result<Report, Error> {
    loop {
        let report = session.member.list_before_init()?;
        let mut is_complete = true;
        for package in report.missing() {
            if !session.member.depends_on(&package.name) {
                let member = session.member.reloaded()?;
                session.edit_manifest(&package.name, |text| {
                    setup::with_locked(text, &member, package)
                })?;
                is_complete = false;
            }
        }
        if is_complete {
            return Ok(report);
        }
    }
}

fn generate(session: &mut Session, verification: Verification) -> Result<Report, Error> {
    let mut warnings = Vec::new();
    if !session.member.everywhere().is_empty() {
        let shared = everywhere::generate(&session.member, verification)?;
        for change in &shared.changes {
            session.stage.note(&change.path)?;
            command::put_file(&change.path, change.new.as_deref())?;
        }
        everywhere::set_up(session)?;
        warnings = shared.report.warnings;
    }
    let mut update = session.member.generate(verification, || true)?;
    update.changes.iter().try_for_each(|change| session.stage.note(&change.path))?;
    session.member.write(&update)?;
    everywhere::add_warnings(&mut update.report, warnings);
    Ok(update.report)
}
