//! The build script runs rustdoc only when the fakes could differ.

use std::fs;
use std::path::Path;

use crate::project::{CLOCK, INCLUDED, Project, clock_test};

/// Builds the project, and says whether its fakes were generated anew. Only that rewrites a file
/// which has been tampered with.
fn regenerates(project: &Project, package: &str) -> bool {
    let run = project.cargo("check --message-format=json").succeeds();
    let messages = run.stdout.lines().map(|line| line.parse::<serde_json::Value>().unwrap());
    let mut scripts = messages.filter(|message| message["reason"] == "build-script-executed");
    let own = scripts.find(|it| it["package_id"].as_str().unwrap().contains(package)).unwrap();
    let file = Path::new(own["out_dir"].as_str().unwrap()).join("fakegen/fakes/inside.rs");
    let text = fs::read_to_string(&file).unwrap();
    fs::write(file, format!("{text}// Seen.\n")).unwrap();
    !text.ends_with("// Seen.\n")
}

#[test]
fn only_an_edit_that_can_reach_a_fake_runs_rustdoc() {
    let library = format!(
        "{INCLUDED}{CLOCK}pub mod bell;
        #[cfg(test)] mod tests;
        pub fn sum() -> u8 {{ 10 }}
        macro_rules! gong {{ () => {{ pub trait Gong {{ fn low(&self); }} }} }}
        gong!();"
    );
    let project = Project::scripted("rerun", "", &library, "fakegen::build()");
    project.write("src/bell.rs", "pub trait Bell { fn ring(&self) -> u8 { 20 } }");
    project.write("src/tests.rs", "");
    assert!(regenerates(&project, "rerun"));
    project.cargo("check").succeeds().never_says("Compiling");

    for (file, old, new, matters) in [
        ("src/lib.rs", "{ 10 }", "{\n    // More.\n    11\n}", false),
        ("src/tests.rs", "", "#[test] fn new() {}", false),
        ("src/bell.rs", "20", "21", true),
        ("src/lib.rs", "low", "high", true),
        ("src/lib.rs", "zone: &str", "zone: String", true),
        (
            "Cargo.toml",
            "[build-dep",
            "[package.metadata.fakegen]\nskip = ['crate::Gong']\n[build-dep",
            true,
        ),
    ] {
        project.replace(file, old, new);
        assert_eq!(regenerates(&project, "rerun"), matters, "after writing {new}");
    }
    project.write("README.md", "Unrelated.").cargo("check").succeeds().never_says("Compiling");
}

#[test]
fn traits_that_the_script_itself_generates_are_followed() {
    // The script generates them after the call, and leaves Cargo to rerun it on any change.
    let body = r#"fakegen::build()?;
        let out = std::env::var("OUT_DIR").unwrap() + "/clock.rs";
        std::fs::copy("clock.txt", out).unwrap();
        println!("cargo:rustc-check-cfg=cfg(scripted)\ncargo:rustc-cfg=scripted");
        Ok(())"#;
    let include = "#[cfg(scripted)]\ninclude!(concat!(env!(\"OUT_DIR\"), \"/clock.rs\"));";
    let library = format!("{INCLUDED}{include}{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("self_made", "", &library, body);
    project.write("clock.txt", CLOCK).passes(1);
    project.cargo("test --no-run --tests").succeeds().never_says("Compiling");
    project.replace("clock.txt", "u8;", "u8;\n    fn tick(&self);").passes(1);
}
