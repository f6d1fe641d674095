//! Migrates published crates from mockall, and checks that their tests give the same results.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::findings::is_as_published;
use crate::lock::Lock;
use crate::scratch::{Scratch, run};

/// Each crate's name and version, and the lock file of its own dependencies.
const CRATES: [(&str, &str, Lock); 4] = [
    ("ltc681x", "0.6.2", Lock("migrations/ltc681x.lock")),
    ("pca9539", "1.0.0", Lock("migrations/pca9539.lock")),
    ("rmuxinator", "4.1.0", Lock("migrations/rmuxinator.lock")),
    ("trippy-core", "0.13.0", Lock("migrations/trippy-core.lock")),
];

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).expect("can make a folder");
    for entry in fs::read_dir(from).expect("Cargo has unpacked it").flatten() {
        match entry.path() {
            path if path.is_dir() => copy(&path, &to.join(entry.file_name())),
            path => _ = fs::copy(path, to.join(entry.file_name())).expect("can copy a file"),
        }
    }
}

/// A copy of the crate as it was published.
fn unpacked(name: &str, version: &str) -> Scratch {
    let user = Scratch::new("migrations/download", "migrations-target");
    let manifest = format!(
        "[package]\nname = 'download'\nedition = '2021'\n[workspace]\n[dependencies]\n{name} = '={version}'"
    );
    user.write("Cargo.toml", &manifest);
    user.write("src/lib.rs", "");
    let metadata = run(&mut user.cargo(&["metadata", "--format-version=1"])).stdout;
    let metadata: Value = serde_json::from_slice(&metadata).expect("Cargo prints JSON");
    let mut packages = metadata["packages"].as_array().into_iter().flatten();
    let package = packages.find(|package| package["name"] == name).expect("it is a dependency");
    let manifest = Path::new(package["manifest_path"].as_str().expect("it has a manifest"));

    let scratch = Scratch::new(&format!("migrations/{name}"), "migrations-target");
    _ = fs::remove_dir_all(&scratch.root);
    copy(manifest.parent().expect("a file has a folder"), &scratch.root);
    let text = fs::read_to_string(manifest).expect("it is text");
    scratch.write("Cargo.toml", &format!("{text}\n[workspace]\n"));
    scratch
}

pub fn renew_locks() {
    CRATES.iter().for_each(|(name, version, lock)| lock.renew(&unpacked(name, version)));
}

/// Prints the table, and says whether it is the published one.
pub fn survey(wanted: &[String]) -> bool {
    println!("| Crate | Migrated | Tests with the same result |\n| --- | --- | --- |");
    let mut holds = true;
    for (name, version, lock) in CRATES
        .iter()
        .filter(|(name, ..)| wanted.is_empty() || wanted.iter().any(|word| word == name))
    {
        let scratch = unpacked(name, version);
        lock.apply(&scratch);
        // The command fails if the result of any test changes.
        let output =
            run(&mut scratch.fakegen(&["migrate", "--allow-no-vcs", "--allow-dirty"])).stderr;
        let output = String::from_utf8_lossy(&output);
        let status = |verb: &str| {
            output.lines().find_map(|line| line.trim().strip_prefix(verb)).unwrap_or_default()
        };
        let tests = status("Tested ").split(' ').next().unwrap_or_default();
        holds &=
            is_as_published(&format!("| {name} {version} | {} | {tests} |", status("Migrated ")));
        let manifest =
            fs::read_to_string(scratch.root.join("Cargo.toml")).expect("it has a manifest");
        assert!(!manifest.contains("mockall"), "{name} still depends on mockall");
    }
    holds
}
