//! One package in a stage, with the edits that have been made to it so far.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use fakegen::Error;
use fakegen::command::{self, Member};

use crate::setup;
use crate::source::{FileId, ModuleId, Patch, Sources, formatted_like};
use crate::stage::Stage;
use crate::terminal::short;

pub struct Session {
    pub stage: Stage,
    /// The package as the stage has it now.
    pub member: Member,
    /// A verb and a line for each edit, to be shown once the user's files have changed.
    pub edits: Vec<(&'static str, String)>,
    pub warnings: Vec<String>,
    /// Each source file that has been patched, with its text before that.
    patched: BTreeMap<PathBuf, String>,
}

/// The patches of several files.
pub struct Patches<'s> {
    sources: &'s Sources,
    by_file: BTreeMap<FileId, Patch<'s, ()>>,
}

impl<'s> Patches<'s> {
    pub fn new(sources: &'s Sources) -> Self {
        Self { sources, by_file: BTreeMap::new() }
    }

    pub fn of(&mut self, file: FileId) -> &mut Patch<'s, ()> {
        self.by_file.entry(file).or_insert_with(|| Patch::new(&self.sources[file].text))
    }
}

/// The root module of the member's crate.
pub fn root_of(sources: &Sources, member: &Member) -> Option<ModuleId> {
    let found = sources.crates.iter().find(|krate| krate.target.src_path == member.crate_root());
    found.map(|krate| krate.root)
}

impl Session {
    pub fn new(stage: Stage, original: &Member) -> Result<Self, Error> {
        let manifest = command::relative(original.workspace_root(), original.manifest());
        let member = original.copied_to(&stage.root().join(manifest), &stage.build.cargo)?;
        Ok(Self { stage, member, edits: Vec::new(), warnings: Vec::new(), patched: [].into() })
    }

    /// The workspace's source as it is now, and the root module of the member's crate.
    pub fn sources(&self) -> Result<(Sources, ModuleId), Error> {
        let sources = Sources::read(&self.stage.build.metadata()?);
        let root = root_of(&sources, &self.member).ok_or_else(|| {
            let message = format!("could not parse {}", self.name_of(self.member.crate_root()));
            command::error(message, "see that `cargo check` passes, and run this again")
        })?;
        Ok((sources, root))
    }

    /// A file of the stage, as the user knows it.
    pub fn name_of(&self, staged: &Path) -> String {
        short(&self.stage.original_of(staged))
    }

    pub fn record(&mut self, verb: &'static str, edit: &str) {
        self.edits.push((verb, edit.to_owned()));
    }

    /// Edits the manifest, to which this adds `what`.
    pub fn edit_manifest(
        &mut self,
        what: &str,
        change: impl FnOnce(&str) -> Result<String, Error>,
    ) -> Result<(), Error> {
        let path = self.member.manifest().to_owned();
        self.edit_file(&path, what, change)?;
        self.member = self.member.reloaded()?;
        Ok(())
    }

    /// Edits a file, to which this adds `what`.
    pub fn edit_file(
        &mut self,
        path: &Path,
        what: &str,
        change: impl FnOnce(&str) -> Result<String, Error>,
    ) -> Result<(), Error> {
        let old = command::read_file(path)?;
        let new = setup::keeping_line_ends(&old, change)?;
        if new != old {
            self.stage.write(path, &new)?;
            self.record("Adding", &format!("{what} to {}", self.name_of(path)));
        }
        Ok(())
    }

    pub fn apply(&mut self, patches: &Patches) -> Result<(), Error> {
        for (id, patch) in &patches.by_file {
            let file = &patches.sources[*id];
            self.patched.entry(file.path.clone()).or_insert_with(|| file.text.clone());
            self.stage.write(&file.path, &patch.apply().text)?;
        }
        Ok(())
    }

    /// Runs rustfmt on each patched file that was formatted before.
    pub fn format_sources(&mut self) -> Result<(), Error> {
        for (path, old) in &self.patched {
            let (new, original) = (command::read_file(path)?, self.stage.original_of(path));
            self.stage.write(path, &formatted_like(old, new, &original, self.member.edition()))?;
        }
        Ok(())
    }

    /// An error in the stage, as the user should see it.
    pub fn failure(&self, error: &Error) -> Error {
        let text = self.stage.unstaged(&error.to_string());
        match text.rsplit_once("\nhelp: ") {
            Some((message, help)) => {
                command::error(message, format!("{help}\nnote: no file was changed"))
            }
            None => command::error(text, "no file was changed; fix that, and run this again"),
        }
    }
}
