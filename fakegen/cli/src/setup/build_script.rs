//! `cargo fakegen init --build-script`: a build script that only tests pay for.
//!
//! The generator is an optional build-dependency behind a feature. Only a dev-dependency of the
//! package on itself turns that feature on, and Cargo ignores dev-dependencies outside tests.

use fakegen::Error;
use fakegen::command::{self, Member};
use toml_edit::{Array, InlineTable, Value};

use super::edits::Edits;
use super::manifest::{self, Table, with_entry};
use super::{GENERATOR, Runtime, declaration, script_source};
use crate::terminal::{Terminal, short};

/// The feature that gives the build script the generator.
const FEATURE: &str = "fakegen";

const MODULE: &str = "mod fakes {\n    fakegen_runtime::include_fakes!();\n}";

/// Changes nothing if any step fails. A package with nothing to fake is skipped unless `is_wanted`.
pub fn set_up_build_script(
    member: &Member,
    runtime: &Runtime,
    is_wanted: bool,
    terminal: Terminal,
) -> Result<(), Error> {
    let mut edits = Edits::default();
    edits.guard(member.manifest())?;
    edits.guard(&member.lock_file())?;
    let (_, has_traits) = super::add_dependencies(member, terminal)?;
    if !has_traits && !is_wanted {
        terminal.status("Skipping", &format!("{}, which has no trait to fake", member.name()));
        return Ok(());
    }
    let setup = Setup { member, terminal };
    super::add_runtime(member, runtime, terminal)?;
    if !member.builds_with(GENERATOR) {
        setup.add_generator(runtime, &mut edits)?;
        setup.add_call(&mut edits)?;
    }
    setup.include_fakes(&mut edits)?;
    if let Err(error) = member.reloaded()?.lock_generator() {
        terminal.warning(&format!("could not update the lock file yet: {error}"));
    }
    edits.keep();
    setup.warn_of_limits();
    Ok(())
}

struct Setup<'a> {
    member: &'a Member,
    terminal: Terminal,
}

impl Setup<'_> {
    fn add_generator(&self, runtime: &Runtime, edits: &mut Edits) -> Result<(), Error> {
        let Self { member, terminal } = self;
        if member.has_feature(FEATURE) {
            return Err(command::error(
                format!("`{}` already has a feature `{FEATURE}`", member.name()),
                "rename it, since the build script needs a feature of that name",
            ));
        }
        let generator = manifest::generator_entry(member, runtime)?;
        let switch = Array::from_iter([format!("dep:{GENERATOR}")]).into();
        edits.edit(member.manifest(), |text| {
            let text =
                with_entry(text, Table::DevDependencies, member.name(), self.own_entry(text))?;
            let text = with_entry(&text, Table::BuildDependencies, GENERATOR, generator)?;
            with_entry(&text, Table::Features, FEATURE, switch)
        })?;
        let manifest = short(member.manifest());
        terminal.status("Adding", &format!("{GENERATOR} to {manifest}, for tests only"));
        Ok(())
    }

    /// The package's dev-dependency on itself, with the features of one that is there already.
    fn own_entry(&self, manifest: &str) -> Value {
        let document = manifest.parse::<toml_edit::DocumentMut>().unwrap_or_default();
        let existing =
            document.get("dev-dependencies").and_then(|table| table.get(self.member.name()));
        let existing = existing.and_then(|entry| entry.clone().into_value().ok());
        let mut entry =
            existing.and_then(|entry| entry.as_inline_table().cloned()).unwrap_or_else(|| {
                // Otherwise `cargo test --no-default-features` would have them on.
                InlineTable::from_iter([
                    ("path", Value::from(".")),
                    ("default-features", false.into()),
                ])
            });
        let mut features =
            entry.get("features").and_then(Value::as_array).cloned().unwrap_or_default();
        features.push(FEATURE);
        entry.insert("features", features.into());
        entry.fmt();
        entry.into()
    }

    fn add_call(&self, edits: &mut Edits) -> Result<(), Error> {
        let Self { member, terminal } = self;
        let default = member.manifest().with_file_name("build.rs");
        let script = member.build_script().unwrap_or(&default);
        if member.build_script().is_some() {
            edits.edit(script, |text| {
                script_source::with_call(text, FEATURE).ok_or_else(|| {
                    command::error(
                        format!("could not find `fn main` in {}", short(script)),
                        "see that the file compiles and has a `main` of its own",
                    )
                })
            })?;
        } else {
            edits.create(script, &script_source::new_script(FEATURE))?;
            if member.reloaded()?.build_script().is_none() {
                let message = format!("`{}` has its build script turned off", member.name());
                return Err(command::error(message, "remove `build = false` from its manifest"));
            }
        }
        terminal.status("Adding", &format!("the call of fakegen to {}", short(script)));
        Ok(())
    }

    /// Declares the module, in the place of checked-in fakes if the crate has those.
    fn include_fakes(&self, edits: &mut Edits) -> Result<(), Error> {
        let Self { member, terminal } = self;
        let includes = |file: &_| {
            command::read_file(file).is_ok_and(|it| declaration::has_code(&it, "include_fakes!"))
        };
        if member.neighbours().iter().any(|file| includes(file)) {
            return Ok(());
        }
        let (root, checked_in) = (member.crate_root(), "#[cfg(test)]\nmod fakes;");
        if declaration::is_declared(member) {
            edits.edit(root, |text| match member.is_inside() && text.contains(checked_in) {
                true => Ok(text.replacen(checked_in, &format!("#[cfg(test)]\n{MODULE}"), 1)),
                false => Err(command::error(
                    format!("`{}` uses the checked-in fakes in {}", member.name(), short(member.out())),
                    "replace their `mod` line with `mod fakes { fakegen_runtime::include_fakes!(); }`, and run this again",
                )),
            })?;
        } else {
            let lines = declaration::for_tests(member, MODULE);
            edits.edit(root, |text| declaration::appended(member, "fakes", text, &lines))?;
        }
        terminal.status("Adding", &format!("the fakes' module to {}", short(root)));

        let removal = member.without_fakes()?;
        if !removal.changes.is_empty() {
            removal.changes.iter().try_for_each(|change| edits.guard(&change.path))?;
            member.write(&removal)?;
            terminal
                .status("Removing", &format!("the checked-in fakes in {}", short(member.out())));
        }
        Ok(())
    }

    fn warn_of_limits(&self) {
        let Self { member, terminal } = self;
        super::warn_of_old_rust_version(member, *terminal);
        if manifest::has_first_resolver(member) {
            terminal.warning(&command::error(
                "with Cargo's first resolver, `cargo build` compiles the generator too",
                format!(
                    "set `resolver = \"2\"` in {}",
                    short(&member.workspace_root().join("Cargo.toml"))
                ),
            ));
        }
        if !member.has_library() {
            terminal.note(&format!(
                "`cargo test` will warn that `{}` is missing a lib target. That is harmless",
                member.name()
            ));
        }
    }
}
