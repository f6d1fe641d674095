//! The build script's way in: fakes in `OUT_DIR`, made again only when they could differ.

mod builder;
mod entry;
mod generate;
mod outline;
mod own_work;
mod stamp;
mod views;

use std::env;
use std::path::{Path, PathBuf};

pub use builder::{Builder, CheckedIn, View};

use self::stamp::Stamp;
use crate::extract::{GUARD, SecondRun};
use crate::{Error, disk};

/// Where one [`Builder`] works.
struct Site {
    package_root: PathBuf,
    out_dir: PathBuf,
    /// What `include_fakes!` calls these fakes.
    name: String,
}

impl Site {
    /// Holds the generated text and all that is kept between runs.
    fn folder(&self) -> PathBuf {
        self.out_dir.join("fakegen").join(&self.name)
    }

    fn run_again(&self) -> Result<SecondRun, Error> {
        SecondRun::run(&self.folder().join("out"))
    }

    /// Whether `file` is left in `OUT_DIR` from an earlier run of the script, which may be about to
    /// replace it. Cargo touches a file beside that folder before each run.
    fn is_left_over(&self, file: &Path) -> bool {
        let began = disk::revision(&self.out_dir.with_file_name("invoked.timestamp"));
        let is_new = began.zip(disk::revision(file)).is_some_and(|(run, file)| run.0 <= file.0);
        file.starts_with(&self.out_dir)
            && !file.starts_with(self.out_dir.join("fakegen"))
            && !is_new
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

fn run(builder: &Builder) -> Result<(), Error> {
    let variable = |name| {
        env::var_os(name).map(PathBuf::from).ok_or_else(|| {
            Error::new(format!("`{name}` is not set, so this is not a build script"))
                .help("call fakegen from `build.rs`, or run `cargo fakegen`")
        })
    };
    let (out_dir, package_root) = (variable("OUT_DIR")?, variable("CARGO_MANIFEST_DIR")?);
    let site = Site { package_root, out_dir, name: builder.file_name()? };
    entry::claim(&site.name)?;

    if SecondRun::is_running() {
        return entry::write(&site, "");
    }
    println!("cargo:rerun-if-env-changed={GUARD}");
    if env::var_os(GUARD).is_some() {
        // The crate is being read, and must not hold fakes that could be stale.
        package_entries(&site.package_root).iter().for_each(|path| watch(path));
        return entry::write(&site, "");
    }

    let request = stamp::request(builder, &site);
    let last = Stamp::load(&site, request);
    let was_run_twice = last.as_ref().is_some_and(Stamp::has_second_run);
    let second_run = was_run_twice.then(|| site.run_again()).transpose()?;
    let stamp = match last.and_then(|stamp| stamp.if_fresh(second_run.as_ref())) {
        Some(stamp) => stamp,
        None => generate::run(builder, &site, second_run, Stamp::begin(&site, request)?)?,
    };
    if stamp.watches_package {
        package_entries(&site.package_root).iter().for_each(|path| watch(path));
    }
    stamp.finish(&site)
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
