//! An error in stale fakes shows the command that fixes it.

use crate::project::{MODULE, Project};

const LIBRARY: &str = "
    pub struct Sale { pub pence: u32 }
    pub struct Key(u8);
    impl Key { pub fn new(code: u8) -> Self { Self(code) } }
    pub trait Till {
        fn total(&self, day: u8) -> u32;
        fn last(&self) -> (Sale, Key);
        fn audit(&self, first_day_of_the_period: u16, last_day_of_the_period: u16, auditor: &str) -> bool;
    }
    pub mod bank {
        pub struct Account;
        impl Account { pub fn balance(&self, day: i8) -> u32 { 0 } }
    }
    #[test]
    fn uses_the_double() { let _account = fakes::FakeAccount::fake(); }";

#[test]
fn each_kind_of_change_shows_the_command() {
    let settings = "[package.metadata.fakegen]\nstructs = ['crate::bank::Account']";
    let library = format!("{MODULE}{LIBRARY}");
    let project = Project::new("stale", settings, &library);
    project.fakegen("").succeeds();
    let new_function =
        [("impl Account {", "impl Account { pub fn open() {}"), ("::fake();", "::open();")];
    let changes: [&[(&str, &str)]; 9] = [
        &[("fn total", "fn open(&self); fn total")],
        &[("day: u8", "day: u64")],
        &[("day: u8", "day: u8, hour: u8")],
        &[("auditor: &str", "auditor: String")],
        &[("pub pence: u32", "pub pence: u32, pub tip: u32")],
        &[("code: u8", "code: u8, spare: bool")],
        &[("Sale", "Receipt")],
        &[("day: i8", "day: i64")],
        &new_function,
    ];
    for edits in changes {
        let changed = edits.iter().fold(library.clone(), |text, (old, new)| text.replace(old, new));
        project
            .write("src/lib.rs", &changed)
            .cargo("check --tests")
            .exits(101)
            .says("cargo fakegen");
    }
}
