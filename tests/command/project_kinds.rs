//! Each kind of project gets fakes that compile and work.

use crate::project::{CLOCK, MODULE, Project, clock_test, manifest};

fn with_clock_test(prelude: &str) -> String {
    format!("{prelude}{MODULE}{CLOCK}{}", clock_test("Clock", "fakes"))
}

fn works(project: &Project) {
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn a_binary_only_crate() {
    let project = Project::new("binary-only", "", "");
    std::fs::remove_file(project.root.join("src/lib.rs")).unwrap();
    works(project.write("src/main.rs", &with_clock_test("fn main() {}\n").replace("pub ", "")));
}

#[test]
fn a_library_with_a_binary_of_the_same_name() {
    let project = Project::new("same_name", "", &with_clock_test(""));
    works(project.write("src/main.rs", "#[allow(dead_code)]\ntrait OfTheBinary {}\nfn main() {}"));
}

#[test]
fn a_library_with_its_own_name_and_path() {
    let project = Project::new("own-lib", "[lib]\nname = 'other'\npath = 'code/root.rs'", "");
    works(project.write("code/root.rs", &with_clock_test("")));
    assert!(project.has("code/fakes/fake_clock.rs"));
}

#[test]
fn a_trait_that_only_the_crate_sees() {
    works(&Project::new("pub_crate", "", &with_clock_test("").replace("pub ", "pub(crate) ")));
}

#[test]
fn two_traits_of_one_name() {
    let module = |name: &str| {
        let test = clock_test("Clock", &format!("crate::fakes::{name}"));
        format!("pub mod {name} {{ {CLOCK} {test} }}\n")
    };
    let project = Project::new("one_name", "", &(module("wall") + &module("wrist") + MODULE));
    project.fakegen("").succeeds().says("2 fakes");
    project.passes(2);
}

#[test]
fn fakes_under_tests() {
    let library = format!("{CLOCK}#[allow(dead_code)]\npub(crate) trait Inner {{}}");
    let project =
        Project::new("under-tests", "[package.metadata.fakegen]\nout = 'tests/fakes'", &library);
    let run =
        project.fakegen("").succeeds().says("skipped `under_tests::Inner`").says("src/lib.rs:5");
    run.says("to each file in tests that uses them:\n\n    mod fakes;");
    project.write(
        "tests/clock.rs",
        &format!("mod fakes;{}", clock_test("under_tests::Clock", "fakes")),
    );
    project.fakegen("").succeeds().never_says("note");
    project.passes(1);
}

#[test]
fn a_no_std_crate_whose_tests_use_std() {
    let library = format!("#![no_std]\n{CLOCK}{}", clock_test("Clock", "fakes"));
    let project = Project::new("without_std", "", &library);
    project.fakegen("init").succeeds();
    project.passes(1);
}

#[test]
fn a_crate_that_has_only_the_prelude_of_core_or_none() {
    let shelf = "extern crate core as base; extern crate alloc;
        pub trait Shelf: base::clone::Clone + base::marker::Send {
            fn titles(&self) -> alloc::vec::Vec<&str>;
            fn first(&self) -> base::option::Option<&str>;
            fn add(&mut self, titles: impl base::iter::IntoIterator<Item = u8>);
            fn tag(&self, tag: impl base::convert::Into<u64>, name: impl base::convert::AsRef<str>);
        }
        #[test]
        fn it_works() {
            base::assert!(Shelf::titles(&fakes::FakeShelf::new()).is_empty());
        }";
    for attribute in ["no_std", "no_implicit_prelude"] {
        let library = format!("#![{attribute}]\n{MODULE}{shelf}");
        works(&Project::new(&format!("says_{attribute}"), "", &library));
    }
}

#[test]
fn a_crate_whose_build_script_generates_traits() {
    let library = format!(
        "{MODULE}#[cfg(scripted)]\ninclude!(concat!(env!(\"OUT_DIR\"), env!(\"FILE\")));{}",
        clock_test("Clock", "fakes")
    );
    let script = format!(
        r#"fn main() {{
            std::fs::write(std::env::var("OUT_DIR").unwrap() + "/clock.rs", {CLOCK:?}).unwrap();
            println!("cargo:rustc-check-cfg=cfg(scripted)\ncargo:rustc-cfg=scripted");
            println!("cargo:rustc-env=FILE=/clock.rs");
        }}"#
    );
    works(Project::new("scripted", "", &library).write("build.rs", &script));
}

#[test]
fn every_edition_without_a_warning() {
    for edition in ["2018", "2021", "2024"] {
        let library = with_clock_test("#![deny(warnings)]\n#![forbid(unsafe_code)]\n");
        let project = Project::new(&format!("edition_{edition}"), "", &library);
        works(project.replace("Cargo.toml", "\"2021\"", &format!("{edition:?}")));
    }
}

#[test]
fn a_path_with_spaces_and_accents() {
    let project = Project::empty("caf\u{e9} cr\u{e8}me");
    project.write("Cargo.toml", &manifest("accented", ""));
    project.write("src/lib.rs", &format!("{CLOCK}{}", clock_test("Clock", "fakes")));
    project.fakegen("init").succeeds();
    project.passes(1);
}

#[test]
fn sources_with_crlf_and_a_byte_order_mark_give_the_same_fakes() {
    let gated = "/// Two\n/// lines.\n#[cfg(not(feature = \"off\"))]\npub trait Bell {\n    \
                 fn ring(&self);\n    fn twice(&self) {\n        self.ring();\n    }\n}\n";
    let project = Project::new("windows_text", "[features]\noff = []", &format!("{gated}{CLOCK}"));
    project.fakegen("").succeeds();
    for file in ["Cargo.toml", "src/lib.rs"] {
        project.write(file, &format!("\u{feff}{}", project.read(file).replace('\n', "\r\n")));
    }
    project.fakegen("--check").succeeds();
}

#[test]
fn doc_comments_stay_text() {
    let comment = "/// {{> missing}} {{{raw}}} */ \"# <b>&amp;\n#[doc = \"one\\n}} two\\r\"]\n";
    let clock = CLOCK.replace("    fn", &format!("{comment}fn"));
    let library = format!("{MODULE}{comment}{clock}{}", clock_test("Clock", "fakes"));
    works(&Project::new("doc_text", "", &library));
}

#[test]
fn an_item_that_a_cfg_hides_is_reported_with_the_fix() {
    let library = format!("{CLOCK}#[cfg(feature = \"stats\")]\npub trait Tally {{}}");
    let project = Project::new("hidden_item", "[features]\nstats = []", &library);
    project.fakegen("").succeeds().says("Tally").says("src/lib.rs:").says("help:").says("stats");
    project.fakegen("--features stats").succeeds().says("2 fakes").never_says("warning");
}
