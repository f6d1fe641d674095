//! How generated code reads, and that fakes and templates of format 1 carry over to it.

use std::fs;

use crate::project::{MODULE, Project};

const FROZEN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen");

/// Two traits whose fakes and helper types want the same names, and a test of each name.
const PHONES: &str = "
    pub mod phones {
        pub trait Phone { fn ring(&self) -> u8; fn area() -> u8; }
        pub trait PhoneCalls { fn count(&self) -> u8; }
    }
    #[test]
    fn every_name_works() {
        use fakegen_runtime::prelude::*;
        use {crate::fakes::*, crate::phones::{Phone, PhoneCalls}};
        let (phone, log): (_, FakePhoneCalls2) = (FakePhone::new(), FakePhoneCalls::new());
        let _: &fakes::phones::FakePhoneCalls2 = &log;
        call_to(&phone).ring().returns(1);
        call_to(&FakePhone::statics()).area().returns(2);
        call_to(&log).count().returns(3);
        assert_eq!((phone.ring(), FakePhone::area(), log.count()), (1, 2, 3));
    }";

/// Copies a folder of `tests/frozen` into the project.
fn copy(project: &Project, folder: &str) {
    for entry in fs::read_dir(format!("{FROZEN}/{folder}")).unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
        if let Ok(text) = fs::read_to_string(format!("{FROZEN}/{path}")) {
            project.write(&path, &text);
        }
    }
}

/// The frozen package, with its fakes of format 1 and their tests.
fn frozen(name: &str, settings: &str) -> (Project, usize) {
    let settings = format!(
        "[package.metadata.fakegen]\nout = 'src/format_1'\ncancellation-tokens = ['crate::Stop']\n{settings}"
    );
    let project = Project::new(name, &settings, "");
    project.replace(
        "Cargo.toml",
        "[dev-dependencies]",
        "[lib]\nname = 'frozen_fakes'\n[dev-dependencies]",
    );
    ["src", "src/format_1", "templates_1"].iter().for_each(|it| copy(&project, it));
    let tests = project.read("src/tests.rs").matches("#[test]").count();
    (project, tests)
}

#[test]
fn fakes_of_format_1_become_format_2_and_their_tests_pass_unedited() {
    let (project, tests) = frozen("upgraded", "");
    assert!(project.read("src/format_1/mod.rs").contains("__v1"));
    project.fakegen("").succeeds();
    assert!(project.read("src/format_1/mod.rs").contains("__v2"));
    assert!(
        project
            .files("src")
            .iter()
            .all(|(path, text)| !text.contains("__v1") || path == "src/lib.rs")
    );
    project.passes(tests);
}

#[test]
fn templates_of_format_1_keep_working() {
    let (project, tests) = frozen("old_templates", "templates = 'templates_1'");
    let library = project.read("src/lib.rs") + &PHONES.replace("fakes::", "format_1::");
    let template =
        project.read("templates_1/recipes.hbs") + "use crate::Book;\nconst OURS: u8 = 1;";
    project.write("src/lib.rs", &library).write("templates_1/recipes.hbs", &template);
    project.fakegen("").succeeds();
    assert!(project.read("src/format_1/recipes.rs").contains("const OURS"));
    project.passes(tests + 1);

    // Old and new ones mix.
    for name in ["root", "calls", "distances"] {
        fs::remove_file(project.root.join(format!("templates_1/{name}.hbs"))).unwrap();
    }
    project.fakegen("").succeeds();
    project.passes(tests + 1);
}

#[test]
fn templates_of_format_2_as_they_were_released_keep_working() {
    let settings = "templates = 'templates_2'\nstructs = ['crate::Kettle', 'std::time::Instant']\n\
                    functions = ['std::fs::read_dir']";
    let (project, tests) = frozen("released_templates", settings);
    copy(&project, "templates_2");
    let doubled = "pub struct Kettle { pub litres: u8 }
        #[test] fn doubles_work() {
            use format_1::doubles::std::{fs, time};
            let (_clock, _fs) = (time::freeze(), fs::statics());
            assert!(time::Instant::now().elapsed().is_zero());
            assert_eq!((fs::read_dir('.'.to_string()).unwrap().count(), format_1::FakeKettle::fake().litres), (0, 0));
        }";
    project.write("src/lib.rs", &(project.read("src/lib.rs") + doubled));
    project.fakegen("").succeeds().never_says("not compile");
    project.passes(tests + 1);
}

#[test]
fn a_helper_type_gives_way_to_a_fake_which_keeps_its_released_name_too() {
    let project = Project::new("phone_calls", "", &format!("{MODULE}{PHONES}"));
    project.fakegen("").succeeds();
    project.fakegen("list").succeeds().prints("fake: phones::FakePhoneCalls\n");
    project.passes(1);
}

const SHOP: &str = "
    use std::collections::HashMap;
    pub struct Coin { pub value: u8 }
    pub trait Marker {}
    pub mod north { pub mod quay { pub mod east {
        pub struct Coin;
        pub struct Call;
        #[async_trait::async_trait]
        pub trait Till: Send + Sync {
            /// Takes a coin,
            /// and gives change.
            ///
            /// Not this.
            async fn pay(&self, coin: &crate::Coin, note: &str) -> u8;
            async fn open<T: Send + 'static>(&mut self, key: T, call: Call) -> &str { \"\" }
            fn swap(&self, coin: Coin) -> Box<dyn crate::Ledger>;
            fn marker(&self) -> impl crate::Marker;
        }
    } } }
    pub trait Ledger {
        fn audit(
            &self,
            pages: &HashMap<Vec<Option<&str>>, HashMap<(String, String), Vec<Result<Coin, String>>>>,
            check: Box<dyn Fn(&HashMap<String, Vec<Coin>>, &[Option<Coin>]) -> Option<Coin> + Send + Sync>,
        ) -> Result<HashMap<String, Vec<(Option<&Coin>, std::time::Duration)>>, std::io::Error>;
        #[cfg(unix)]
        fn socket(&self) -> std::os::unix::net::UnixStream;
        // MORE
    }";

fn shop(name: &str) -> Project {
    let project =
        Project::new(name, "[dependencies]\nasync-trait = '0.1'", &format!("{MODULE}{SHOP}"));
    project.fakegen("").succeeds();
    project
}

#[test]
fn fakes_read_as_written_by_hand() {
    let project = shop("readable");
    project.cargo("check --tests").succeeds();
    for (path, text) in project.files("src/fakes") {
        assert_eq!(text.lines().find(|it| it.chars().count() > 100), None, "{path}");
        assert!(!text.contains("super::super::super"), "{path}");
    }
    let has = |file: &str, part: &str| {
        let text = project.read(&format!("src/fakes/{file}.rs"));
        assert!(text.contains(part), "{part}\nis not in\n{text}");
    };
    let till = "north/quay/east/fake_till";
    has(
        till,
        "#[async_trait]\nimpl Till for FakeTill {\n    async fn pay(&self, coin: &Coin, note: &str) -> u8 {",
    );
    has(till, "    async fn open<T>(&mut self, key: T, call: Call) -> &str\n");
    has(
        till,
        "    /// Takes a coin, and gives change.\n    ///\n    /// `async fn pay(&self, coin: &Coin, note: &str) -> u8`\n",
    );
    has(
        till,
        "    #[track_caller]\n    fn swap(&self, coin: crate::north::quay::east::Coin) -> Box<dyn Ledger> {",
    );
    #[cfg(unix)]
    has("fake_ledger", "#[cfg(unix)]\nuse std::os::unix::net::UnixStream;");
    has("recipes", "static COIN: rt::Recipe = rt::literal!(");
    has("recipes", "rt::object!(Box<dyn Ledger>, Box::new, FakeLedger, &FAKE_LEDGER)");
    assert!(!project.read("src/fakes/recipes.rs").contains("static STRING"));
    assert!(!project.read("src/fakes/fake_marker.rs").contains("wrapping"));
}

#[test]
fn one_more_method_changes_only_its_own_lines() {
    let project = shop("one_more");
    project.replace("src/lib.rs", "// MORE", "fn total(&self, note: &str) -> u8;");
    let diff = project.fakegen("--check").exits(1).stdout;
    let changed = |sign: &str| {
        diff.lines().filter(|it| it.starts_with(sign) && !it.starts_with(&sign.repeat(3))).count()
    };
    // The method, its line of `wrapping`, its method of `call_to` with a doc comment, its descriptor.
    assert_eq!((changed("+"), changed("-")), (12, 0), "{diff}");
}
