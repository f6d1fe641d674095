//! Fakes every public trait of many published crates, and counts how that went.

use std::collections::BTreeMap;

use crate::findings::{broken_files, listing};
use crate::scratch::{Scratch, dependency, run};

const CRATES: &str = include_str!("crates.toml");
/// Crates that signatures name and no crate of the survey exports.
const MENTIONED: &str =
    "proc-macro2 = \"1\"\nnewer_rand_core = { package = \"rand_core\", version = \"0.10\" }\n";
const PROMISED_SHARE: f64 = 0.98;

#[derive(Default)]
struct Counts {
    compiled: usize,
    broken: usize,
    /// No crate but their own could implement these.
    closed: BTreeMap<String, usize>,
    unsupported: BTreeMap<String, usize>,
}

fn project(settings: &str) -> Scratch {
    let scratch = Scratch::new("survey", "survey-target");
    let head = "[package]\nname = \"survey\"\nedition = \"2024\"\n\n[workspace]\n";
    let runtime = dependency("fakegen-runtime") + MENTIONED;
    let manifest = format!(
        "{head}\n[package.metadata.fakegen]\n{settings}\n\n[dev-dependencies]\n{runtime}\n{CRATES}"
    );
    scratch.write("Cargo.toml", &manifest);
    scratch.write("src/lib.rs", "#![deny(warnings)]\n#[cfg(test)]\nmod fakes;\n");
    scratch
}

fn count(name: &str, all: &mut Counts) {
    let scratch = project(&format!("traits = [\"{}::*\"]", name.replace('-', "_")));
    let warnings = String::from_utf8_lossy(&run(&mut scratch.fakegen(&[])).stderr).into_owned();
    // What the command gave up because it did not compile is a fault all the same.
    let caught = warnings.matches("bug in fakegen").count();
    if caught > 0 {
        eprint!("{warnings}");
    }
    let broken = caught + broken_files(&scratch, &["test", "--no-run"]).len();
    let mut counts = Counts { broken, ..Counts::default() };
    for entry in &listing(&scratch) {
        let Some(kind) = entry["skipped"]["kind"].as_str() else {
            counts.compiled += 1;
            continue;
        };
        for counts in [&mut counts, &mut *all] {
            let is_closed = entry["skipped"]["unimplementable"] == true;
            let reasons = if is_closed { &mut counts.closed } else { &mut counts.unsupported };
            *reasons.entry(kind.into()).or_default() += 1;
        }
        if entry["skipped"]["unimplementable"] == false {
            eprintln!("not faked: {}: {}", entry["trait"], entry["skipped"]["reason"]);
        }
    }
    counts.compiled = counts.compiled.saturating_sub(counts.broken);
    all.compiled += counts.compiled;
    all.broken += counts.broken;
    counts.print(name);
}

impl Counts {
    fn print(&self, name: &str) {
        let list = |reasons: &BTreeMap<String, usize>| {
            reasons
                .iter()
                .map(|(kind, count)| format!("{count} {kind}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        println!(
            "| {name} | {} | {} | {} | {} |",
            self.compiled,
            list(&self.closed),
            list(&self.unsupported),
            self.broken
        );
    }
}

/// Fakes of chosen traits, driven by the code that calls them in earnest.
fn real_callers() {
    let scratch = project(include_str!("real/settings.toml"));
    scratch.write("src/lib.rs", include_str!("real/lib.rs"));
    run(&mut scratch.fakegen(&[]));
    print!("{}", String::from_utf8_lossy(&run(&mut scratch.cargo(&["test", "--lib"])).stdout));
}

/// Prints the table, and says whether the promise holds.
pub fn survey(wanted: &[String]) -> bool {
    let names = CRATES.lines().filter_map(|line| Some(line.split_once(" = ")?.0)).chain(["std"]);
    let mut all = Counts::default();
    if wanted.is_empty() || wanted == ["real"] {
        real_callers();
    }
    println!(
        "| Crate | Compiled | Cannot be implemented | Not faked | Broken |\n| --- | --- | --- | --- | --- |"
    );
    for name in names.filter(|name| wanted.is_empty() || wanted.iter().any(|it| it == name)) {
        count(name, &mut all);
    }
    all.print("All");

    let open = all.compiled + all.broken + all.unsupported.values().sum::<usize>();
    let share = all.compiled as f64 / open as f64;
    println!(
        "\n{} of {open} traits that another crate can implement are faked: {:.1}%",
        all.compiled,
        share * 100.0
    );
    all.broken == 0 && (share >= PROMISED_SHARE || !wanted.is_empty())
}
