//! Doubles of structs and functions, and the recipes of their page in the manual.

use crate::project::Project;

const MANIFEST: &str = r#"[dependencies]
web = { path = "web" }
tokio = { version = "1", features = ["macros", "rt"] }
[package.metadata.fakegen]
structs = ["crate::db::*", "web::*", "std::fs::*", "std::net::*", "std::process::*", "std::time::*"]
functions = ["crate::db::*", "std::env::*", "std::fs::*", "std::thread::sleep"]"#;

/// Each example of the page as a module, with the imports that the page leaves out.
fn recipes() -> Vec<String> {
    let blocks = include_str!("../../docs/doubles.md").split("```rust\n").skip(1);
    let imports = "#[cfg(test)] use {crate::fakes::*, fakegen_runtime::prelude::*};";
    let module = |(at, block): (usize, &str)| {
        format!("pub mod recipe_{at} {{\n{imports}\n{}}}\n", block.split_once("```").unwrap().0)
    };
    blocks.enumerate().map(module).collect()
}

#[test]
fn doubles_stand_in_for_structs_and_functions() {
    let recipes = recipes();
    let library = include_str!("programs/shop.rs").to_owned() + &recipes.concat();
    let project = Project::new("shop", MANIFEST, &library);
    project.write("src/tests.rs", include_str!("programs/shop_tests.rs"));
    project.add("web", "", include_str!("programs/web.rs"));

    project.fakegen("").succeeds().never_says("not compile");
    project.passes(21 + recipes.len());
    project.cargo("check").succeeds();

    // The compiler has held the whole catalogue of std to be true.
    let of_std = project.files("src/fakes/external/std");
    assert_eq!(of_std.len(), 10);
    assert!(of_std.iter().all(|(_, text)| !text.contains("It leaves out")));
    let database = project.read("src/fakes/db/fake_database.rs");
    assert!(database.contains("- `into_counter`: it returns an `impl Trait`"), "{database}");

    let listed = project.fakegen("list").succeeds().prints("FakeDatabase");
    listed.prints("real only: `into_counter`").prints("left out: `shop::db::Link`");
    let explained = project.fakegen("explain web::Client").succeeds();
    explained
        .prints("structs = [\"web::Client\"]")
        .prints("[\"web::Request\"]")
        .prints("doubles::web;");
}

#[test]
fn what_a_module_declares_has_the_doubles_that_it_imports() {
    let settings = "[package.metadata.fakegen]
        structs = ['crate::wire::*', 'crate::relay::Relay', 'crate::plain::*', 'std::time::Instant']
        functions = ['crate::relay::splice', 'crate::log::*']";
    let project = Project::new("relays", settings, include_str!("programs/relay.rs"));
    project.fakegen("").succeeds().never_says("warning");
    project.passes(5);
    project.cargo("check").succeeds();
}

#[test]
fn what_names_a_double_that_cannot_be_made_is_skipped() {
    let library =
        "pub mod wire { trait Metal {} #[allow(private_bounds)] pub struct Wire<M: Metal>(M);
            impl Metal for u8 {} }
        #[cfg(test)] use crate::fakes::doubles::unmade::wire::Wire;
        #[cfg(not(test))] use crate::wire::Wire;
        pub struct Reading { pub of: Wire<u8> }
        pub trait Meter { fn read(&self, wire: &Wire<u8>); }
        pub trait Log { fn last(&self) -> Reading; }";
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::wire::*']";
    let run = Project::new("unmade", settings, library).fakegen("--no-verify").succeeds();
    run.says("`read` names `unmade::wire::Wire`, which has no double").says("1 fake");
}

#[test]
fn init_checks_the_fakes_together_with_what_imports_them() {
    // No reading of the source finds an import that a macro writes.
    let library = "pub struct Wire;
        pub mod relay {
            macro_rules! import { () => { use crate::fakes::doubles::undeclared::Wire; } }
            #[cfg(test)] import!();
            #[cfg(not(test))] use crate::Wire;
            pub trait Meter { fn read(&self, wire: Wire); }
        }
        #[test] fn the_rest_is_faked() { Into::<fakes::FakeWire>::into(Wire); }";
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::Wire']";
    let project = Project::new("undeclared", settings, library);
    project.fakegen("init").succeeds().says("skipped `undeclared::relay::Meter`");
    project.passes(1);
}

#[test]
fn one_run_names_every_private_module_in_the_way() {
    let library = "pub mod node {
            mod a { mod deep { pub struct A; } }
            mod b { pub struct B; impl B { pub fn send(&self, _: super::mail::Letter) {} } }
            mod mail { pub struct Letter; }
        }";
    let settings = "[package.metadata.fakegen]
        structs = ['crate::node::a::deep::A', 'crate::node::b::B']";
    let project = Project::new("walled", settings, library);
    let mut run = project.fakegen("").exits(2);
    for module in ["a", "deep", "b"] {
        run = run.says(&format!("write `pub(crate) mod {module}`"));
        project.replace("src/lib.rs", &format!("mod {module} "), &format!("pub mod {module} "));
    }
    let run = project.fakegen("").succeeds().says("the double of `walled::node::b::B` leaves out");
    run.says("`send`: it needs `walled::node::mail::Letter`");
}

#[test]
fn a_double_is_as_visible_as_its_struct_is_written() {
    let library = "#![deny(private_interfaces)] #[cfg(test)] mod fakes;
        mod bank { pub struct Account; impl Account { pub fn balance(&self) -> u8 { 1 } } }
        #[cfg(not(test))] use crate::bank::Account;
        #[cfg(test)] use crate::fakes::doubles::visible::bank::Account;
        pub fn balance(account: &Account) -> u8 { account.balance() }
        #[test] fn it_is_faked() { assert_eq!(balance(&Account::fake()), 0); }";
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::bank::Account']";
    let project = Project::new("visible", settings, library);
    project.fakegen("").succeeds();
    project.passes(1);
    let explained = project.fakegen("explain Account").succeeds().prints("It has a double");
    explained.prints("#[cfg(not(test))]\n  use crate::bank::Account;");
}

#[test]
fn a_newer_edition_s_result_may_borrow_from_self_and_an_alias_can_be_named() {
    let settings = "[dependencies]\ntables = { path = 'tables' }\n\
                    [package.metadata.fakegen]\nstructs = ['tables::text::Words']";
    let test = "#[cfg(test)] mod fakes;
        #[test] fn real_and_fake() {
            use fakes::doubles::tables::text::Words;
            assert_eq!((Words::of('a').rows().count(), Words::fake().rows().count()), (1, 0));
        }";
    let project = Project::new("editions", settings, test);
    let library = "pub mod text { pub type Words = crate::Table<char>; }
        pub struct Table<T>(Vec<T>);
        impl<T: Clone> Table<T> {
            pub fn of(row: T) -> Self { Self(vec![row]) }
            pub fn rows(&self) -> impl Iterator<Item = T> { self.0.iter().cloned() }
        }";
    project.add("tables", "", library).replace("tables/Cargo.toml", "2021", "2024");
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn init_adds_the_package_that_a_method_names() {
    let settings = "[dependencies]\nweb = { path = \"web\" }\n\
                    [package.metadata.fakegen]\nstructs = [\"web::Client\"]";
    let test = "#[cfg(test)] mod fakes;
        #[test] fn it_is_faked() { assert_eq!(fakes::FakeClient::fake().status().0, 0); }";
    let project = Project::new("indirect", settings, test);
    project.add("codes", "", "pub struct Status(pub u16);");
    let client = "pub struct Client;
        impl Client { pub fn status(self) -> codes::Status { codes::Status(200) } }";
    project.add("web", "[dependencies]\ncodes = { path = \"../codes\" }", client);

    let run = project.fakegen("").succeeds();
    run.says("names `codes`, which is no dependency: `Client::status`").says("cargo fakegen init");
    project.fakegen("init").succeeds().never_says("no dependency");
    project.passes(1);
}

#[test]
fn a_path_that_cannot_be_doubled_names_the_nearest_that_can() {
    let library =
        "pub mod db { pub struct Pool; pub enum Mode {} struct Secret; pub fn connect() {}
            mod inner { pub struct Deep; pub fn dig() {} } }";
    let project = Project::new("mistaken", "[package.metadata.fakegen]\nstructs = []", library);
    let mut last = "structs = []";
    for (setting, message) in [
        ("structs = ['crate::db::Pol']", "the nearest is `crate::db::Pool`"),
        ("structs = ['crate::db::Mode']", "`crate::db::Mode` is no struct: it is an enum"),
        ("structs = ['crate::db::Secret']", "is no struct that the fakes can see"),
        ("structs = ['crate::db::inner::Deep']", "the module `crate::db::inner` is private"),
        ("functions = ['crate::db::inner::dig']", "write `pub(crate) mod inner`"),
        ("structs = ['std::process::Comand']", "the nearest is `std::process::Command`"),
        ("structs = ['std::sync::Mutex']", "nothing in `std::sync` can be doubled"),
        ("functions = ['crate::db::conect']", "the nearest is `crate::db::connect`"),
        ("functions = ['crate::db::Pool::new']", "name the struct in `structs`"),
    ] {
        project.replace("Cargo.toml", std::mem::replace(&mut last, setting), setting);
        project.fakegen("").exits(2).says(message);
    }
}

#[test]
fn swapping_doubles_in_breaks_no_code_and_runs_none_by_accident() {
    let settings = "serde_json = '1'
        [dependencies]
        futures-core = '0.3'
        serde = { version = '1', features = ['derive'] }
        [package.metadata.fakegen]
        structs = ['crate::store::Row', 'crate::store::Table', 'crate::store::Link', 'crate::store::Meter',
            'crate::store::Mailer', 'crate::store::Siren', 'std::fs::*', 'std::process::*', 'std::time::*']
        functions = ['crate::store::watch_all', 'crate::board::*', 'std::env::*', 'std::fs::*', 'std::thread::sleep']
        never-real = ['crate::store::Siren', 'crate::board::*']";
    let project = Project::new("swapped", settings, include_str!("programs/swapped.rs"));
    project.fakegen("").succeeds().never_says("not compile");
    project.passes(10);
    project.cargo("check").succeeds();

    project.replace(
        "Cargo.toml",
        "never-real = ['crate::store::Siren'",
        "never-real = ['crate::store::Office'",
    );
    project.fakegen("").exits(2).says("has no double, so its real code would run");
}

#[test]
fn a_method_may_return_a_reference_to_another_value_of_its_struct() {
    let library = "
        #[cfg(test)] mod fakes;
        pub mod words {
            pub struct Word<'a>(&'a str);
            impl<'a> Word<'a> {
                pub fn new(text: &'a str) -> Self { Self(text) }
                pub fn text(&self) -> &'a str { self.0 }
                pub fn longer<'x>(&'x self, other: &'x Self) -> &'x Self {
                    if other.0.len() > self.0.len() { other } else { self }
                }
                pub fn other<'x>(&self, other: &'x Self) -> &'x Self { other }
            }
        }
        #[test]
        fn works() {
            let [short, long] = ['a'.to_string(), 'b'.to_string().repeat(2)];
            let [short, long] = [fakes::FakeWord::new(&short), fakes::FakeWord::new(&long)];
            assert!(std::ptr::eq(long.longer(&short), &long));
            assert_eq!([short.longer(&long).text().len(), long.other(&short).text().len()], [2, 1]);
        }";
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::words::Word']";
    let project = Project::new("other_references", settings, library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}
