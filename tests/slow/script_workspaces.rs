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
fn the_settings_name_a_trait_that_only_a_siblings_feature_shows() {
    let needs = "[dependencies]\nshowing_parts.path = '../showing_parts'\n";
    let settings = "[package.metadata.fakegen]\ntraits = ['crate::*', 'showing_parts::Wheel']";
    let project = workspace("showing", &format!("{needs}{settings}"), "");
    project.add(
        "showing_parts",
        "[features]\nfull = []",
        "#[cfg(feature = \"full\")] pub trait Wheel {}",
    );
    project
        .add("showing_other", &format!("{needs}showing_parts.features = ['full']"), "")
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

/// A later Cargo lets a member of edition 2024 turn them off too, while older editions ignore
/// that. The stand-in has the member's edition, so Cargo decides for both alike.
#[test]
fn a_member_overrides_the_default_features_that_it_inherits() {
    let needs = "[dependencies]\nlegatee_parts = { workspace = true, default-features = true }";
    let project = workspace(
        "legatee",
        needs,
        "pub trait Car: legatee_parts::Wheel {}\n#[cfg(test)] type _C = fakes::FakeCar;",
    );
    let shared = "[workspace.dependencies]\nlegatee_parts = { path = 'legatee_parts', default-features = false }";
    project.write("Cargo.toml", &(project.read("Cargo.toml") + shared));
    project.add(
        "legatee_parts",
        "[features]\ndefault = ['on']\non = []",
        "#[cfg(feature = \"on\")] pub trait Wheel {}",
    );
    project.replace("legatee_app/Cargo.toml", "2021", "2024");
    let check = r#"let stand_in = std::env::var("OUT_DIR").unwrap() + "/fakegen/fakes/stand-in/Cargo.toml";
        assert!(std::fs::read_to_string(stand_in).unwrap().contains("\"edition\" = \"2024\""))"#;
    project.replace("legatee_app/build.rs", "unwrap()", &format!("unwrap(); {check}")).passes(1);
}
