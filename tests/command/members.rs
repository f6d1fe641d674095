//! Workspaces whose members lean on each other, or do not all use fakegen.

use crate::project::{CLOCK, MODULE, Project, clock_test};

const RUNTIME: &str = "[dev-dependencies]\nfakegen-runtime = { $RUNTIME }\n";

fn workspace(name: &str, more: &str) -> Project {
    let project = Project::empty(name);
    let manifest = format!("[workspace]\nmembers = ['{name}_*']\nresolver = '2'\n{more}");
    project.write("Cargo.toml", &manifest);
    project
}

#[test]
fn a_member_needs_a_feature_that_only_a_sibling_turns_on() {
    let project = workspace("lean", "");
    project.add(
        "lean_engine",
        "[features]\nfull = []",
        "#[cfg(feature = \"full\")] pub struct Turbo;",
    );
    project.add(
        "lean_util",
        "[dependencies]\nlean_engine.path = '../lean_engine'",
        "pub use lean_engine::Turbo;",
    );
    project.add(
        "lean_app",
        "[dependencies]\nlean_engine = { path = '../lean_engine', features = ['full'] }",
        "",
    );
    let items = "include!(concat!(env!(\"OUT_DIR\"), \"/clock.rs\"));
        pub trait Car { fn turbo(&self) -> lean_util::Turbo; }";
    let library = format!("{MODULE}{items}{}", clock_test("Clock", "fakes"));
    project.add(
        "lean_till",
        &format!("{RUNTIME}[dependencies]\nlean_util.path = '../lean_util'"),
        &library,
    );
    let script = format!(
        "fn main() {{ std::fs::write(std::env::var(\"OUT_DIR\").unwrap() + \"/clock.rs\", {CLOCK:?}).unwrap() }}"
    );
    project.write("lean_till/build.rs", &script);
    project.fakegen("--workspace").succeeds().says("Generated 2 fakes").never_says("warning");
    project.passes(1);
}

#[test]
fn the_settings_name_a_trait_that_only_a_siblings_feature_shows() {
    let project = workspace("shown", "");
    let needs = "[dependencies]\nshown_time.path = '../shown_time'\n";
    project.add(
        "shown_time",
        "[features]\nfull = []",
        &format!("#[cfg(feature = \"full\")]\n{CLOCK}"),
    );
    project.add("shown_app", &format!("{needs}shown_time.features = ['full']"), "");
    let settings = "[package.metadata.fakegen]\ntraits = ['shown_time::Clock']";
    project.add("shown_till", &format!("{needs}{settings}"), "");
    project.fakegen("-p shown_till").succeeds().says("Generated 1 fake");
}

#[test]
fn a_signature_needs_a_feature_that_only_a_dev_dependency_turns_on() {
    let more = "dev_engine = { path = 'dev_engine', features = ['full'] }\n\
                [dependencies]\ndev_engine.path = 'dev_engine'";
    let project = Project::new("dev_feature", more, "pub trait Alarm: dev_engine::Clock {}");
    project.add(
        "dev_engine",
        "[features]\nfull = []",
        &format!("#[cfg(feature = \"full\")]\n{CLOCK}"),
    );
    project.fakegen("").succeeds().says("Generated 1 fake").never_says("warning");
    assert!(project.read("src/fakes/fake_alarm.rs").contains("hour"));
}

#[test]
fn a_member_that_never_took_up_fakegen_is_left_alone_unless_it_is_named() {
    let project = workspace("some", "");
    project.add("some_user", RUNTIME, CLOCK).add("some_other", "", CLOCK);
    project.fakegen("--check --workspace").exits(1).says("some_user/src/fakes are stale");
    project
        .fakegen("--workspace --no-verify")
        .succeeds()
        .says("some_other, which does not use fakegen");
    assert!(!project.has("some_other/src/fakes"));
    project.fakegen("--check --workspace --no-verify").succeeds();
    project.fakegen("--check --no-verify -p some_user -p some_other").exits(1);
}

#[test]
fn members_cannot_share_a_folder_of_fakes() {
    let project = workspace("shared", "[workspace.metadata.fakegen]\nout = '../fakes'");
    project.add("shared_a", "", CLOCK).add("shared_b", "", CLOCK);
    project
        .fakegen("-p shared_a")
        .exits(2)
        .says("`shared_a` and `shared_b` would both keep their fakes in");
    project.add("shared_b", "[package.metadata.fakegen]\nout = '../fakes/inner'", CLOCK);
    project.fakegen("--workspace").exits(2).says("would both keep their fakes in");
    assert!(!project.has("fakes"));
}

#[test]
fn each_test_has_the_fakes_of_the_traits_that_it_declares() {
    let settings =
        "[package.metadata.fakegen]\nout = 'tests/fakes'\ntrait.'hall::Door'.name = 'FakeGate'";
    let project = Project::new(
        "in_tests",
        settings,
        &format!("{CLOCK}#[cfg(test)] use fakegen_runtime as _;"),
    );
    let alarm = clock_test("in_tests::Clock", "fakes").replace("FakeClock", "FakeAlarm");
    project
        .write("tests/room.rs", &format!("mod fakes;\ntrait Alarm: in_tests::Clock {{}}\n{alarm}"));
    project.write(
        "tests/plain.rs",
        &format!("mod fakes;\n{}", clock_test("in_tests::Clock", "fakes")),
    );
    let hall = "#[path = \"../fakes/mod.rs\"] mod fakes;
        mod parts;
        use {fakes::FakeGate, parts::Door};
        #[test] fn opens() { assert_eq!(FakeGate::new().clock().hour(\"\"), 0) }";
    project.write("tests/hall/main.rs", hall);
    project.write(
        "tests/hall/parts.rs",
        "pub trait Door { fn clock(&self) -> Box<dyn in_tests::Clock>; }",
    );
    project.replace("Cargo.toml", "hall::Door", "hall::parts::Door");
    project.fakegen("").succeeds().says("Generated 3 fakes").never_says("warning");
    project.passes(3);

    project.write("tests/new.rs", "mod fakes;");
    project.cargo("check --test new").exits(101).says("run `cargo fakegen`");
    project.fakegen("--check").exits(1).prints("+++ b/tests/fakes/by-crate/new.rs");
}
