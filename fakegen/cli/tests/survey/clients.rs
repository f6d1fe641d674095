//! Doubles the main types of published clients, and compiles a caller of each against them.

use std::fs;
use std::path::Path;

use crate::findings::{broken_files, listing};
use crate::scratch::{Scratch, dependency, run};

const CRATES: &str = include_str!("clients/crates.toml");
const MENTIONED: &str = include_str!("clients/mentioned.toml");
const PROMISED_SHARE: f64 = 0.95;

#[derive(Default)]
struct Counts {
    structs: usize,
    faked: usize,
    real_only: usize,
    left_out: usize,
    /// Files that do not compile, the caller's among them, and structs with no double.
    broken: usize,
}

impl Counts {
    fn print(&self, name: &str) {
        let Self { structs, faked, real_only, left_out, broken } = self;
        println!("| {name} | {structs} | {faked} | {real_only} | {left_out} | {broken} |");
    }
}

/// A crate whose one module is the client's caller. The caller's first lines hold its setting.
fn project(name: &str, folder: &str, dependencies: &str) -> Scratch {
    let callers = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/survey/clients");
    let caller = fs::read_to_string(callers.join(name.replace('-', "_") + ".rs"));
    let caller = caller.expect("each client has a caller");
    let mut notes = caller.lines().filter_map(|line| line.strip_prefix("//! "));
    let setting = notes.find(|it| it.starts_with("structs = ")).expect("it names its structs");

    let scratch = Scratch::new(folder, "clients-target");
    let head = "[package]\nname = \"clients\"\nedition = \"2024\"\n\n[workspace]\n";
    let runtime = dependency("fakegen-runtime");
    let manifest = format!(
        "{head}\n[package.metadata.fakegen]\n{setting}\n\n\
         [dev-dependencies]\n{runtime}\n[dependencies]\n{dependencies}"
    );
    scratch.write("Cargo.toml", &manifest);
    scratch.write("src/lib.rs", "#![deny(warnings)]\npub mod caller;\n#[cfg(test)]\nmod fakes;\n");
    scratch.write("src/caller.rs", &caller);
    scratch
}

fn count(name: &str, all: &mut Counts) {
    let scratch = project(name, "clients", &format!("{CRATES}{MENTIONED}"));
    // Unverified, so that a double that does not compile stays, and is counted.
    run(&mut scratch.fakegen(&["--no-verify"]));
    // `--all-targets` checks the caller twice: against the real types, and against the doubles.
    let broken = broken_files(&scratch, &["check", "--all-targets"]).len();
    let entries = listing(&scratch);
    let mut own = Counts::default();
    for counts in [&mut own, all] {
        counts.broken += broken;
        for entry in &entries {
            counts.structs += 1;
            counts.broken += usize::from(entry["fake"].is_null());
            counts.faked += entry["double"]["faked"].as_u64().unwrap_or_default() as usize;
            let unfaked = entry["double"]["unfaked"].as_array().into_iter().flatten();
            for method in unfaked.filter(|it| it["method"] == true) {
                let is_real_only = method["real_only"] == true;
                *if is_real_only { &mut counts.real_only } else { &mut counts.left_out } += 1;
            }
        }
    }
    own.print(name);
}

/// Runs the tests of reqwest's caller. The other callers are only checked, which is much quicker.
fn run_a_chain() {
    let lines = CRATES.lines().chain(MENTIONED.lines());
    let needed = lines.filter(|it| it.starts_with("reqwest ") || it.starts_with("futures-util "));
    let scratch = project("reqwest", "chain", &needed.collect::<Vec<_>>().join("\n"));
    run(&mut scratch.fakegen(&["init"]));
    let output = run(&mut scratch.cargo(&["test", "--lib"])).stdout;
    let output = String::from_utf8_lossy(&output);
    assert!(output.contains("2 passed"), "{output}");
}

/// Prints the table, and says whether the promise holds.
pub fn survey(wanted: &[String]) -> bool {
    let names = CRATES.lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    let mut all = Counts::default();
    if wanted.is_empty() || wanted == ["reqwest"] {
        run_a_chain();
    }
    println!("| Crate | Structs | Methods faked | Real only | Left out | Broken |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for name in names.filter(|name| wanted.is_empty() || wanted.iter().any(|it| it == name)) {
        count(name, &mut all);
    }
    all.print("All");

    let methods = all.faked + all.real_only + all.left_out;
    let share = all.faked as f64 / methods as f64;
    println!("\n{} of {methods} methods are faked: {:.1}%", all.faked, share * 100.0);
    all.faked > 0 && all.broken == 0 && (share >= PROMISED_SHARE || !wanted.is_empty())
}
