//! A build script in workspaces whose members differ in configuration, features and traits.

use crate::project::{CLOCK, INCLUDED, Project, clock_test};

const SCRIPTED: &str = "[dev-dependencies]\nfakegen-runtime = { $RUNTIME }\n\
                        [build-dependencies]\nfakegen = { $FAKEGEN }\n";

/// A workspace with a member `<name>_app` that has a build script, and `more` in its manifest.
fn workspace(name: &str, more: &str, items: &str) -> Project {
    let project = Project::empty(name);
    project.write("Cargo.toml", &format!("[workspace]\nmembers = ['{name}_*']\nresolver = '2'\n"));
    let library = format!("{INCLUDED}{CLOCK}{items}{}", clock_test("Clock", "fakes"));
    project.add(&format!("{name}_app"), &format!("{SCRIPTED}{more}"), &library);
    project.write(&format!("{name}_app/build.rs"), "fn main() { fakegen::build().unwrap() }");
    project
}

#[cfg(target_os = "linux")]
#[test]
fn a_members_own_configuration_does_not_apply_from_the_root() {
    let project = workspace("board", "[dependencies]\nitoa = '1'", "");
    let config = "[build]\ntarget = 'thumbv7em-none-eabihf'\n\
                  [source]\ncrates-io.replace-with = 'absent'\nabsent.directory = 'absent'";
    project.write("board_app/.cargo/config.toml", config).passes(1);
}

#[test]
fn a_feature_that_only_a_sibling_turns_on() {
    let needs = "[dependencies]\nleaning_engine.path = '../leaning_engine'";
    let project =
        workspace("leaning", needs, "pub trait Car { fn turbo(&self) -> leaning_engine::Turbo; }");
    project.add(
        "leaning_engine",
        "[features]\nfull = []",
        "#[cfg(feature = \"full\")] pub struct Turbo;",
    );
    project
        .add("leaning_other", &format!("{needs}\nleaning_engine.features = ['full']"), "")
        .passes(1);
}

#[test]
fn a_trait_that_an_integration_test_declares() {
    let library = format!("{INCLUDED}{CLOCK}pub const NAME: &str = env!(\"CARGO_PKG_NAME\");");
    let project = Project::scripted("script_room", "", &library, "fakegen::build()");
    let plain = format!("{INCLUDED}{}", clock_test("script_room::Clock", "fakes"));
    let alarm =
        "trait Alarm: script_room::Clock { fn other(&self) -> Box<dyn script_room::Clock>; }
        #[test] fn rings() { assert_eq!(fakes::FakeAlarm::new().other().hour(\"\"), 0) }";
    project.write("tests/plain.rs", &plain).write("tests/room.rs", &format!("{plain}{alarm}"));
    project.cargo("test --no-run").succeeds().never_says("warning: script_room");
    project.passes(3);
    project.cargo("test --no-run --tests").succeeds().never_says("Compiling");
    project.replace("tests/room.rs", "{ fn other", "{ fn stop(&self); fn other").passes(3);
}
