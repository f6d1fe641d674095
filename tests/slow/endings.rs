//! However a fake is held, moved or leaked, an unmet expectation fails the run, and nothing aborts.

use crate::project::Project;

const SOURCE: &str = include_str!("programs/endings.rs");

const DEPENDENCIES: &str = "[dependencies]
fakegen-runtime = { $RUNTIME }
serde = '1'
serde_json = '1'
tokio = { version = '1', features = ['macros', 'rt-multi-thread'] }";

/// The names of the tests that must fail.
fn failing() -> Vec<String> {
    let module = &SOURCE[SOURCE.find("mod fail").unwrap()..SOURCE.find("mod pass {").unwrap()];
    let names = module.split(" fn ").skip(1).map(|rest| rest.split_once('(').unwrap().0);
    names.map(|name| format!("fail::{name}")).collect()
}

/// Cargo passes on the exit code of the tests, which is 101 unless a signal ended them.
#[track_caller]
fn fails(project: &Project, arguments: &str) -> String {
    let run = project.cargo(arguments).exits(101).never_says("signal").never_says("error[");
    run.stdout + &run.stderr
}

#[test]
fn no_way_of_holding_a_fake_hides_a_failure() {
    let project = Project::bare("endings", DEPENDENCIES, SOURCE);
    project.fakegen("").succeeds();
    let failing = failing();
    assert_eq!(failing.len(), 16);

    for name in &failing {
        let output = fails(&project, &format!("test --lib -- --exact {name}"));
        assert!(output.contains("(id: 41)"), "{output}");
    }
    for command in ["test --lib -- fail::", "test --lib -- fail:: --test-threads=1"] {
        let output = fails(&project, command);
        for name in &failing {
            let reports = [format!("`{name}` has FAILED"), format!("{name} ... FAILED")];
            let count: usize = reports.iter().map(|it| output.matches(it).count()).sum();
            assert_eq!(count, 1, "{name}:\n{output}");
        }
    }
    project.cargo("test --lib -- pass::").succeeds().prints(" 7 passed");
    project.cargo("test --lib -- pass:: --test-threads=1").succeeds().prints(" 7 passed");

    let run = project.cargo("nextest run --no-fail-fast fail::").exits(100);
    run.says("16 tests run: 0 passed, 16 failed").never_says("SIGABRT");
    project.cargo("nextest run pass::").succeeds().says("7 passed");

    assert!(fails(&project, "test --doc leaked").contains("load(id: 41)"));
    project.cargo("test --doc passing").succeeds().prints(" 2 passed");

    project.cargo("test --lib -- alone::polling").succeeds();
    let run = project.cargo("test --lib -- alone::a_failure --nocapture").succeeds();
    let places: Vec<_> = run.stdout.lines().filter(|line| line.starts_with("in ")).collect();
    assert_eq!(places, ["in src/lib.rs"; 4]);
    run.says("note: this rule for endings::Store::load was written at src/lib.rs:");
}
