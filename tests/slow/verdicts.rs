//! Each way for a fake to end gives the same verdict in every profile and under every runner.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::project::{CLOCK, MODULE, Project};
use crate::run::Run;
use crate::toolchain::Toolchain;

const SOURCE: &str = include_str!("programs/verdicts.rs");

const MANIFEST: &str = "[dependencies]
tokio = { version = '1', features = ['rt'] }
[profile.optimized]
inherits = 'release'
lto = true
[profile.stripped]
inherits = 'dev'
strip = true";

/// The names of the tests that must fail.
fn failing() -> Vec<String> {
    let module = &SOURCE[SOURCE.find("mod fail").unwrap()..SOURCE.find("mod pass {").unwrap()];
    let names = module.split(" fn ").skip(1).map(|rest| rest.split_once('(').unwrap().0);
    names.map(|name| format!("fail::{name}")).collect()
}

/// Builds the unit tests with a profile, and with one kind of symbol names if any is given.
fn build(project: &Project, profile: &str, mangling: Option<&str>) -> PathBuf {
    let arguments = format!("test --lib --no-run --message-format=json --profile {profile}");
    let mut cargo = project.cargo_command(&arguments);
    if let Some(mangling) = mangling {
        // Only one of the two kinds is stable. Other flags rebuild everything, so they get a folder.
        let flags = format!("-Zunstable-options -Csymbol-mangling-version={mangling}");
        cargo.env("RUSTC_BOOTSTRAP", "1").env("RUSTFLAGS", flags);
    }
    let built = Run::of(&mut cargo).succeeds();
    let mut messages = built.stdout.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    messages.find_map(|message| Some(message["executable"].as_str()?.into())).unwrap()
}

fn run(program: &Path, arguments: &str) -> Run {
    Run::of(Command::new(program).args(arguments.split(' ')).env("RUST_BACKTRACE", "0"))
}

fn gives_every_verdict(program: &Path) {
    for name in failing() {
        let failed = run(program, &format!("--exact {name}")).exits(101);
        let output = failed.stdout + &failed.stderr;
        assert!(output.contains("(id: 41)"), "{name}:\n{output}");
        let is_named = [format!("`{name}` has FAILED"), format!("{name} ... FAILED")];
        assert!(is_named.iter().any(|report| output.contains(report)), "{name}:\n{output}");
    }
    for threads in [1, 4] {
        run(program, &format!("pass:: main --test-threads={threads}"))
            .succeeds()
            .prints(" 13 passed");
    }
    run(program, "at_once:: --test-threads=2").succeeds().prints(" 2 passed");
    let together = run(program, "together:: --test-threads=1").exits(101).prints(" 3 passed");
    together.says("`together::a_has_an_unmet_expectation` has FAILED").never_says("id: 42");
    run(program, "after_its_maker:: --test-threads=1").exits(101).says("(id: 41)");
}

#[test]
fn the_table_of_endings_holds_however_the_tests_are_built_and_run() {
    let project = Project::new("verdicts", MANIFEST, SOURCE);
    project.fakegen("").succeeds();
    assert_eq!(failing().len(), 17);
    gives_every_verdict(&build(&project, "test", None));
    gives_every_verdict(&build(&project, "optimized", Some("legacy")));
    gives_every_verdict(&build(&project, "stripped", Some("v0")));

    let failed = project.cargo("nextest run --no-fail-fast -E test(/^fail::/)").exits(100);
    failed.says("17 tests run: 0 passed, 17 failed").never_says("SIGABRT");
    project.cargo("nextest run pass::").succeeds().says("12 passed");
}

#[test]
fn a_test_that_has_failed_is_not_reported_again() {
    let test = "#[test] fn fails() {
        let clock = fakes::FakeClock::new();
        fakegen_runtime::call_to(&clock).hour(\"UTC\").must_happen();
        panic!(\"too early\");
    }";
    let project = Project::new("failed_once", "", &format!("{MODULE}{CLOCK}{test}"));
    project.fakegen("").succeeds();
    let failed = project.cargo("test --lib").exits(101).prints("too early");
    // Only glibc tells an exit handler that the run has failed already.
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        failed.never_says("has FAILED");
    }
}

#[test]
fn a_program_with_its_own_harness_is_never_started_again() {
    let manifest = "[[test]]\nname = 'own'\nharness = false\n\
                    [package.metadata.fakegen]\nout = 'tests/fakes'";
    let program = r#"mod fakes;
        fn main() {
            let log = std::fs::read_to_string("runs").unwrap_or_default();
            std::fs::write("runs", log + "run\n").unwrap();
            let test = std::thread::Builder::new().name("case".into()).spawn(|| {
                fakegen_runtime::call_to(&fakes::FakeClock::new()).hour("UTC").must_happen();
            });
            assert!(test.unwrap().join().is_err());
        }"#;
    let project = Project::new("own_harness", manifest, CLOCK);
    project.write("tests/own.rs", program).fakegen("").succeeds();
    let failed = project.cargo("test --test own").exits(101).says("`case` has FAILED");
    failed.says("could not be asked").says("Scope::enter()");
    assert_eq!(project.read("runs"), "run\n");
}

#[test]
fn tokio_may_be_optional_or_lack_its_runtime() {
    let manifest =
        "[dependencies]\nexecutor = { package = 'tokio', version = '1', optional = true }";
    let project =
        Project::new("bare_tokio", manifest, &format!("#![deny(warnings)]\n{MODULE}{CLOCK}"));
    project.fakegen("").succeeds();
    assert!(project.read("src/fakes/mod.rs").contains("detect_tokio_tasks!(executor)"));
    project.cargo("check --tests").succeeds();
    project.cargo("check --tests --all-features").succeeds();
}

const DROPPED_AND_LEAKED: &str = r#"
    #[cfg(test)]
    fn expecting() -> fakes::FakeClock {
        let clock = fakes::FakeClock::new();
        fakegen_runtime::call_to(&clock).hour("UTC").must_happen();
        clock
    }
    #[test] #[should_panic = "not met"] fn dropped() { expecting(); }
    #[test] #[should_panic = "not met"] fn leaked_in_a_scope() {
        let _scope = fakegen_runtime::Scope::enter();
        std::mem::forget(expecting());
    }"#;

#[test]
fn tests_link_for_webassembly() {
    let library = format!("{MODULE}{CLOCK}{DROPPED_AND_LEAKED}");
    let project = Project::new("for_wasm", "", &library).using(Toolchain::newest());
    project.fakegen("").succeeds();
    project.cargo("test --lib --no-run --target wasm32-unknown-unknown").succeeds();
}

/// No toolchain that CI can get has Miri, so this builds the code that Miri would run.
#[test]
fn the_code_for_miri_needs_no_exit_handler_and_starts_no_process() {
    let manifest = "[profile.like-miri]\ninherits = 'dev'";
    let project =
        Project::new("for_miri", manifest, &format!("{MODULE}{CLOCK}{DROPPED_AND_LEAKED}"));
    project.fakegen("").succeeds();
    let mut cargo = project.cargo_command("test --lib --profile like-miri");
    let passed = Run::of(cargo.env("RUSTFLAGS", "--cfg miri")).succeeds().prints(" 2 passed");
    let program = passed.stderr.rsplit_once('(').unwrap().1.trim().trim_end_matches(')');
    let bytes = std::fs::read(project.root.join(program)).unwrap();
    let binary = String::from_utf8_lossy(&bytes);
    assert!(binary.contains("An expectation was not met"));
    for missing in ["`atexit` failed", "has_signal_stack", "contains_the_standard_harness"] {
        assert!(!binary.contains(missing), "{missing}");
    }
}
