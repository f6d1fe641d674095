//! `cargo fakegen add`, the setting `everywhere`, and the warnings about code that has the real item.

use crate::project::Project;

const WEB: &str = include_str!("programs/web.rs");

/// The manifest and every source file.
fn snapshot(project: &Project) -> (String, Vec<(String, String)>) {
    (project.read("Cargo.toml"), project.files("src"))
}

#[test]
fn add_makes_every_edit_once_and_none_if_it_fails() {
    let library = include_str!("programs/unswapped.rs");
    let project = Project::bare(
        "unswapped",
        "[dependencies]\nweb = { package = 'unswapped-web', path = 'unswapped-web' }",
        library,
    );
    project.add("unswapped-web", "", WEB);
    let untouched = snapshot(&project);

    project.fakegen("add crate::shop::bank::Acount").exits(2).says("Account");
    project.fakegen("add Seal").exits(2).says("does not compile").says("no file was changed");
    assert_eq!(snapshot(&project), untouched);

    let add = "add Account crate::shop::bank::fee web::Client std::fs::* Audit";
    let run = project.fakegen(add).succeeds().never_says("warning");
    run.says("`mod bank` to `pub(crate)`").says("`web::Response` in `structs`");
    assert!(!project.read("Cargo.toml").contains("web::Error"));
    assert!(project.read("src/lib.rs").contains("// Plain data stays real."));
    let added = snapshot(&project);
    project.fakegen(add).succeeds().never_says("Adding").never_says("Swapping");
    assert_eq!(snapshot(&project), added);

    let tests = include_str!("programs/unswapped_tests.rs");
    project.write("src/lib.rs", &(project.read("src/lib.rs") + tests));
    project.passes(4);
    project.cargo("check").succeeds().never_says("warning");

    let late = "pub mod late { pub fn purge() { _ = std::fs::remove_file(\"x\"); } }";
    project.write("src/lib.rs", &(project.read("src/lib.rs") + late));
    project
        .fakegen("")
        .succeeds()
        .says("warning: some modules have the double")
        .says("`crate::late`");
}

#[test]
fn everywhere_swaps_each_module_and_leaves_real_what_it_cannot_swap() {
    let settings =
        "[dependencies]\nweb = { package = 'all-over-web', path = 'all-over-web' }\n[workspace]
        [package.metadata.fakegen]
        structs = ['std::time::Instant', 'std::fs::File', 'web::*']
        functions = ['std::fs::read_to_string']
        everywhere = ['std', 'web']";
    let project = Project::new("all-over", settings, include_str!("programs/all_over.rs"));
    project.add("all-over-web", "", &format!("{WEB}\npub fn upload(_: std::fs::File) {{}}"));
    project.fakegen("").exits(2).says("run `cargo fakegen init`");

    let run = project.fakegen("init").succeeds();
    run.says("`std::fs::File` stays real").says("web::upload(file)").never_says("Instant` stays");
    let tests = include_str!("programs/all_over_tests.rs");
    project.write("src/lib.rs", &(project.read("src/lib.rs") + tests));
    project.passes(3);
    project.fakegen("--check --workspace").succeeds().never_says("doubles-of");

    project.replace("Cargo.toml", "'std::fs::read_to_string'", "'std::fs::*'");
    project.fakegen("--check").exits(1).says("fakegen-doubles are stale");
    project.fakegen("").succeeds().never_says("warning");
    project.fakegen("--check").succeeds();

    project.replace("Cargo.toml", "2021", "2015");
    project.fakegen("init").exits(2).says("edition 2015");
}

#[test]
fn exported_doubles_do_not_change_what_the_next_run_reads() {
    let more = "[features]\nfakes = ['dep:fakegen-runtime']
        [dependencies]\nfakegen-runtime = { $RUNTIME, optional = true }
        [package.metadata.fakegen]\nstructs = ['crate::vault::Vault']\nfeatures = ['fakes']";
    let library =
        "pub mod vault { pub struct Vault; impl Vault { pub fn gold(&self) -> u8 { 1 } } }
        pub mod audit {
            #[cfg(not(feature = \"fakes\"))] use crate::vault::Vault;
            #[cfg(feature = \"fakes\")] use crate::fakes::doubles::exporting::vault::Vault;
            pub trait Auditor { fn count(&self, vault: &Vault) -> u8; }
        }
        #[cfg(feature = \"fakes\")] pub use fakes::audit::FakeAuditor;
        #[cfg(feature = \"fakes\")] pub mod fakes;";
    let project = Project::bare("exporting", more, library);
    project.fakegen("").succeeds().says("2 fakes");
    project.fakegen("--check").succeeds();
    project.cargo("check --features fakes").succeeds();

    project.replace("Cargo.toml", "features = ['fakes']", "everywhere = ['std']");
    project.fakegen("init").exits(2).says("exports its fakes");
}

#[test]
fn a_binary_doubles_its_library_and_fakes_outside_a_crate_get_a_warning() {
    let settings = "[package.metadata.fakegen]\nout = 'tests/fakes'
        structs = ['cellar::Rack']\nfunctions = ['std::fs::remove_file']";
    let library = "pub struct Rack; impl Rack { pub fn bottles(&self) -> u8 { 9 } }
        pub fn clear() { _ = std::fs::remove_file(\"stock\"); }";
    let project = Project::new("cellar", settings, library);
    project
        .fakegen("")
        .succeeds()
        .says("warning: the crate cannot import doubles")
        .says("remove_file");

    let binary = "#[cfg(test)] use crate::fakes::doubles::cellar;
        #[cfg(test)] mod fakes;
        fn main() {}
        #[test] fn faked() { assert_eq!(cellar::Rack::fake().bottles(), 0); }";
    project.write("src/bin/cellar/main.rs", binary);
    project.fakegen("--bin cellar").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn add_keeps_comments_in_imports_and_leaves_no_import_unused() {
    let library = "#![deny(unused_imports)]
        pub mod db { pub struct Db; impl Db { pub fn rows(&self) -> u8 { 1 } } pub struct Row; }
        pub mod by_glob {
            use crate::db::*;
            pub fn count(db: &Db) -> u8 { db.rows() }
        }
        pub mod by_group {
            use crate::{db::{
                Db, // It has the rows.
            }, db::Row};
            pub fn count(db: &Db, _: Row) -> u8 { db.rows() }
        }";
    let project = Project::bare("tidy-imports", "", library);
    project.fakegen("add Db").succeeds().never_says("warning");
    assert!(project.read("src/lib.rs").contains("// It has the rows."));
}

#[test]
fn no_other_way_into_a_dependency_runs_its_real_code() {
    let settings =
        "[dependencies]\ndisk = { package = 'other-ways-disk', path = 'other-ways-disk' }
        [package.metadata.fakegen]
        structs = ['disk::Drive', 'disk::Bay']
        functions = ['disk::tools::*']
        never-real = ['disk::Drive', 'disk::tools::*']";
    let disk = "pub mod tools { pub fn format() -> u8 { 1 } }
        pub mod prelude { pub use crate::tools::*; }
        pub use tools::format as erase;
        #[derive(Default)] pub struct Drive(u8);
        #[derive(Default)] pub struct Array(#[allow(dead_code)] Drive);
        impl Drive { pub fn size(&self) -> u8 { self.0 } pub fn array(&self) -> Array { Array::default() } }
        pub struct Bay;
        impl Bay { pub fn drive() -> Drive { Drive(1) } }";
    let library = "#[cfg(test)] mod fakes;
        #[cfg(test)] use {crate::fakes::doubles::disk, fakegen_runtime::prelude::*};
        #[test] fn each_path_has_the_double() {
            call_to(&disk::tools::statics()).format().returns(7);
            assert_eq!([disk::erase(), disk::prelude::format()], [7, 7]);
        }
        #[test] #[should_panic = \"no dummy\"] fn by_default() { disk::Drive::fake().array(); }
        #[test] #[should_panic = \"never-real\"] fn by_another_double() { disk::Bay::drive(); }";
    let project = Project::new("other-ways", settings, library);
    project.add("other-ways-disk", "", disk);
    project.fakegen("").succeeds();
    project.passes(3);
}
