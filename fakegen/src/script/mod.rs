//! The build script's way in: fakes in `OUT_DIR`, made again only when they could differ.

mod builder;
mod checked_in;
mod entry;
mod generate;
mod included;
mod outline;
mod own_work;
mod stamp;
mod test_fakes;
mod views;

use std::env;
use std::path::{Path, PathBuf};

pub use builder::{Builder, CheckedIn, View};

use self::stamp::Stamp;
use crate::extract::{GUARD, SecondRun};
use crate::{Error, disk, pipeline};

/// Where one [`Builder`] works.
struct ScriptContext {
    package_root: PathBuf,
    out_dir: PathBuf,
    /// What `include_fakes!` calls these fakes.
    name: String,
    /// Whether an earlier run of the script has called fakegen with this `OUT_DIR`.
    has_run_before: bool,
}

/// The one outcome that fails the build: [`CheckedIn::Check`] found the fakes stale.
struct Stale(Error);

impl ScriptContext {
    /// Holds the generated text and all that is kept between runs.
    fn folder(&self) -> PathBuf {
        self.out_dir.join("fakegen").join(&self.name)
    }

    /// One of the files that the text of `include_fakes!` leads to.
    fn file(&self, stem: &str) -> PathBuf {
        self.folder().join(format!("{stem}.rs"))
    }

    fn run_again(&self) -> Result<SecondRun, Error> {
        SecondRun::run(&self.folder().join("out"))
    }

    /// Whether `file` is left in `OUT_DIR` from an earlier run of the script, which may be about to
    /// replace it. Cargo touches a file before each run, in a place that depends on its layout.
    fn is_left_over(&self, file: &Path) -> bool {
        let places = ["invoked.timestamp", "run/invoked.timestamp"];
        let began = places.iter().find_map(|it| disk::revision(&self.out_dir.with_file_name(it)));
        let is_new = match began.zip(disk::revision(file)) {
            Some(((began, _), (written, _))) => began <= written,
            None => !self.has_run_before,
        };
        file.starts_with(&self.out_dir)
            && !file.starts_with(self.out_dir.join("fakegen"))
            && !is_new
    }

    /// The directive that reruns the script on every build, by naming a file that never exists.
    fn always_rerun(&self) -> String {
        format!("rerun-if-changed={}", self.folder().join("always").display())
    }

    /// Every build script of one profile shares it, so that dependencies are checked once. Where a
    /// sandbox allows no writing there, each has its own.
    fn target_dir(&self) -> PathBuf {
        let scripts = self.out_dir.ancestors().take(4).find(|folder| folder.ends_with("build"));
        let shared = scripts.map(|folder| folder.join("fakegen-target"));
        let usable = shared.filter(|folder| disk::create_folder(folder).is_ok());
        usable.unwrap_or_else(|| self.out_dir.join("fakegen/.target"))
    }
}

/// A script cannot tell whether tests are being built. So a failure is only a warning here, and an
/// error where the fakes are included.
fn run(builder: &Builder) -> Result<(), Error> {
    let variable = |name| {
        env::var_os(name).map(PathBuf::from).ok_or_else(|| {
            Error::new(format!("`{name}` is not set, so this is not a build script"))
                .help("call fakegen from `build.rs`, or run `cargo fakegen`")
        })
    };
    let (out_dir, package_root) = (variable("OUT_DIR")?, variable("CARGO_MANIFEST_DIR")?);
    let name = builder.file_name().unwrap_or_else(|_| entry::DEFAULT_NAME.into());
    let has_run_before = out_dir.join("fakegen").join(&name).exists();
    let site = ScriptContext { package_root, out_dir, name, has_run_before };
    match pipeline::with_large_stack(|| try_run(builder, &site)) {
        Ok(None) => Ok(()),
        Ok(Some(Stale(error))) => Err(error),
        Err(error) => {
            println!("cargo:{}", site.always_rerun());
            format!("no fakes: {error}").lines().for_each(|line| println!("cargo:warning={line}"));
            // If even this fails, `include_fakes!` reports the missing file.
            _ = entry::write(&site, &entry::failure(&error.to_string()));
            Ok(())
        }
    }
}

fn try_run(builder: &Builder, site: &ScriptContext) -> Result<Option<Stale>, Error> {
    entry::claim(&builder.file_name()?)?;
    if SecondRun::is_running() {
        return entry::write(site, "").map(|()| None);
    }
    println!("cargo:rerun-if-env-changed={GUARD}");
    if env::var_os(GUARD).is_some() {
        // The crate is being read, and must not hold fakes that could be stale.
        package_entries(&site.package_root).iter().for_each(|path| watch(path));
        return entry::write(site, "").map(|()| None);
    }

    let request = stamp::request(builder, site);
    let last = Stamp::load(site, request);
    let was_run_twice = last.as_ref().is_some_and(Stamp::has_second_run);
    let second_run = was_run_twice.then(|| site.run_again()).transpose()?;
    let stamp = match last.and_then(|stamp| stamp.if_fresh(second_run.as_ref())) {
        Some(stamp) => stamp,
        None => match generate::run(builder, site, second_run, Stamp::begin(site, request)?)? {
            Ok(stamp) => stamp,
            Err(stale) => return Ok(Some(stale)),
        },
    };
    if stamp.watches_package {
        package_entries(&site.package_root).iter().for_each(|path| watch(path));
    }
    stamp.finish(site).map(|()| None)
}

/// What Cargo watches when a script names nothing.
fn package_entries(root: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(root).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(|path| disk::is_own(path)).collect()
}

fn watch(path: &Path) {
    // Cargo would rerun the script on every build for a file that does not exist.
    if path.exists() {
        println!("cargo:rerun-if-changed={}", path.display());
    }
}
