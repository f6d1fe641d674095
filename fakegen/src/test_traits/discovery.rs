//! Finds the tests that may declare a trait, and the settings that are about each.

use std::fs;
use std::path::Path;

use crate::disk;
use crate::extract::{Package, Target, TargetKind};
use crate::render::MARKER;
use crate::settings::Settings;

fn tests(package: &Package) -> impl Iterator<Item = &Target> {
    let kinds = [TargetKind::Test, TargetKind::Bench, TargetKind::Example];
    package.targets.iter().filter(move |target| kinds.iter().any(|&kind| target.is(kind)))
}

/// The tests whose source `uses_fakes` and has a trait. Reading one takes a run of rustdoc, so the
/// others are ruled out by their text.
pub(crate) fn declaring(package: &Package, uses_fakes: impl Fn(&str) -> bool) -> Vec<&Target> {
    let declares = |test: &&Target| {
        let source = source_of(test);
        let mut words = source.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        uses_fakes(&source) && words.any(|word| word == "trait")
    };
    tests(package).filter(declares).collect()
}

/// The text of the test's root file and of each file that may be one of its modules.
fn source_of(test: &Target) -> String {
    let root = code_of(&test.src_path);
    let beside = test.src_path.parent().unwrap_or(Path::new(""));
    let is_module = |file: &Path| {
        // For `tests/common/shop.rs` and `tests/common.rs` alike, this is `common`.
        let top = file
            .strip_prefix(beside)
            .ok()
            .and_then(|rest| Path::new(rest.iter().next()?).file_stem());
        let top = top.unwrap_or_default().to_string_lossy();
        root.contains(&format!("mod {top}")) || root.contains(&format!("\"{top}"))
    };
    let modules = disk::sources_under(beside).into_iter().filter(|file| is_module(file));
    modules.map(|file| code_of(&file)).chain([root.clone()]).collect()
}

/// Without its line comments. Empty for a generated file.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).ok().filter(|text| !text.starts_with(MARKER));
    let lines = text.iter().flat_map(|text| text.split_inclusive('\n'));
    lines.filter(|line| !line.trim_start().starts_with("//")).collect()
}

/// The settings without the paths that start with a test's name, such as `room::Room`.
pub(crate) fn settings_of_library(package: &Package, settings: &Settings) -> Settings {
    settings.without(|path| tests(package).any(|test| is_about(package, test, path)))
}

/// The settings with only the paths that start with this test's name, and all its traits wanted.
pub(super) fn settings_of_test(package: &Package, settings: &Settings, test: &Target) -> Settings {
    let own = settings.without(|path| !is_about(package, test, path));
    Settings { traits: vec!["crate::*".into()], ..own }
}

fn is_about(package: &Package, test: &Target, path: &str) -> bool {
    let name = test.crate_name();
    let dependencies = package.dependencies.iter().map(|it| it.key().replace('-', "_"));
    let built_in = ["alloc", "core", "std"].map(String::from);
    let mut other_crates =
        dependencies.chain(package.library().map(Target::crate_name)).chain(built_in);
    path.split("::").next() == Some(&name) && other_crates.all(|other| other != name)
}
