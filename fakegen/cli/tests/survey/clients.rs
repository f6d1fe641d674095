//! Doubles the main types of published clients, and compiles a caller of each against them.

use std::fs;
use std::path::Path;

use crate::findings::{broken_files, generate, is_as_published};
use crate::lock::Lock;
use crate::scratch::{Scratch, dependency, run};

const CRATES: &str = include_str!("clients/crates.toml");
const MENTIONED: &str = include_str!("clients/mentioned.toml");
const LOCK: Lock = Lock("clients.lock");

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
    fn row(&self, name: &str) -> String {
        let Self { structs, faked, real_only, left_out, broken } = self;
        format!("| {name} | {structs} | {faked} | {real_only} | {left_out} | {broken} |")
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

/// The project of one caller, with every client as a dependency so that all share one check.
fn with_every_client(name: &str) -> Scratch {
    let scratch = project(name, "clients", &format!("{CRATES}{MENTIONED}"));
    // Nothing is linked here, so this stands in for the build script that compiles libgit2.
    let version = String::from_utf8_lossy(&run(&mut scratch.cargo(&["-vV"])).stdout).into_owned();
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).expect("it has a host");
    scratch.write(".cargo/config.toml", &format!("[target.{host}.git2]\n"));
    scratch
}

pub fn renew_lock() {
    LOCK.renew(&with_every_client("reqwest"));
}

/// Says whether the client's counts are the published ones.
fn count(name: &str, all: &mut Counts) -> bool {
    let scratch = with_every_client(name);
    let entries = generate(&scratch);
    // `--all-targets` checks the caller twice: against the real types, and against the doubles.
    let broken = broken_files(&scratch, &["check", "--all-targets"]).len();
    let mut own = Counts::default();
    for counts in [&mut own, all] {
        counts.broken += broken;
        for entry in &entries {
            counts.structs += 1;
            counts.broken += usize::from(entry.outcome.is_err());
            let Some(double) = &entry.double else { continue };
            counts.faked += double.faked;
            for method in double.unfaked.iter().filter(|member| member.is_method) {
                *if method.is_passed_on { &mut counts.real_only } else { &mut counts.left_out } +=
                    1;
            }
        }
    }
    is_as_published(&own.row(name))
}

/// Runs the tests of reqwest's caller. The other callers are only checked, which is much quicker.
fn run_a_chain() {
    let lines = CRATES.lines().chain(MENTIONED.lines());
    let needed = lines.filter(|it| it.starts_with("reqwest ") || it.starts_with("futures-util "));
    let scratch = project("reqwest", "chain", &needed.collect::<Vec<_>>().join("\n"));
    LOCK.apply(&scratch);
    run(&mut scratch.fakegen(&["init"]));
    let output = run(&mut scratch.cargo(&["test", "--lib"])).stdout;
    let output = String::from_utf8_lossy(&output);
    assert!(output.contains("2 passed"), "{output}");
}

/// Prints the table, and says whether it is the published one.
pub fn survey(wanted: &[String]) -> bool {
    let names = CRATES.lines().filter_map(|line| Some(line.split_once(" = ")?.0));
    let mut all = Counts::default();
    if wanted.is_empty() || wanted == ["reqwest"] {
        run_a_chain();
    }
    println!("| Crate | Structs | Methods faked | Real only | Left out | Broken |");
    println!("| --- | --- | --- | --- | --- | --- |");
    LOCK.apply(&with_every_client("reqwest"));
    let mut holds = true;
    for name in names.filter(|name| wanted.is_empty() || wanted.iter().any(|it| it == name)) {
        holds &= count(name, &mut all);
    }
    if wanted.is_empty() {
        holds &= is_as_published(&all.row("All"));
    }
    holds && all.faked > 0 && all.broken == 0
}
