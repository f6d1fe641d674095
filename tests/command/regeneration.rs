//! Stale, broken or missing fakes never block their own regeneration, and bad source loses nothing.

use std::fs;

use crate::project::{CLOCK, MODULE, Project, clock_test};

#[test]
fn a_crate_that_does_not_compile_keeps_its_old_fakes() {
    let project = Project::new("broken_crate", "", CLOCK);
    project.fakegen("").succeeds();
    let before = project.files("src/fakes");
    project.replace("src/lib.rs", "u8", "Hour");
    let run = project.fakegen("").exits(2).says("error: could not read `broken_crate`");
    run.says("cannot find type `Hour`").says("--> src/lib.rs:2:");
    assert_eq!(project.files("src/fakes"), before);
}

#[test]
fn a_dependency_that_does_not_compile_shows_its_error() {
    let more = "[dependencies]\nbroken_part = { path = 'broken_part' }";
    let project = Project::new("broken_whole", more, CLOCK);
    project.add("broken_part", "", "pub fn f() -> u8 { \"\" }");
    project.fakegen("").exits(2).says("`broken_whole` or what it needs").says("E0308");
}

/// Each kind of damage, then a run that must fix it.
fn survives_damage(project: &Project, arguments: &str) {
    project.fakegen(arguments).succeeds();
    let fresh = project.files("src/fakes");
    let fixes = || {
        project.fakegen(arguments).succeeds().says("Generated");
        assert_eq!(project.files("src/fakes"), fresh);
    };
    project.fakegen(&format!("--check {arguments}")).succeeds();

    project.replace("src/lib.rs", "Clock", "Watch").fakegen(arguments).succeeds();
    project.replace("src/lib.rs", "Watch", "Clock");
    fixes();
    let clock = project.read("src/fakes/fake_clock.rs");
    project.write(
        "src/fakes/fake_clock.rs",
        &format!("<<<<<<< HEAD\n{clock}=======\n}}\n>>>>>>> b\n"),
    );
    fixes();
    project.write("src/fakes/mod.rs", "");
    fixes();
    fs::remove_dir_all(project.root.join("src/fakes")).unwrap();
    fixes();
}

#[test]
fn fakes_for_tests_are_fixed() {
    survives_damage(&Project::new("fixed", "", &format!("{MODULE}{CLOCK}")), "");
}

#[test]
fn fakes_that_a_feature_exports_are_fixed() {
    let more = "[features]\nfakes = ['dep:fakegen-runtime']\n\
                [dependencies]\nfakegen-runtime = { $RUNTIME, optional = true }";
    let library = "#![doc = include_str!(\"../README.md\")]\n\
                   #[cfg(any(test, feature = \"fakes\"))]\npub mod fakes;\n\
                   #[cfg(feature = \"fakes\")]\npub use fakes::FakeClock;\n";
    let test = clock_test("Clock", "fakes");
    let project = Project::new("fixed_exported", more, &format!("{library}{CLOCK}{test}"));
    project.write("README.md", "A clock.");
    survives_damage(&project, "--all-features");
    // With the feature off, rustdoc never sees the fakes. That must give the same ones.
    project.fakegen("--check").succeeds();
    project.passes(1);
}

/// A trait whose method returns `u8` inside `depth` slices or the like.
fn nested(depth: usize, open: &str, close: &str) -> String {
    let ty = format!("{}u8{}", open.repeat(depth), close.repeat(depth));
    format!("#![recursion_limit = \"4096\"]\npub trait Deep {{ fn f(&self, it: {ty}); }}")
}

#[test]
fn a_deep_type_is_read_and_one_past_the_limit_is_refused() {
    let project = Project::bare("deep", "", &nested(100, "Vec<", ">"));
    project.fakegen("").succeeds().says("Generated 1 fake");
    project.write("src/lib.rs", &nested(400, "Vec<", ">"));
    project.fakegen("").exits(2).says("nests more than 2048 levels deep");
}
