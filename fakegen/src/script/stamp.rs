//! What a run of the build script depended on and said, so that the next can skip the work.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use serde::{Deserialize, Serialize};

use super::{Builder, ScriptContext, entry, outline, views};
use crate::extract::{Inputs, Relevance, SecondRun};
use crate::{Error, disk};

#[derive(Deserialize, Serialize)]
pub(super) struct Stamp {
    /// `None` if the next run must do the work whatever has changed.
    request: Option<u64>,
    began: SystemTime,
    inputs: BTreeMap<PathBuf, Input>,
    /// Each that `env!` reads, with a digest of its value.
    variables: BTreeMap<String, u64>,
    /// A digest of what the script told the compiler, if it had to run twice for us to know.
    second_run: Option<u64>,
    /// Whether the script counts on being rerun after any change to the package, as Cargo does for
    /// one that names no file. We name some, and so must name them all.
    pub watches_package: bool,
    /// Rerun the script, beside the inputs.
    watched: BTreeSet<PathBuf>,
    directives: Vec<String>,
    /// The text of the file that `include_fakes!` names.
    pub entry: String,
}

#[derive(Deserialize, Serialize)]
struct Input {
    relevance: Relevance,
    /// Saves reading a file that has not been touched.
    revision: Option<(SystemTime, u64)>,
    /// `None` until the stamp is finished.
    digest: Option<u64>,
}

/// All that decides the fakes, bar the text of files. Cargo gives each toolchain, target and set of
/// features its own `OUT_DIR`.
pub(super) fn request(builder: &Builder, site: &ScriptContext) -> u64 {
    let program = env::current_exe().ok().and_then(|program| disk::revision(&program));
    let crates = || {
        views::OUTSIDE.map(|place| {
            let place = site.package_root.join(place);
            let has_trait =
                |file: &Path| fs::read_to_string(file).is_ok_and(|it| it.contains("trait "));
            let files =
                disk::sources_under(&place).into_iter().map(|file| (has_trait(&file), file));
            (place.exists(), Vec::from_iter(files))
        })
    };
    let crates = builder.package.is_none().then(crates);
    let flags = env::var_os("CARGO_ENCODED_RUSTFLAGS");
    disk::digest(&(builder, &site.package_root, program, crates, flags))
}

/// A variable's value is often a time or a commit, which would defeat the stamp.
fn told(run: &SecondRun) -> u64 {
    disk::digest(&(&run.output.cfgs, Vec::from_iter(run.output.env.iter().map(|it| &it.0))))
}

fn file(site: &ScriptContext) -> PathBuf {
    site.folder().join("stamp.json")
}

impl Stamp {
    /// Removes the old stamp, which would mark files as fresh that a failed run has replaced.
    pub fn begin(site: &ScriptContext, request: u64) -> Result<Self, Error> {
        disk::remove(&file(site))?;
        Ok(Self {
            request: Some(request),
            began: SystemTime::now(),
            inputs: BTreeMap::new(),
            variables: BTreeMap::new(),
            second_run: None,
            watches_package: false,
            watched: BTreeSet::new(),
            directives: Vec::new(),
            entry: String::new(),
        })
    }

    /// The last run's stamp, if that run had the same request.
    pub fn load(site: &ScriptContext, request: u64) -> Option<Self> {
        let stamp: Self = serde_json::from_slice(&fs::read(file(site)).ok()?).ok()?;
        (stamp.request == Some(request)).then_some(stamp)
    }

    pub fn has_second_run(&self) -> bool {
        self.second_run.is_some()
    }

    pub fn note_second_run(&mut self, run: &SecondRun) {
        self.second_run = Some(told(run));
        self.watches_package = run.relies_on_default_rerun;
    }

    /// This stamp, if a new run would give the same fakes.
    pub fn if_fresh(mut self, second_run: Option<&SecondRun>) -> Option<Self> {
        let mut inputs = self.inputs.iter_mut();
        let is_fresh = self.second_run == second_run.map(told)
            && self
                .variables
                .iter()
                .all(|(name, value)| disk::digest(&env::var_os(name)) == *value)
            && inputs.all(|(path, input)| {
                let revision = disk::revision(path);
                let is_untouched = revision == input.revision && !path.is_dir();
                input.revision = revision;
                is_untouched || input.digest == Some(digest(path, input.relevance))
            });
        is_fresh.then_some(self)
    }

    pub fn depend_on(&mut self, files: impl IntoIterator<Item = PathBuf>, relevance: Relevance) {
        for file in files {
            let new = Input { relevance, revision: None, digest: None };
            let input = self.inputs.entry(disk::normalize(&file)).or_insert(new);
            input.relevance = input.relevance.max(relevance);
        }
    }

    pub fn depend_on_folder(&mut self, folder: &Path) {
        let files = disk::files_under(folder, &|_| true);
        self.depend_on(files.into_iter().chain([folder.to_owned()]), Relevance::Whole);
    }

    pub fn depend_on_inputs(&mut self, inputs: Inputs) {
        for (file, relevance) in inputs.files {
            self.depend_on([file], relevance);
        }
        // What Cargo sets follows from the manifest, and is not for a script to watch.
        let is_users = |name: &String| !name.starts_with("CARGO") && name != "OUT_DIR";
        for name in inputs.variables.into_iter().filter(is_users) {
            self.tell(format!("rerun-if-env-changed={name}"));
            self.variables.insert(name.clone(), disk::digest(&env::var_os(name)));
        }
    }

    pub fn watch(&mut self, path: PathBuf) {
        self.watched.insert(path);
    }

    /// Makes the next run of the script do the work again.
    pub fn distrust(&mut self) {
        self.request = None;
    }

    /// Leaves `error` for whoever compiles the fakes. The compiler reports a broken crate better
    /// than a failed build script can, and an editor keeps working meanwhile.
    pub fn give_up(&mut self, error: &Error) {
        let message = error.to_string();
        self.distrust();
        self.warn(&format!("no fakes: {}", message.lines().next().unwrap_or_default()));
        self.entry = entry::failure(&message);
    }

    /// Adds a directive for Cargo, such as `rustc-env=A=b`.
    pub fn tell(&mut self, directive: String) {
        self.directives.push(directive);
    }

    /// One directive a line, so that no text can pass for another directive.
    pub fn warn(&mut self, message: &str) {
        message.lines().for_each(|line| self.tell(format!("warning={line}")));
    }

    /// Tells Cargo what the run found, and saves the stamp.
    pub fn finish(mut self, site: &ScriptContext) -> Result<(), Error> {
        entry::write(site, &self.entry)?;
        let target_dir = site.target_dir();
        // Watching what this script writes would rerun it every time.
        let is_ours =
            |path: &Path| path.starts_with(&site.out_dir) || path.starts_with(&target_dir);
        for (path, input) in self.inputs.iter_mut().filter(|(_, input)| input.digest.is_none()) {
            input.revision = disk::revision(path);
            input.digest = Some(digest(path, input.relevance));
            // An edit made while rustdoc ran may be in the digest and not in the fakes.
            let was_edited = input.revision.is_some_and(|(modified, _)| modified > self.began);
            if was_edited && !is_ours(path) {
                self.request = None;
            }
        }
        let watched = self.inputs.keys().chain(&self.watched);
        watched.filter(|path| !is_ours(path)).for_each(|path| super::watch(path));
        self.directives.iter().for_each(|directive| println!("cargo:{directive}"));
        // A path that is not Unicode cannot be saved, which only costs the next run its short cut.
        let text = serde_json::to_string(&self).unwrap_or_default();
        disk::write_if_different(&file(site), &text).map(drop)
    }
}

fn digest(path: &Path, relevance: Relevance) -> u64 {
    match relevance {
        Relevance::Inclusion => {
            let text = fs::read_to_string(path).ok().filter(|text| text.contains("trait "));
            disk::digest(&(views::includes_fakes(path), text.map(|text| outline::of(&text))))
        }
        Relevance::Outline => {
            disk::digest(&fs::read_to_string(path).ok().map(|it| outline::of(&it)))
        }
        Relevance::Whole if path.is_dir() => disk::digest(&disk::files_under(path, &|_| true)),
        Relevance::Whole => disk::digest(&fs::read(path).ok()),
    }
}
