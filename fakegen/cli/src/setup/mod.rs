//! What a package needs before its fakes compile: `init` adds it, and any other run says what it is.

mod build_script;
mod declaration;
mod edits;
mod manifest;
mod runtime;
mod script_source;
mod settings;

pub use build_script::set_up_build_script;
pub use declaration::{has_code, is_declared, module_insertion, module_name, under_cfg};
pub use edits::keeping_line_ends;
use fakegen::Error;
use fakegen::command::{self, Member};
pub use manifest::{Table, runtime_entry, with_entry};
pub use runtime::Runtime;
pub use settings::SettingsEditor;
use toml_edit::Value;

use self::edits::edit;
use crate::terminal::{Terminal, short};

const GENERATOR: &str = "fakegen";
pub const RUNTIME: &str = "fakegen-runtime";
const RUST_VERSION: &str = env!("CARGO_PKG_RUST_VERSION");

pub fn advise(member: &Member, terminal: Terminal) -> Result<(), Error> {
    let mut steps = Vec::new();
    if !member.depends_on(RUNTIME) {
        let entry = manifest::runtime_entry(member, &Runtime::locate(None)?);
        let lines = format!("[dev-dependencies]\n{RUNTIME} = {entry}");
        steps.push(step(&short(member.manifest()), &lines));
    }
    if let Some(lines) = declaration::missing(member) {
        steps.push(step(&declaration::place(member), &lines));
    }
    if !steps.is_empty() {
        let steps = steps.concat();
        terminal.note(&format!("to use the fakes, run `cargo fakegen init`, or add{steps}"));
    }
    Ok(())
}

/// Adds the packages that signatures name. Gives the member anew if there were any, and says
/// whether it has a trait to fake.
pub fn add_dependencies(
    member: &Member,
    terminal: Terminal,
) -> Result<(Option<Member>, bool), Error> {
    let mut edited: Option<Member> = None;
    // A trait is skipped for the first package that it lacks, and may lack another.
    loop {
        let member = edited.as_ref().unwrap_or(member);
        let report = member.list_before_init()?;
        let mut missing = Vec::from_iter(report.missing());
        // Another version of it, or an optional one, already has its name in the manifest.
        missing.retain(|package| !member.depends_on(&package.name));
        missing.sort_by_key(|package| &package.name);
        missing.dedup_by_key(|package| &package.name);
        for package in &missing {
            add(member, &package.name, manifest::locked_entry(member, package), terminal)?;
        }
        if missing.is_empty() {
            return Ok((edited, report.fake_count() > 0));
        }
        edited = Some(member.reloaded()?);
    }
}

/// Adds the runtime and does `work`, which can then compile the fakes. Cargo may be unable to get
/// the runtime just now, as under `--locked`, so on failure the manifest is put back.
pub fn try_with_runtime<T>(
    member: &Member,
    runtime: &Runtime,
    terminal: Terminal,
    work: impl FnOnce(&Member) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let before = command::read_file(member.manifest())?;
    if matches!(runtime, Runtime::Lost) || !add_runtime(member, runtime, terminal)? {
        return Ok(None);
    }
    match member.reloaded().and_then(|member| work(&member)) {
        Ok(done) => Ok(Some(done)),
        Err(_) => command::replace_file(member.manifest(), &before).map(|()| None),
    }
}

/// For `--runtime-path`, since `init` changes no entry that is there.
pub fn warn_if_runtime_is_set(member: &Member, terminal: Terminal) {
    if member.depends_on(RUNTIME) {
        let name = member.name();
        terminal.warning(&command::error(
            format!("`--runtime-path` is not used for `{name}`, which already has {RUNTIME}"),
            format!("to move it, change or remove its entry in {}", short(member.manifest())),
        ));
    }
}

/// Says whether it was missing.
fn add_runtime(member: &Member, runtime: &Runtime, terminal: Terminal) -> Result<bool, Error> {
    if member.depends_on(RUNTIME) {
        return Ok(false);
    }
    add(member, RUNTIME, manifest::runtime_entry(member, runtime), terminal)?;
    if let Runtime::Lost = runtime {
        terminal.warning(&command::error(
            format!("the sources of {RUNTIME} were not found, so it is named by version alone"),
            "unless your registry has it, replace the version with `{ path = \"…\" }`",
        ));
    }
    Ok(true)
}

/// The manifest with a dev-dependency on a package that the lock file already has.
pub fn with_locked(
    manifest: &str,
    member: &Member,
    package: &command::Missing,
) -> Result<String, Error> {
    with_entry(
        manifest,
        Table::DevDependencies,
        &package.name,
        manifest::locked_entry(member, package),
    )
}

fn add(member: &Member, name: &str, entry: Value, terminal: Terminal) -> Result<(), Error> {
    edit(member.manifest(), |text| with_entry(text, Table::DevDependencies, name, entry))?;
    terminal.status("Adding", &format!("{name} to {}", short(member.manifest())));
    Ok(())
}

/// What is left of `init` once the fakes are written.
pub fn finish(member: &Member, runtime: &Runtime, terminal: Terminal) -> Result<(), Error> {
    add_runtime(member, runtime, terminal)?;
    warn_of_old_rust_version(member, terminal);
    declare(member, terminal)
}

fn warn_of_old_rust_version(member: &Member, terminal: Terminal) {
    let release = |version: &str| version.split('.').nth(1).and_then(|it| it.parse::<u32>().ok());
    if let Some(theirs) = member.rust_version().filter(|it| release(it) < release(RUST_VERSION)) {
        let name = member.name();
        terminal.warning(&command::error(
            format!("`{name}` has `rust-version` {theirs}, and its fakes need Rust {RUST_VERSION}"),
            format!("on Rust {theirs}, build it without its tests, or raise `rust-version`"),
        ));
    }
}

/// Adds the `mod` line, or says where it goes.
pub fn declare(member: &Member, terminal: Terminal) -> Result<(), Error> {
    let Some(lines) = declaration::missing(member) else { return Ok(()) };
    if member.is_inside() {
        edit(member.crate_root(), |text| {
            declaration::appended(member, &declaration::module_name(member), text, &lines)
        })?;
        terminal.status("Adding", &format!("the fakes' module to {}", short(member.crate_root())));
    } else {
        terminal
            .note(&format!("to use the fakes, add{}", step(&declaration::place(member), &lines)));
    }
    Ok(())
}

fn step(place: &str, lines: &str) -> String {
    format!("\n\n  to {place}:\n\n    {}", lines.replace('\n', "\n    "))
}
