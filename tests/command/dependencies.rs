//! Traits of dependencies: how they are reached, and when their JSON is made again.

use crate::project::{CLOCK, MODULE, Project, clock_test, manifest};

fn faking(traits: &str) -> String {
    format!("[package.metadata.fakegen]\ntraits = [{traits}]\n")
}

#[test]
fn a_renamed_dependency_is_read_once_and_again_when_it_changes() {
    let more = "[dependencies]\nhours = { package = 'renamed_time', path = 'renamed_time' }";
    let library = format!("{MODULE}{}", clock_test("hours::Clock", "fakes"));
    let project =
        Project::new("renamer", &format!("{more}\n{}", faking("'hours::Clock'")), &library);
    project
        .add("renamed_time", "", CLOCK)
        .fakegen("")
        .succeeds()
        .says("Reading renamed_time v0.1.0");
    project.fakegen("").succeeds().never_says("Reading renamed_time");

    project.replace("renamed_time/src/lib.rs", "u8;", "u8;\n    fn tick(&self);");
    project.fakegen("").succeeds().says("Reading renamed_time");
    project.passes(1);
}

#[test]
fn a_dependency_that_no_trait_needs_is_not_read() {
    let project =
        Project::new("no_need", "[dependencies]\nneedless = { path = 'needless' }", CLOCK);
    project
        .add("needless", "", "pub trait Other {}")
        .fakegen("")
        .succeeds()
        .never_says("Reading needless");
}

#[test]
fn a_dev_dependency_is_read_while_the_tests_do_not_compile() {
    let more = format!("dev_time = {{ path = 'dev_time' }}\n{}", faking("'dev_time::Clock'"));
    let library = format!("{MODULE}{}", clock_test("dev_time::Clock", "fakes"));
    let project = Project::new("dev_user", &more, &library);
    project.add("dev_time", "", CLOCK).fakegen("").succeeds().never_says("error");
    project.passes(1);
}

#[test]
fn a_dependency_is_read_with_the_features_that_tests_turn_on() {
    let more = format!(
        "featured = {{ path = 'featured', features = [] }}\n\
         [dependencies]\nfeatured = {{ path = 'featured' }}\n{}",
        faking("'featured::Clock'")
    );
    let library = format!("{MODULE}{}", clock_test("featured::Clock", "fakes"));
    let project = Project::new("feature_user", &more, &library);
    let clock = CLOCK.replace("u8;", "u8;\n#[cfg(feature = \"tick\")]\nfn tick(&self);");
    project.add("featured", "[features]\ntick = []", &clock).fakegen("").succeeds();
    project.replace("Cargo.toml", "features = []", "features = ['tick']").fakegen("").succeeds();
    project.passes(1);
}

#[test]
fn two_versions_of_a_crate_are_told_apart() {
    let more = "[dependencies]\nold = { package = 'twice', path = 'twice' }\n\
                new = { package = 'twice', path = 'twice2' }";
    let library = "pub trait Later: new::Clock { fn tick(&self) -> new::Tick; }
        pub trait Earlier: old::Clock { fn tick(&self) -> old::Tick; }
        #[test]
        fn each_has_its_own_methods() {
            assert_eq!(old::Clock::hour(&fakes::FakeEarlier::new(), \"UTC\"), 0);
            assert_eq!(new::Clock::minute(&fakes::FakeLater::new(), \"UTC\"), 0);
        }";
    let project = Project::new("two_versions", more, &format!("{MODULE}{library}"));
    let old = format!("{CLOCK}pub struct Tick;");
    project.add("twice", "", &old).write("twice2/src/lib.rs", &old.replace("hour", "minute"));
    project.write("twice2/Cargo.toml", &manifest("twice", "").replace("0.1.0", "0.2.0"));
    project.fakegen("").succeeds();
    project.passes(1);
}

#[test]
fn a_published_crate_is_cached_and_a_damaged_cache_is_made_again() {
    let more = format!("[dependencies]\nitoa = '1'\n{}", faking("'itoa::*'"));
    let project = Project::bare("cached", &more, "");
    let list = || project.fakegen("list --target-dir target").succeeds().prints("itoa::Integer");
    list().says("Reading itoa");
    list().never_says("Reading itoa");
    for (path, text) in project.files("target/fakegen") {
        project.write(&path, &text.chars().take(100).collect::<String>());
    }
    list().says("Reading itoa");
}

#[test]
fn a_trait_from_a_procedural_macro_is_seen() {
    let library = format!("{MODULE}clock_macro::clock!();{}", clock_test("Clock", "fakes"));
    let more = "[dependencies]\nclock_macro = { path = 'clock_macro' }";
    let project = Project::new("macro_user", more, &library);
    let definition = format!(
        "use proc_macro::TokenStream;\n#[proc_macro]\n\
         pub fn clock(_: TokenStream) -> TokenStream {{ {CLOCK:?}.parse().unwrap() }}"
    );
    project.add("clock_macro", "[lib]\nproc-macro = true", &definition).fakegen("").succeeds();
    project.passes(1);
}
