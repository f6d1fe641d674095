//! The build script neither hangs nor recurses, whichever command runs it.

use crate::project::{CLOCK, INCLUDED, Project, clock_test};
use crate::run::Run;

fn plain(name: &str) -> Project {
    let library = format!("//! A clock.\n{INCLUDED}{CLOCK}{}", clock_test("Clock", "fakes"));
    Project::scripted(name, "[dependencies]\nitoa = '1'", &library, "fakegen::build()")
}

#[test]
fn every_cargo_command_ends() {
    let project = plain("every_command");
    let version = project.cargo("-vV").stdout;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    for arguments in [
        "build",
        "check --all-targets",
        "clippy --all-targets -- -D warnings",
        "doc --no-deps",
        "test --frozen",
        "nextest run",
        &format!("check --tests --target {host}"),
    ] {
        // Each must take the slow path.
        project.replace("src/lib.rs", "A clock", "A clock, again");
        project.cargo(arguments).succeeds().never_says("warning");
    }
}

#[test]
fn a_cold_build_with_its_own_build_directory_compiles_the_generator_once() {
    let project = plain("cold");
    project.write(".cargo/config.toml", "[build]\nbuild-dir = 'parts'");
    Run::of(project.cargo_command("test --target-dir products").env_remove("CARGO_TARGET_DIR"))
        .succeeds()
        .prints("the_fake_works ... ok");
    let inner = std::fs::read_dir(project.root.join("parts/debug/build/fakegen-target/debug/deps"));
    let names: Vec<_> =
        inner.unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    assert!(names.iter().any(|name| name.starts_with("libitoa-")), "{names:?}");
    assert!(!names.iter().any(|name| name.starts_with("libfakegen-")), "{names:?}");
}

#[test]
fn the_command_and_the_build_script_do_not_spoil_each_other() {
    let project = plain("command_too");
    project.passes(1);
    project.fakegen("list").succeeds().prints("FakeClock");
    project.passes(1);
    project.cargo("check --tests").succeeds();
}

#[test]
fn a_dev_dependency_may_depend_on_the_crate_itself() {
    let library = format!("{INCLUDED}{CLOCK}#[cfg(test)]\ntype _K = fakes::FakeKit;");
    let body = "fakegen::Builder::new().traits([\"cycle_kit::Kit\"]).build()";
    let project = Project::scripted("cycle", "cycle_kit = { path = 'cycle_kit' }", &library, body);
    let kit = "pub use cycle::Clock;\npub trait Kit { fn open(&self); }";
    project.add("cycle_kit", "[dependencies]\ncycle = { path = '..' }", kit);
    project.cargo("check --tests").succeeds();
}

#[test]
fn a_crate_that_does_not_compile_gets_the_compilers_own_message() {
    let project = plain("script_broken");
    project.replace("src/lib.rs", "-> u8", "-> Hour");
    project.cargo("build").exits(101).says("cannot find type `Hour`").never_says("custom build");
    project.replace("src/lib.rs", "-> Hour", "-> u8").passes(1);
}
