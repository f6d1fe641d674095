//! `cargo fakegen` and `cargo fakegen --check`.

use fakegen::Error;
use fakegen::command::{self, Member, Update};

use crate::terminal::{Terminal, count, short};
use crate::{diff, setup};

#[derive(Clone, Copy)]
pub enum Freshness {
    Fresh,
    Stale,
}

/// Writes each member's fakes, then calls `set_up` for each that has any.
pub fn write(
    members: &[Member],
    terminal: Terminal,
    set_up: impl Fn(&Member) -> Result<(), Error>,
) -> Result<(), Error> {
    for_each(members, terminal, |member, update| {
        member.write(update)?;
        let fakes = count(update.report.fake_count(), "fake");
        let out = short(member.out());
        if !member.out().join("mod.rs").exists() {
            terminal.status("Skipping", &format!("{}, which has no trait to fake", member.name()));
            return Ok(());
        }
        match update.changes.len() {
            0 => terminal.status("Fresh", &format!("{fakes} in {out}")),
            changed => {
                let files = count(changed, "file");
                terminal.status("Generated", &format!("{fakes} in {out} ({files} changed)"));
            }
        }
        set_up(member)
    })
}

pub fn check(members: &[Member], terminal: Terminal) -> Result<Freshness, Error> {
    let mut freshness = Freshness::Fresh;
    for_each(members, terminal, |member, update| {
        let out = short(member.out());
        if update.changes.is_empty() {
            let fakes = count(update.report.fake_count(), "fake");
            terminal.status("Fresh", &format!("{fakes} in {out}"));
            return Ok(());
        }
        for change in &update.changes {
            terminal.print(&diff::render(change, member.workspace_root()))?;
        }
        let message = format!("the fakes in {out} are stale");
        terminal.error(&command::error(message, "run `cargo fakegen` with the same flags"));
        freshness = Freshness::Stale;
        Ok(())
    })?;
    Ok(freshness)
}

/// One member's failure does not cost the others their fakes.
fn for_each(
    members: &[Member],
    terminal: Terminal,
    mut finish: impl FnMut(&Member, &Update) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut generate = |member: &Member| {
        let update = member.generate(|| setup::is_declared(member))?;
        update.report.notices().iter().for_each(|notice| terminal.warning(notice));
        finish(member, &update)
    };
    if let [member] = members {
        return generate(member);
    }
    let mut failed = Vec::new();
    for member in members {
        if member.builds_with("fakegen") && !member.out().exists() {
            let name = member.name();
            terminal.status("Skipping", &format!("{name}, whose build script generates its fakes"));
        } else if let Err(error) = generate(member) {
            terminal.error(&error);
            failed.push(format!("`{}`", member.name()));
        }
    }
    if failed.is_empty() {
        return Ok(());
    }
    let message = format!("could not generate the fakes of {}", failed.join(", "));
    Err(command::error(message, "mend the errors above, or leave a package out with `--exclude`"))
}
