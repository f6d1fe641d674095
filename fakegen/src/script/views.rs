//! Works out which crates of a package include its fakes, and leads each to the view it needs.
//!
//! A macro cannot tell a library from an integration test, save by `CARGO_CRATE_NAME`. So the build
//! script names the view of each crate in a variable, and the included file looks it up.

use std::fs;
use std::path::{Path, PathBuf};

use super::stamp::Stamp;
use super::{ScriptContext, View, entry};
use crate::extract::{Package, Relevance, TargetKind};
use crate::{Error, disk};

/// Where Cargo discovers crates that see the library from outside.
pub(super) const OUTSIDE: [&str; 5] = ["tests", "benches", "examples", "src/bin", "src/main.rs"];

const UNKNOWN_CRATE: &str = "this crate is newer than the last run of the build script, so it has \
                             no fakes yet: run `touch build.rs`";

impl View {
    pub(super) fn file_stem(self) -> &'static str {
        match self {
            Self::Inside => "inside",
            Self::Outside => "outside",
        }
    }
}

pub(super) fn includes_fakes(file: &Path) -> bool {
    let text = fs::read_to_string(file).unwrap_or_default();
    let mut code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    code.any(|line| line.contains("include_fakes") || line.contains("\"/fakegen/"))
}

/// The source files of the package's main crate, those that only tests compile among them.
pub(super) fn own_sources(package: &Package) -> Result<Vec<PathBuf>, Error> {
    let root = &package.main_target()?.src_path;
    let mut files = disk::sources_under(root.parent().unwrap_or(package.root()));
    if package.library().is_some() {
        let is_outside = |file: &Path| {
            OUTSIDE.iter().any(|place| file.starts_with(package.root().join(place)))
                || package.targets.iter().any(|target| target.src_path == file)
        };
        files.retain(|file| file == root || !is_outside(file));
    }
    Ok(files)
}

/// Code that includes the file whose stem is in the variable named `prefix` and the crate's name.
pub(super) fn include_by_crate(site: &ScriptContext, prefix: &str) -> String {
    let variable = format!("::core::concat!({prefix:?}, ::core::env!(\"CARGO_CRATE_NAME\"))");
    entry::include(site, &format!("::core::env!({variable}, {UNKNOWN_CRATE:?})"))
}

/// The views to generate, the one whose errors count first. Also sets the stamp's entry.
pub(super) fn choose(
    site: &ScriptContext,
    package: &Package,
    chosen: Option<View>,
    stamp: &mut Stamp,
) -> Result<Vec<View>, Error> {
    let only = match (chosen, package.library()) {
        (Some(view), _) => Some(view),
        (None, None) => Some(View::Inside),
        (None, Some(_)) => {
            let is_included = own_sources(package)?.iter().any(|file| includes_fakes(file));
            (!is_included).then_some(View::Outside)
        }
    };
    if chosen != Some(View::Outside) {
        stamp.depend_on(own_sources(package)?, Relevance::Inclusion);
    }
    if let Some(view) = only {
        stamp.entry = entry::include(site, &format!("{:?}", view.file_stem()));
        return Ok(vec![view]);
    }

    let prefix = format!("FAKEGEN_{}_VIEW_OF_", site.name.replace('-', "_"));
    stamp.entry = include_by_crate(site, &prefix);
    let own_name = package.main_target()?.crate_name();
    let mut views = vec![View::Inside];
    stamp.tell(format!("rustc-env={prefix}{own_name}={}", View::Inside.file_stem()));
    let kinds = [TargetKind::Test, TargetKind::Bench, TargetKind::Example, TargetKind::Bin];
    for target in package.targets.iter().filter(|it| kinds.iter().any(|&kind| it.is(kind))) {
        let name = target.crate_name();
        // A binary named after the library seldom wants fakes, and could not be told from it.
        if name != own_name {
            stamp.tell(format!("rustc-env={prefix}{name}={}", View::Outside.file_stem()));
        }
        if name != own_name || !target.is(TargetKind::Bin) || includes_fakes(&target.src_path) {
            views = vec![View::Inside, View::Outside];
        }
    }
    // Watching a folder rebuilds the library whenever a test in it is edited. That is worth it only
    // where a new test is likely to want fakes.
    for folder in OUTSIDE.map(|place| package.root().join(place)) {
        if disk::sources_under(&folder).iter().any(|file| includes_fakes(file)) {
            stamp.watch(folder);
        }
    }
    Ok(views)
}
