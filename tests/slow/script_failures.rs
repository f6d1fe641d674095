//! A build script compiles its fakes first, and its failures cost only the tests.

use crate::project::{CLOCK, INCLUDED, Project, clock_test};

const BUILD: &str = "fakegen::build()";

#[test]
fn a_fake_that_does_not_compile_is_left_out_of_each_view() {
    let settings = "[package.metadata.fakegen]\ntemplates = 'mine'";
    let library = format!("{INCLUDED}{CLOCK}pub trait Bell {{}}\n{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("script_net", settings, &library, BUILD);
    let fault = "{{#if (eq name \"FakeBell\")}}const _: u8 = \"loud\";{{/if}}";
    project
        .write("mine/fake.hbs", &format!("{}\n{fault}", include_str!("../../templates/fake.hbs")));
    project.write(
        "tests/outside.rs",
        &format!("{INCLUDED}{}", clock_test("script_net::Clock", "fakes")),
    );
    project.cargo("test --no-run").succeeds().says("skipped `script_net::Bell`").says("E0308");
    project.passes(2);

    project.replace("build.rs", BUILD, "fakegen::Builder::new().no_verify().build()");
    project.cargo("test --no-run").exits(101).says("mismatched types");
}

#[test]
fn a_dependencys_fake_that_does_not_compile_is_left_out() {
    let body = "fakegen::Builder::new().package(\"net_time\").templates(\"mine\").build()";
    let library = format!("{INCLUDED}{}", clock_test("net_time::Clock", "fakes"));
    let project =
        Project::scripted("script_net_other", "net_time.path = 'net_time'", &library, body);
    project.add("net_time", "", &format!("{CLOCK}pub trait Bell {{}}"));
    let fault = "{{#if (eq name \"FakeBell\")}}const _: u8 = \"loud\";{{/if}}";
    project
        .write("mine/fake.hbs", &format!("{}\n{fault}", include_str!("../../templates/fake.hbs")));
    project.passes(1);
}

#[test]
fn a_wrong_setting_fails_the_tests_and_not_the_build() {
    let settings = "[package.metadata.fakegen]\ntraist = ['crate::Clokc']";
    let library = format!("{INCLUDED}{CLOCK}{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("script_typo", settings, &library, BUILD);
    for (cause, typo, fixed) in
        [("unknown setting", "traist", "traits"), ("is not known", "Clokc", "Clock")]
    {
        project.cargo("build").succeeds().says(cause);
        project.cargo("test").exits(101).says(cause).never_says("custom build command");
        project.replace("Cargo.toml", typo, fixed);
    }
    project.passes(1);
}

#[cfg(unix)]
#[test]
fn json_that_cannot_be_read_at_all_fails_the_tests_and_not_the_build() {
    let project = Project::scripted("script_later", "", &format!("{INCLUDED}{CLOCK}"), BUILD);
    let script = "s/\"format_version\":[0-9]+/\"format_version\":99/\ns/\"index\":/\"items\":/";
    project.with_later_rustdoc(script, project.cargo_command("build")).succeeds().says("format 99");
    project
        .with_later_rustdoc(script, project.cargo_command("test"))
        .exits(101)
        .says("update fakegen");
}
