//! `cargo fakegen faults`, on a suite with a bug of each kind beside correct code.

use serde_json::Value;

use crate::project::{MODULE, Project, blocks};
use crate::run::Run;

const LIBRARY: &str = r#"use std::io::Result;
pub trait Mail {
    fn connect(&self) -> Result<()>;
    fn send(&self, to: &str) -> Result<()>;
    fn quota(&self) -> Result<u32>;
}
pub fn greet(mail: &dyn Mail) -> Result<()> { mail.connect()?; _ = mail.send("a"); Ok(()) }
pub fn room(mail: &dyn Mail) -> u32 { mail.quota().unwrap() }
pub fn insist(mail: &dyn Mail) { while mail.connect().is_err() {} }
pub fn wait(mail: &dyn Mail) { if mail.quota().is_err() { loop { std::thread::park() } } }
pub fn retry(mail: &dyn Mail) -> Result<()> { mail.send("b").or_else(|_| mail.send("b")) }
pub fn log(mail: &dyn Mail) { _ = mail.send("log"); }
#[cfg(test)]
mod tests {
    use fakegen_runtime::prelude::*;
    use crate::{fakes::FakeMail, *};
    #[test] fn greets() { greet(&FakeMail::new()).unwrap(); }
    #[test] fn greets_too() { assert!(greet(&FakeMail::new()).is_ok()); }
    #[test] fn has_room() { assert_eq!(room(&FakeMail::new()), 0); }
    #[test] fn insists() { insist(&FakeMail::new()); }
    #[test] fn waits() { wait(&FakeMail::new()); }
    #[test] fn retries() {
        assert_eq!(std::env::var("CARGO_PKG_NAME").unwrap(), "faulty");
        retry(&FakeMail::new()).unwrap();
    }
    #[test] fn retries_unchecked() { _ = retry(&FakeMail::new()); }
    #[test] fn logs() {
        let mail = FakeMail::new();
        call_to(&mail).send("log").may_fail_unnoticed();
        log(&mail);
    }
    #[test] fn calls_the_fake_itself() { _ = FakeMail::new().connect(); }
    #[test] fn has_no_fake() {}
}
"#;

#[test]
fn each_bug_is_reported_once_and_correct_code_is_left_alone() {
    let project = Project::new("faulty", "", &format!("{LIBRARY}{MODULE}"));
    project.fakegen("").succeeds();
    let expected = [
        ("panic: faulty::Mail::quota in faulty::room", 8),
        ("never-ends: faulty::Mail::connect in faulty::insist", 9),
        ("never-ends: faulty::Mail::quota in faulty::wait", 10),
        ("unnoticed: faulty::Mail::send in faulty::greet", 7),
    ];
    for has_debug_information in ["false", "true"] {
        let mut command = project.fakegen_command("faults --format json --timeout 2");
        let run = Run::of(command.env("CARGO_PROFILE_DEV_DEBUG", has_debug_information)).exits(1);
        let findings: Vec<Value> = serde_json::from_str(&run.never_says("warning").stdout).unwrap();
        let found = findings
            .iter()
            .map(|finding| (finding["id"].as_str().unwrap(), finding["line"].as_u64().unwrap()));
        assert_eq!(Vec::from_iter(found), expected);
        assert_eq!(findings[3]["tests"], serde_json::json!(["tests::greets", "tests::greets_too"]));
    }

    let repeat = "FAKEGEN_FAULT=0:quota:0 cargo test -p faulty --lib -- --exact tests::has_room";
    project
        .fakegen("faults room")
        .exits(1)
        .prints("--> src/lib.rs:8, in faulty::room")
        .prints(repeat);
    let mut command = project.cargo_command(repeat.split_once("cargo ").unwrap().1);
    Run::of(command.env("FAKEGEN_FAULT", "0:quota:0")).exits(101).prints("src/lib.rs:8");

    let accepted = format!("[package.metadata.fakegen]\naccepted-faults = [{:?}]", expected[3].0);
    project.write("Cargo.toml", &(project.read("Cargo.toml") + &accepted));
    project.fakegen("faults greets").succeeds().says("0 findings, and 1 accepted");
    project.fakegen("faults has_no_fake").exits(2).says("nothing was checked");
}

const NAMESAKES: &str = r#"pub trait Repo { fn commit(&self) -> std::io::Result<()>; }
pub mod books {
    use crate::Repo;
    pub struct Audit;
    pub struct Ledger<T>(pub T);
    pub trait Flush { fn flush(&self, repo: &dyn Repo); }
    impl Flush for Audit { fn flush(&self, repo: &dyn Repo) { repo.commit().ok(); } }
    impl Audit { pub fn flush(&self, repo: &dyn Repo) { repo.commit().ok(); } }
    impl<T> Ledger<T> { pub fn flush(&self, repo: &dyn Repo) { repo.commit().ok(); } }
    impl Flush for u8 { fn flush(&self, repo: &dyn Repo) { repo.commit().ok(); } }
    pub fn flush(repo: &dyn Repo) { repo.commit().ok(); }
}
mod closing {
    impl crate::books::Audit { pub fn close(&self, repo: &dyn crate::Repo) { repo.commit().ok(); } }
}
#[test]
fn all_are_flushed() {
    use books::*;
    let repo = fakes::FakeRepo::new();
    Flush::flush(&Audit, &repo);
    Audit.flush(&repo);
    Ledger(1).flush(&repo);
    1_u8.flush(&repo);
    flush(&repo);
    Audit.close(&repo);
}
"#;

#[test]
fn functions_of_one_name_are_reported_and_accepted_apart() {
    let project = Project::new("flushing", "", &format!("{NAMESAKES}{MODULE}"));
    project.fakegen("").succeeds();
    let id = |function: &str| format!("unnoticed: flushing::Repo::commit in flushing::{function}");
    let expected = [
        ("books::<Audit as Flush>::flush", 7),
        ("books::Audit::flush", 8),
        ("books::Ledger::flush", 9),
        ("books::u8::flush", 10),
        ("books::flush", 11),
        ("closing::Audit::close", 14),
    ];
    for has_debug_information in ["false", "true"] {
        let mut command = project.fakegen_command("faults --format json");
        command.env("CARGO_PROFILE_DEV_DEBUG", has_debug_information);
        let run = Run::of(command.env("CARGO_PROFILE_TEST_DEBUG", has_debug_information)).exits(1);
        let findings: Vec<Value> = serde_json::from_str(&run.stdout).unwrap();
        let found = findings.iter().map(|finding| {
            (finding["id"].as_str().unwrap().to_owned(), finding["line"].as_u64().unwrap())
        });
        assert_eq!(Vec::from_iter(found), expected.map(|(function, line)| (id(function), line)));
    }

    // The type may be left out only where the function has no namesake.
    let accepted = ["books::Audit::flush", "books::flush", "closing::close"].map(id);
    let settings = format!("[package.metadata.fakegen]\naccepted-faults = {accepted:?}");
    project.write("Cargo.toml", &(project.read("Cargo.toml") + &settings));
    project.fakegen("faults").exits(1).says("3 findings, and 3 accepted").prints("Ledger::flush");
}

#[test]
fn a_slow_retry_is_reported_as_a_timeout() {
    let library = "pub trait Line { fn dial(&self) -> std::io::Result<()>; }
pub fn call(line: &dyn Line) -> std::io::Result<()> {
    line.dial().or_else(|_| { std::thread::sleep(std::time::Duration::from_secs(4)); line.dial() })
}
#[test] fn calls() { call(&fakes::FakeLine::new()).unwrap(); }
";
    let project = Project::new("backing_off", "", &format!("{library}{MODULE}"));
    project.fakegen("").succeeds();
    let run = project.fakegen("faults --timeout 1").exits(1);
    run.prints("the test times out when").prints("raise `--timeout`");
    project.fakegen("faults --timeout 60").succeeds();
}

#[test]
fn the_finding_in_the_readme_is_what_the_command_prints() {
    let library = "pub trait Bank { fn charge(&self, cents: u32) -> std::io::Result<()>; }
pub fn checkout(bank: &dyn Bank) -> bool {
    bank.charge(999).ok();
    true
}
#[test] fn an_order_is_paid() { assert!(checkout(&fakes::FakeBank::new())); }
";
    let project = Project::new("webshop", "", &format!("{library}{MODULE}"));
    project.fakegen("").succeeds();
    let finding = blocks(include_str!("../../README.md"), "text")[1];
    let mut command = project.fakegen_command("faults");
    Run::of(command.env("CARGO_PROFILE_DEV_DEBUG", "true").env("CARGO_PROFILE_TEST_DEBUG", "true"))
        .exits(1)
        .prints(finding);
}
