//! What a package needs before its fakes compile: `init` adds it, and any other run says what it is.

mod declaration;
mod manifest;
mod runtime;

use std::path::Path;

pub use declaration::is_declared;
use fakegen::Error;
use fakegen::command::{self, Member};
pub use runtime::Runtime;

use crate::terminal::{Terminal, short};

const RUNTIME: &str = "fakegen-runtime";

pub fn advise(member: &Member, terminal: Terminal) -> Result<(), Error> {
    let mut steps = Vec::new();
    if !member.depends_on(RUNTIME) {
        let entry = manifest::entry(member, &Runtime::locate(None)?);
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

pub fn apply(member: &Member, runtime: &Runtime, terminal: Terminal) -> Result<(), Error> {
    if !member.depends_on(RUNTIME) {
        let entry = manifest::entry(member, runtime);
        edit(member.manifest(), |text| manifest::with_dev_dependency(text, entry))?;
        terminal.status("Adding", &format!("{RUNTIME} to {}", short(member.manifest())));
        if let Runtime::Lost = runtime {
            terminal.warning(&command::error(
                format!("the sources of {RUNTIME} were not found, so it is named by version alone"),
                "unless your registry has it, replace the version with `{ path = \"…\" }`",
            ));
        }
    }
    let Some(lines) = declaration::missing(member) else { return Ok(()) };
    if member.is_inside() {
        edit(member.crate_root(), |text| declaration::appended(member, text, &lines))?;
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

/// Changes a file's text, and keeps its byte-order mark and its kind of line end.
fn edit(path: &Path, change: impl FnOnce(&str) -> Result<String, Error>) -> Result<(), Error> {
    let old = command::read_file(path)?;
    let body = old.trim_start_matches('\u{feff}');
    let mark = &old[..old.len() - body.len()];
    let is_crlf =
        body.contains("\r\n") && body.matches('\n').count() == body.matches("\r\n").count();
    let new = if is_crlf {
        change(&body.replace("\r\n", "\n"))?.replace('\n', "\r\n")
    } else {
        change(body)?
    };
    command::replace_file(path, &format!("{mark}{new}"))
}
