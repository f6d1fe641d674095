//! A build script reads the crate as the build around it compiles it, and disturbs nothing.

use crate::project::{CLOCK, INCLUDED, Project, clock_test};
use crate::run::Run;

fn library(items: &str) -> String {
    format!("{INCLUDED}{items}{}", clock_test("Clock", "fakes"))
}

#[test]
fn the_profile_decides_which_methods_there_are() {
    // Only this package has the other profile, so that the generator is not compiled again.
    let more = "[profile.dev.package.profiled]\ndebug-assertions = false";
    let clock = CLOCK.replace("    fn", "#[cfg(not(debug_assertions))] fn");
    Project::scripted("profiled", more, &library(&clock), "fakegen::build()").passes(1);
}

#[test]
fn the_target_on_the_command_line_wins_over_the_configured_one() {
    let project = Project::scripted("retargeted", "", &library(CLOCK), "fakegen::build()");
    let version = project.cargo("-vV").stdout;
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    project.write(".cargo/config.toml", "[build]\ntarget = 'thumbv7em-none-eabihf'");
    project.cargo(&format!("check --tests --target {host}")).succeeds().never_says("warning");
}

#[test]
fn a_dependency_whose_library_has_another_name_and_a_trait_under_cfg_test() {
    let more = "[dependencies]\nnamed-parts = { path = 'named-parts' }";
    let items =
        format!("pub trait Till {{ fn add(&self, it: parts::Coin); }}\n#[cfg(test)]\n{CLOCK}");
    let project = Project::scripted("lib_named", more, &library(&items), "fakegen::build()");
    project.add("named-parts", "[lib]\nname = 'parts'", "pub struct Coin;").passes(1);
}

#[test]
fn a_file_that_a_macro_reads_is_followed() {
    let more = "[dependencies]\nfile_macro = { path = 'file_macro' }";
    let project = Project::scripted(
        "macro_input",
        more,
        &library("file_macro::clock!();"),
        "fakegen::build()",
    );
    let definition = r#"#[proc_macro]
        pub fn clock(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
            let file = std::env::var("CARGO_MANIFEST_DIR").unwrap() + "/clock.txt";
            let text = std::fs::read_to_string(&file).unwrap();
            format!("const _: &str = include_str!({file:?}); {text}").parse().unwrap()
        }"#;
    project.add("file_macro", "[lib]\nproc-macro = true", definition);
    project.write("clock.txt", CLOCK).passes(1);
    project.replace("clock.txt", "u8;", "u8;\n    fn tick(&self);").passes(1);
}

#[test]
fn a_script_runs_once_if_what_the_crate_needs_from_it_is_there() {
    let body = r#"let runs = std::fs::read_to_string(".runs").unwrap_or_default();
        std::fs::write(".runs", runs + "ran ").unwrap();
        std::fs::copy("clock.txt", std::env::var("OUT_DIR").unwrap() + "/clock.rs").unwrap();
        fakegen::build()"#;
    let include = "include!(concat!(env!(\"OUT_DIR\"), \"/clock.rs\"));";
    let project = Project::scripted("run_once", "", &library(include), body);
    project.write("clock.txt", CLOCK).passes(1);
    assert_eq!(project.read(".runs"), "ran ");
    project.replace("clock.txt", "u8;", "u8;\n    fn tick(&self);").passes(1);
    assert_eq!(project.read(".runs"), "ran ran ");
}

#[cfg(unix)]
#[test]
fn a_wrapper_that_skips_checks_as_rust_analyzers_does() {
    use std::os::unix::fs::PermissionsExt;
    let project = Project::scripted(
        "analyzed",
        "[dependencies]\nanalyzed_time = { path = 'analyzed_time' }",
        "pub trait Alarm: analyzed_time::Clock {}",
        "fakegen::build()",
    );
    let script = r#"#!/bin/sh
        [ -n "${CARGO_CFG_TARGET_ARCH-}" ] || for argument; do
            case $argument in --emit=*link*) ;; --emit=*metadata*) exit 0 ;; esac
        done
        exec "$@""#;
    let wrapper =
        project.add("analyzed_time", "", CLOCK).write("wrapper", script).root.join("wrapper");
    std::fs::set_permissions(&wrapper, PermissionsExt::from_mode(0o755)).unwrap();
    let run = Run::of(project.cargo_command("check").env("RUSTC_WRAPPER", wrapper));
    run.succeeds().never_says("warning");
}
