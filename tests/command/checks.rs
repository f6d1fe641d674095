//! The settings that make every test stricter, and calls that differ only in a const argument.

use crate::project::{MODULE, Project};

#[test]
fn unused_rules_strict_fakes_and_const_arguments_fail_their_tests() {
    let settings = "[package.metadata.fakegen]\nunused-rules = 'deny'\nstrict = ['crate::Door']";
    let library = r#"
        pub trait Bell { fn ring(&self) -> bool; fn count() -> u8; }
        pub trait Door { fn open(&self) -> bool; }
        pub trait Disk {
            fn flush<const SYNC: bool, const AT: i8, const TAG: char>(&self) -> u8;
        }
        #[cfg(test)]
        mod tests {
            use fakegen_runtime::{Scope, prelude::*};
            use crate::{fakes::*, *};

            #[test]
            #[should_panic = "has answered no call"]
            fn a_count_in_the_style_of_mockall() {
                call_to(&FakeBell::new()).ring().times(1).returns(true);
            }
            #[test]
            #[should_panic = "has 1 use left"]
            fn a_rule_of_statics() {
                let _scope = Scope::enter();
                call_to(&FakeBell::statics()).count().returns(1).twice();
                FakeBell::count();
            }
            #[test]
            fn used_and_exempt_rules_pass() {
                let bell = FakeBell::new();
                call_to(&bell).ring().returns(false).may_go_unused();
                call_to(&bell).ring().returns(true);
                verify(&bell);
                assert!(bell.ring());
            }
            #[test]
            #[should_panic = "A strict fake"]
            fn a_default_is_strict() {
                FakeDoor::default().open();
            }
            #[test]
            #[should_panic = "flush::<true, -1, 'a'>()"]
            fn each_const_argument_identifies_a_call() {
                let disk = FakeDisk::new();
                call_to(&disk).flush::<true, -1, 'a'>().returns(7).must_happen();
                assert_eq!(disk.flush::<false, -1, 'a'>(), 0);
                assert_eq!(disk.flush::<true, 1, 'a'>(), 0);
                assert_eq!(disk.flush::<true, -1, 'b'>(), 0);
            }
        }"#;
    let project = Project::new("stricter", settings, &format!("{MODULE}{library}"));
    project.fakegen("").succeeds();
    project.passes(5);

    project.replace("Cargo.toml", "'deny'", "true").fakegen("").exits(2).says(r#"`"deny"`"#);
    project.replace("Cargo.toml", "true", "'allow'").replace("Cargo.toml", "Door", "Dor");
    project.fakegen("").exits(2).says("crate::Door");
}

#[test]
fn a_dummy_that_nests_too_deeply_fails_with_a_message() {
    let link = |at: usize| format!("pub struct S{at} {{ pub next: Box<S{}> }}\n", at + 1);
    let chain: String = (0..400).map(link).collect();
    let rest = "pub struct S400; pub trait Deep { fn all(&self) -> S0; fn some(&self) -> S300; }
        #[test] fn a_hundred_links() { fakes::FakeDeep::new().some(); }
        #[test] #[should_panic = \"lies too deep\"] fn every_link() { fakes::FakeDeep::new().all(); }";
    let library = format!("#![recursion_limit = \"4096\"]\n{MODULE}{chain}{rest}");
    let project = Project::new("deep_dummy", "", &library);
    project.fakegen("--no-verify").succeeds();
    project.passes(2);
}
