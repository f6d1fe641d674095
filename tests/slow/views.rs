//! Each crate that includes fakes gets those that it can use.

use crate::project::{CLOCK, INCLUDED, Project, clock_test};

#[test]
fn the_default_serves_the_library_and_its_integration_tests() {
    let inner =
        "#[allow(dead_code)]\npub(crate) trait Inner {}\n#[cfg(test)]\ntype _I = fakes::FakeInner;";
    let library = format!("{INCLUDED}{CLOCK}{inner}{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("both-views", "", &library, "fakegen::build()");
    let test = format!("{INCLUDED}{}", clock_test("both_views::Clock", "fakes"));
    project.write("tests/first.rs", &test).passes(2);
    project.cargo("test --no-run --tests").succeeds().never_says("Compiling");

    project.write("tests/second-one.rs", &test);
    project.replace("src/lib.rs", "-> u8;", "-> u8;\n    fn tick(&self);").passes(3);
    assert!(!project.has("src/fakes"));
}

#[test]
fn another_packages_traits_are_faked_beside_the_crates_own() {
    let body = "fakegen::Builder::new().package(\"script-time\").features([\"on\"]).build()?;
        fakegen::build()";
    let more = "script-time = { path = 'script-time', features = ['on'] }";
    let project = Project::scripted("two_builders", more, CLOCK, body);
    project.add(
        "script-time",
        "[features]\non = []",
        &format!("#[cfg(feature = \"on\")]\n{CLOCK}"),
    );
    let other = INCLUDED.replace("!()", "!(\"script-time\")");
    project.write(
        "tests/own.rs",
        &format!("{INCLUDED}{}", clock_test("two_builders::Clock", "fakes")),
    );
    project
        .write("tests/other.rs", &format!("{other}{}", clock_test("script_time::Clock", "fakes")));
    project.passes(2);

    project.replace("script-time/src/lib.rs", "-> u8;", "-> u8;\n    fn tick(&self);").passes(2);
}
