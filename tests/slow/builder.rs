//! `Builder`'s settings, its mistakes, and the checked-in copy.

use crate::project::{CLOCK, INCLUDED, MODULE, Project, clock_test};

#[test]
fn its_settings_replace_those_of_the_manifest() {
    let body = r#"fakegen::Builder::new()
        .traits(["crate::*"])
        .skip(["crate::Clock"])
        .fake_name("crate::Codec", "FakeZip")
        .associated_type("crate::Codec", "Fault", "String")
        .keep_provided("crate::Codec")
        .view(fakegen::View::Inside)
        .build()"#;
    let settings = "[package.metadata.fakegen]\ntraits = ['crate::Clock']\n\
                    trait.'crate::Codec' = { name = 'FakeTar', consts = { LEVEL = 9 } }";
    let library = "pub trait Codec { type Fault; const LEVEL: u8; fn ratio(&self) -> u8 { 3 } }
        #[test]
        fn settings_combine() {
            fn level<C: Codec<Fault = String>>(_: &C) -> u8 { C::LEVEL }
            let zip = fakes::FakeZip::new();
            assert_eq!((level(&zip), zip.ratio()), (9, 3));
        }";
    Project::scripted("layered", settings, &format!("{INCLUDED}{CLOCK}{library}"), body).passes(1);
}

#[test]
fn the_only_builder_needs_no_name_and_two_do() {
    let builder = |name: &str| format!("fakegen::Builder::new().package({name:?}).build()");
    let more = "only_a = { path = 'only_a' }\nonly_b = { path = 'only_b' }";
    let library = format!("{INCLUDED}{}", clock_test("only_a::Clock", "fakes"));
    let project = Project::scripted("only", more, &library, &builder("only_a"));
    project.add("only_a", "", CLOCK).add("only_b", "", CLOCK).passes(1);

    project.replace("build.rs", ".build()", &format!(".build()?; {}", builder("only_b")));
    project.cargo("test").exits(101).says("say which fakes: `include_fakes!(\"only_a\")` or");
    project.replace("build.rs", "only_b", "only_a");
    project.cargo("test").exits(101).says("generates the fakes `only_a` twice");
    project.replace(
        "build.rs",
        "?; fakegen::Builder::new().package(\"only_a",
        "?; fakegen::Builder::new().package(\"only_c",
    );
    project.cargo("test").exits(101).says("`only_c` is not a dependency of `only`");
}

#[test]
fn the_checked_in_copy_is_refreshed_or_checked_on_request() {
    let body = "fakegen::Builder::new().checked_in(fakegen::CheckedIn::Refresh).build()";
    let library = format!("{MODULE}{CLOCK}{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("tended", "", &library, body);
    project.passes(1);
    project.fakegen("--check").succeeds();

    project.replace("build.rs", "Refresh", "Check").passes(1);
    project.replace("src/lib.rs", "-> u8;", "-> u8;\n    fn tick(&self);");
    project.cargo("build").exits(101).says("the checked-in fakes are stale").says("clock.rs");
    project.fakegen("").succeeds();
    project.passes(1);
    project.cargo("test --no-run --tests").succeeds().never_says("Compiling");
    project
        .replace("src/fakes/fake_clock.rs", "tick", "tock")
        .cargo("build")
        .exits(101)
        .says("stale");
}

#[test]
fn a_test_that_is_newer_than_the_fakes_is_told_what_to_do() {
    let project = Project::scripted("newer", "", &format!("{INCLUDED}{CLOCK}"), "fakegen::build()");
    project.cargo("build").succeeds();
    project.write("tests/late.rs", &format!("{INCLUDED}{}", clock_test("newer::Clock", "fakes")));
    project.cargo("test").exits(101).says("run `touch build.rs`");
    project.write("build.rs", &project.read("build.rs")).passes(1);
}

#[test]
fn a_build_script_doubles_structs_and_functions() {
    let body = r#"fakegen::Builder::new()
        .structs(["crate::bank::Account", "std::process::Command"])
        .functions(["std::fs::read_to_string"])
        .build()"#;
    let library = r#"pub mod bank {
            pub struct Account(u8);
            impl Account {
                pub fn open() -> Self { Self(1) }
                pub fn balance(&self) -> u8 { self.0 }
            }
        }
        #[test]
        fn each_is_faked_when_asked() {
            use fakegen_runtime::prelude::*;
            use fakes::doubles::{scripted_doubles::bank::Account, std};
            let (account, files) = (Account::fake(), std::fs::statics());
            call_to(&account).balance().returns(5);
            call_to(&files).read_to_string("absent").returns_ok("text".into());
            assert_eq!((Account::open().balance(), account.balance()), (1, 5));
            assert_eq!(std::fs::read_to_string("absent").unwrap(), "text");
            assert!(std::process::Command::fake().output().unwrap().stdout.is_empty());
        }"#;
    Project::scripted("scripted_doubles", "", &format!("{INCLUDED}{library}"), body).passes(1);
}
