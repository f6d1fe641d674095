//! `cargo fakegen`, `cargo fakegen --check` and `cargo fakegen init`.

use fakegen::Error;
use fakegen::command::{self, Member, Update, Verification};

use crate::arguments::Arguments;
use crate::cargo::Build;
use crate::setup::{self, Runtime};
use crate::swap::{self, everywhere, reach};
use crate::terminal::{Terminal, count, short};
use crate::{Status, diff};

#[derive(Clone, Copy)]
pub struct Generator<'a> {
    pub arguments: &'a Arguments,
    pub verification: Verification,
    pub terminal: Terminal,
    /// Whether more members were selected than it is given.
    pub has_passed_over: bool,
}

impl Generator<'_> {
    /// Writes each member's fakes, and says what is left to do before they can be used.
    pub fn write(self, members: &[Member]) -> Result<(), Error> {
        self.for_each(members, |member| match self.write_one(member)? {
            true => setup::advise(member, self.terminal),
            false => Ok(()),
        })
    }

    /// The dependencies come first, so that the fakes can be compiled before they are written.
    pub fn init(self, members: &[Member], runtime: &Runtime) -> Result<(), Error> {
        self.for_each(members, |member| {
            if !member.everywhere().is_empty() {
                return swap::add(&self.build(member), member, &[], runtime, self.verification);
            }
            let terminal = self.terminal;
            let (edited, has_traits) = setup::add_dependencies(member, terminal)?;
            let member = edited.as_ref().unwrap_or(member);
            let write = |member: &Member| self.write_one(member);
            let early =
                has_traits.then(|| setup::try_with_runtime(member, runtime, terminal, write));
            match early.transpose()?.flatten().map_or_else(|| write(member), Ok)? {
                true => setup::finish(&member.reloaded()?, runtime, terminal),
                false => Ok(()),
            }
        })
    }

    pub fn init_build_script(self, members: &[Member], runtime: &Runtime) -> Result<(), Error> {
        let set_up = |member: &Member, is_wanted| {
            setup::set_up_build_script(member, runtime, is_wanted, self.terminal)
        };
        match members {
            [member] => set_up(member, true),
            _ => self.for_each(members, |member| set_up(member, false)),
        }
    }

    pub fn check(self, members: &[Member]) -> Result<Status, Error> {
        let terminal = self.terminal;
        let mut status = Status::Success;
        self.for_each(members, |member| {
            // The fakes re-export the shared doubles, so they cannot be judged while those are stale.
            let (update, out) = match self.generate_shared(member)? {
                Some(shared) if !shared.changes.is_empty() => (shared, member.doubles_folder()),
                shared => (self.generate(member, shared)?, member.out().to_owned()),
            };
            let out = short(&out);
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
            status = Status::NeedsAttention;
            Ok(())
        })?;
        Ok(status)
    }

    /// Says whether the member has a module of fakes.
    fn write_one(self, member: &Member) -> Result<bool, Error> {
        let terminal = self.terminal;
        let shared = self.generate_shared(member)?;
        if let Some(shared) = shared.as_ref().filter(|shared| !shared.changes.is_empty()) {
            member.write(shared)?;
            let (out, files) =
                (short(&member.doubles_folder()), count(shared.changes.len(), "file"));
            terminal.status("Generated", &format!("the doubles in {out} ({files} changed)"));
        }
        let update = self.generate(member, shared)?;
        member.write(&update)?;
        let fakes = count(update.report.fake_count(), "fake");
        let out = short(member.out());
        if !member.out().join("mod.rs").exists() {
            terminal.status("Skipping", &format!("{}, which has no trait to fake", member.name()));
            return Ok(false);
        }
        match update.changes.len() {
            0 => terminal.status("Fresh", &format!("{fakes} in {out}")),
            changed => {
                let files = count(changed, "file");
                terminal.status("Generated", &format!("{fakes} in {out} ({files} changed)"));
            }
        }
        Ok(true)
    }

    fn build(self, member: &Member) -> Build {
        self.arguments.build(std::slice::from_ref(member), self.terminal)
    }

    /// The crates of doubles, if the member has the setting `everywhere`.
    fn generate_shared(self, member: &Member) -> Result<Option<Update>, Error> {
        everywhere::require_set_up(member)?;
        let has_any = !member.everywhere().is_empty();
        has_any.then(|| everywhere::generate(member, self.verification)).transpose()
    }

    fn generate(self, member: &Member, shared: Option<Update>) -> Result<Update, Error> {
        let mut update = member.generate(self.verification, || setup::is_declared(member))?;
        let of_shared = shared.map(|shared| shared.report.warnings).unwrap_or_default();
        everywhere::add_warnings(&mut update.report, of_shared);
        update.report.notices().iter().for_each(|notice| self.terminal.warning(notice));
        reach::warn(&self.build(member), member, &update.report)?;
        Ok(update)
    }

    /// One member's failure does not cost the others their fakes.
    fn for_each(
        self,
        members: &[Member],
        mut work: impl FnMut(&Member) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let is_scripted = |member: &Member| {
            let has_script = match members.len() == 1 && !self.has_passed_over {
                // Asked for alone, a package may want checked-in fakes as well as those of a script.
                true => member.has_script_for_tests() && !setup::is_declared(member),
                false => member.builds_with("fakegen"),
            };
            has_script && !member.out().exists()
        };
        if let ([member], false) = (members, members.iter().any(is_scripted)) {
            return work(member);
        }
        let mut failed = Vec::new();
        for member in members {
            let name = member.name();
            if is_scripted(member) {
                let reason = format!("{name}, whose build script generates its fakes");
                self.terminal.status("Skipping", &reason);
            } else if let Err(error) = work(member) {
                self.terminal.error(&error);
                failed.push(format!("`{name}`"));
            }
        }
        if failed.is_empty() {
            return Ok(());
        }
        let message = format!("could not generate the fakes of {}", failed.join(", "));
        let help = "fix the errors above, or leave a package out with `--exclude`";
        Err(command::error(message, help))
    }
}
