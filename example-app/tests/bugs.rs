//! Puts a dozen bugs into a copy of the desk, and shows that the desk's own tests catch each.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

const RECORD: &str = "self.loans.record(loan.clone()).map_err(Refusal::Storage)?";
const TAKE_COPY: &str = "self.catalogue.set_copies(isbn, left)";
const CLOSE: &str = "self.loans.close(isbn, member).map_err(Refusal::Storage)?";
const PUT_BACK: &str = "self.catalogue.set_copies(isbn, self.catalogue.copies(isbn) + 1)";
const SEND: &str = "self.notifier.send(Notice { to: loan.member, text }, stop)";

/// What is wrong, an expression of the desk's, and what takes its place. `$` is the original.
const BUGS: [(&str, &str, &str); 12] = [
    ("a loan is not recorded", RECORD, "()"),
    ("a loan is recorded twice", RECORD, "$; $"),
    ("a copy leaves before its loan is recorded", RECORD, "self.catalogue.set_copies(isbn, left); $"),
    (
        "a loan is recorded for another day",
        RECORD,
        "self.loans.record(Loan { due: loan.due + LOAN_PERIOD, ..loan.clone() }).map_err(Refusal::Storage)?",
    ),
    (
        "a worker records a loan again, and its panic is ignored",
        RECORD,
        "$; let (loans, loan) = (self.loans.clone(), loan.clone());
         _ = std::thread::spawn(move || loans.record(loan)).join()",
    ),
    ("a lent copy stays on the shelf", TAKE_COPY, "()"),
    ("every copy leaves the shelf", TAKE_COPY, "self.catalogue.set_copies(isbn, 0)"),
    (
        "a worker is left holding the catalogue, and never takes the copy",
        TAKE_COPY,
        "let catalogue = self.catalogue.clone();
         std::thread::spawn(move || loop { std::thread::park(); _ = &catalogue });",
    ),
    ("a loan is closed twice", CLOSE, "$ | $"),
    ("the wrong book is put back", PUT_BACK, "self.catalogue.set_copies(Isbn(isbn.0 + 1), 1)"),
    (
        "a notice goes to the wrong member",
        SEND,
        "self.notifier.send(Notice { to: Member { name: \"other\".into() }, text }, stop)",
    ),
    (
        "a notice goes out twice",
        SEND,
        "let first = self.notifier.send(Notice { to: loan.member.clone(), text: text.clone() }, stop);
         _ = tokio::time::timeout(patience, first).await; $",
    ),
];

/// The desk with every bug in it, each turned on by its number in the variable `BUG`.
fn with_bugs(mut desk: String) -> String {
    let sites = [RECORD, TAKE_COPY, CLOSE, PUT_BACK, SEND];
    // Marked first, since one bug may quote another site.
    for (mark, site) in sites.into_iter().enumerate() {
        assert_eq!(desk.matches(site).count(), 1, "the desk has changed: {site}");
        desk = desk.replace(site, &format!("@{mark}@"));
    }
    for (mark, site) in sites.into_iter().enumerate() {
        let bugs = BUGS.iter().enumerate().filter(|(_, bug)| bug.1 == site);
        let arms =
            bugs.map(|(at, bug)| format!("Ok(\"{at}\") => {{ {} }}", bug.2.replace('$', site)));
        let arms = arms.collect::<String>();
        let choice = format!("(match std::env::var(\"BUG\").as_deref() {{ {arms} _ => {site} }})");
        desk = desk.replace(&format!("@{mark}@"), &choice);
    }
    desk
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        match entry.path() {
            path if path.is_dir() => copy(&path, &target),
            path => _ = fs::copy(path, target).unwrap(),
        }
    }
}

fn test(package: &Path, bug: &str) -> Output {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--lib", "--offline"]).current_dir(package).env("BUG", bug);
    cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/projects"));
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").output().unwrap()
}

#[test]
fn the_desks_tests_catch_each_bug() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("desk-with-bugs");
    _ = fs::remove_dir_all(&package);
    copy(&own.join("src"), &package.join("src"));
    fs::copy(own.join("../Cargo.lock"), package.join("Cargo.lock")).unwrap();
    let manifest = format!(
        "[package]\nname = 'example-app'\nedition = '2024'\n[workspace]\n[features]\nfakes = []\n\
         [dependencies]\nasync-trait = '0.1'\ntokio-util = '0.7'\n\
         tokio = {{ version = '1', features = ['macros', 'rt', 'time'] }}\n\
         fakegen-runtime = {{ path = {:?} }}\n",
        own.join("../fakegen-runtime")
    );
    fs::write(package.join("Cargo.toml"), manifest).unwrap();
    let desk = package.join("src/desk/mod.rs");
    fs::write(&desk, with_bugs(fs::read_to_string(&desk).unwrap())).unwrap();

    let sound = test(&package, "none");
    assert!(sound.status.success(), "{}", String::from_utf8_lossy(&sound.stderr));
    let passes = |at: &usize| test(&package, &at.to_string()).status.success();
    let missed: Vec<_> = (0..BUGS.len()).filter(passes).map(|at| BUGS[at].0).collect();
    assert!(missed.is_empty(), "no test fails when {missed:?}");
}
