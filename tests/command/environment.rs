//! Cargo's configuration and environment: directories, compiler flags and targets.

use crate::project::{CLOCK, Project};
use crate::run::Run;

fn with_dependency(name: &str) -> Project {
    let more = format!("[dependencies]\n{name}_time = {{ path = '{name}_time' }}");
    let project = Project::bare(name, &more, &format!("pub trait Alarm: {name}_time::Clock {{}}"));
    project.add(&format!("{name}_time"), "", CLOCK);
    project
}

#[test]
fn artifacts_are_shared_with_cargo_check_both_ways() {
    let project = with_dependency("sharing");
    // A script that watches this variable, as that of proc-macro2 does, must not be rerun.
    let script = r#"fn main() { println!("cargo:rerun-if-env-changed=RUSTC_BOOTSTRAP"); }"#;
    project.write("sharing_time/build.rs", script).cargo("check").succeeds().says("sharing_time");
    project.fakegen("").succeeds().never_says("Checking").never_says("Compiling");
    project.cargo("check").succeeds().never_says("sharing_time");
}

#[test]
fn a_configured_target_directory_and_build_directory_are_used() {
    let project = with_dependency("directories");
    project.write(".cargo/config.toml", "[build]\ntarget-dir = 'products'\nbuild-dir = 'parts'");
    let run = Run::of(project.fakegen_command("").env_remove("CARGO_TARGET_DIR")).succeeds();
    run.says("Checking directories_time v0.1.0");
    assert!(project.read("src/fakes/fake_alarm.rs").contains("hour"));
    assert!(project.has("products/fakegen") && !project.has("target"));
}

#[test]
fn cfgs_in_rustflags_reach_the_crate_and_its_dependencies() {
    let project = with_dependency("flagged");
    for file in ["src/lib.rs", "flagged_time/src/lib.rs"] {
        project.replace(file, "pub trait", "#[cfg(unstable)]\npub trait");
    }
    Run::of(project.fakegen_command("").env("RUSTFLAGS", "--cfg unstable")).succeeds();
    assert!(project.read("src/fakes/fake_alarm.rs").contains("hour"));

    project.write(".cargo/config.toml", "[build]\nrustflags = ['--cfg', 'unstable']");
    project.fakegen("--check").succeeds();
}

#[test]
fn the_variables_that_cargo_sets_are_there() {
    let uses = r#"pub const ALL: &str = concat!(env!("CARGO_PKG_VERSION_MINOR"), env!("SHOP"));
        #[doc = include_str!(env!("NOTES"))]"#;
    let project = Project::bare("variables", "", &format!("{uses}{CLOCK}"));
    let config = "[env]\nSHOP = 'open'\nNOTES = { value = 'notes.md', relative = true }";
    project.write(".cargo/config.toml", config).write("notes.md", "Notes.");
    project.fakegen("").succeeds().says("Generated 1 fake");
}

#[test]
fn a_target_is_passed_on() {
    let project = with_dependency("targeted");
    let version = project.cargo("-vV").stdout;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    project.fakegen(&format!("--target {host} --target-dir target")).succeeds();
    assert!(project.has(&format!("target/{host}/debug")));
    project.fakegen("--target no-such-target").exits(2).says("no-such-target");

    project.write(".cargo/config.toml", &format!("[build]\ntarget = '{host}'"));
    project.fakegen("--check --target-dir target").succeeds();
}
