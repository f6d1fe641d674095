//! Fakes every public trait of many published crates, and counts how that went.

use std::collections::BTreeMap;

use crate::findings::{broken_files, generate, is_as_published};
use crate::lock::Lock;
use crate::scratch::{Scratch, dependency, run};

const CRATES: &str = include_str!("crates.toml");
/// Crates that signatures name and no crate of the survey exports.
const MENTIONED: &str =
    "proc-macro2 = \"1\"\nnewer_rand_core = { package = \"rand_core\", version = \"0.10\" }\n";
const LOCK: Lock = Lock("traits.lock");
const REAL_SETTINGS: &str = include_str!("real/settings.toml");
const REAL_CALLERS: &str = include_str!("real/lib.rs");

#[derive(Default)]
struct Counts {
    compiled: usize,
    broken: usize,
    /// No crate but their own could implement these.
    closed: BTreeMap<String, usize>,
    unsupported: BTreeMap<String, usize>,
}

/// `crates` holds lines of [`CRATES`].
fn project(folder: &str, settings: &str, crates: &str) -> Scratch {
    let scratch = Scratch::new(folder, "survey-target");
    let head = "[package]\nname = \"survey\"\nedition = \"2024\"\n\n[workspace]\n";
    let runtime = dependency("fakegen-runtime") + MENTIONED;
    let manifest = format!(
        "{head}\n[package.metadata.fakegen]\n{settings}\n\n[dev-dependencies]\n{runtime}\n{crates}"
    );
    scratch.write("Cargo.toml", &manifest);
    scratch.write("src/lib.rs", "#![deny(warnings)]\n#[cfg(test)]\nmod fakes;\n");
    scratch
}

pub fn renew_lock() {
    LOCK.renew(&project("survey", "", CRATES));
}

/// Says whether the crate's counts are the published ones.
fn count(name: &str, all: &mut Counts) -> bool {
    let settings = format!("traits = [\"{}::*\"]", name.replace('-', "_"));
    let scratch = project("survey", &settings, CRATES);
    let entries = generate(&scratch);
    let broken = broken_files(&scratch, &["check", "--tests"]).len();
    let mut counts = Counts { broken, ..Counts::default() };
    for entry in &entries {
        let Err(skip) = &entry.outcome else {
            counts.compiled += 1;
            continue;
        };
        for Counts { closed, unsupported, .. } in [&mut counts, &mut *all] {
            let reasons = if skip.is_unimplementable { closed } else { unsupported };
            *reasons.entry(skip.kind.into()).or_default() += 1;
        }
        if !skip.is_unimplementable {
            eprintln!("not faked: {}: {}", entry.path, skip.reason);
        }
    }
    counts.compiled = counts.compiled.saturating_sub(counts.broken);
    all.compiled += counts.compiled;
    all.broken += counts.broken;
    is_as_published(&counts.row(name))
}

impl Counts {
    fn row(&self, name: &str) -> String {
        let list = |reasons: &BTreeMap<String, usize>| {
            reasons
                .iter()
                .map(|(kind, count)| format!("{count} {kind}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        format!(
            "| {name} | {} | {} | {} | {} |",
            self.compiled,
            list(&self.closed),
            list(&self.unsupported),
            self.broken
        )
    }
}

/// Fakes of chosen traits, driven by the code that calls them in earnest. This project alone is
/// built in full, so it has only the crates that it names.
fn real_callers() {
    let is_named = |name: &str| {
        let prefix = format!("{}::", name.replace('-', "_"));
        REAL_SETTINGS.contains(&prefix) || REAL_CALLERS.contains(&prefix)
    };
    let is_needed = |line: &&str| line.split_once(" = ").is_none_or(|(name, _)| is_named(name));
    let crates = Vec::from_iter(CRATES.lines().filter(is_needed)).join("\n");
    let scratch = project("real-callers", REAL_SETTINGS, &crates);
    LOCK.apply(&scratch);
    scratch.write("src/lib.rs", REAL_CALLERS);
    run(&mut scratch.fakegen(&[]));
    print!("{}", String::from_utf8_lossy(&run(&mut scratch.cargo(&["test", "--lib"])).stdout));
}

/// Prints the table, and says whether it is the published one.
pub fn survey(wanted: &[String]) -> bool {
    let names = CRATES.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).chain(["std"]);
    let mut all = Counts::default();
    if wanted.is_empty() || wanted == ["real"] {
        real_callers();
    }
    println!(
        "| Crate | Compiled | Cannot be implemented | Not faked | Broken |\n| --- | --- | --- | --- | --- |"
    );
    LOCK.apply(&project("survey", "", CRATES));
    let mut holds = true;
    for name in names.filter(|name| wanted.is_empty() || wanted.iter().any(|it| it == name)) {
        holds &= count(name, &mut all);
    }
    if wanted.is_empty() {
        holds &= is_as_published(&all.row("All"));
    }
    holds && all.broken == 0
}
