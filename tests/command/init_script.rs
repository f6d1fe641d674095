//! What `cargo fakegen init --build-script` writes. The slow suite runs the result.

use crate::project::{CLOCK, INCLUDED, MODULE, Project};

#[test]
fn it_joins_an_existing_script_and_takes_the_place_of_checked_in_fakes() {
    let project = Project::new("to_script", "", &format!("{CLOCK}{MODULE}"));
    project.write("build.rs", "fn main() {\n    println!(\"cargo:rustc-env=A=b\");\n}\n");
    project.fakegen("--no-verify").succeeds().says("Generated 1 fake");
    project.fakegen("init --build-script").succeeds().says("Removing").never_says("warning");
    assert_eq!(project.read("src/lib.rs"), format!("{CLOCK}{INCLUDED}"));
    assert!(!project.has("src/fakes"));
    let script = project.read("build.rs");
    assert!(script.find("A=b").unwrap() < script.find("fakegen::build()").unwrap(), "{script}");
    project
        .cargo("check --locked")
        .succeeds()
        .never_says("Compiling fakegen")
        .never_says("warning");

    let before = project.files(".");
    project.fakegen("init --build-script").succeeds().never_says("Adding");
    project.fakegen("").succeeds().says("whose build script generates its fakes");
    assert_eq!(project.files("."), before);
}

#[test]
fn a_failure_leaves_every_file_as_it_was() {
    let project = Project::bare("script_refused", "", &format!("{CLOCK}mod fakes {{}}\n"));
    let before = project.files(".");
    project.fakegen("init --build-script").exits(2).says("already has a module `fakes`");
    assert_eq!(project.files("."), before);
}

#[test]
fn a_resolver_that_would_make_every_build_pay_is_reported() {
    let project = Project::bare("script_2018", "", CLOCK);
    project.replace("Cargo.toml", "2021", "2018");
    project.fakegen("init --build-script").succeeds().says("set `resolver = \"2\"` in Cargo.toml");
}
