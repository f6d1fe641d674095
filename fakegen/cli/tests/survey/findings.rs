//! What the generator and the compiler say of a project's fakes.

use std::collections::BTreeSet;

use fakegen::command::{self, Cargo, Entry, Features, Selection, Verification};
use serde_json::Value;

use crate::scratch::Scratch;

const PAGE: &str = include_str!("../../../../docs/survey.md");

/// Writes the project's fakes, and says what became of each trait or struct.
///
/// This is `cargo fakegen --no-verify` and `cargo fakegen list` in one pass. Without verification,
/// a fake that does not compile stays, and [`broken_files`] counts it.
pub fn generate(scratch: &Scratch) -> Vec<Entry> {
    // Cargo reads its configuration from the current folder.
    std::env::set_current_dir(&scratch.root).expect("the project exists");
    let cargo = Cargo { target_dir: Some(scratch.target.clone()), ..Cargo::default() };
    let selection = Selection {
        manifest: None,
        packages: Vec::new(),
        workspace: false,
        exclude: Vec::new(),
        binary: None,
        features: Features::default(),
    };
    let entries = command::with_large_stack(|| {
        let member = selection.members(&cargo)?.remove(0);
        let update = member.generate(Verification::Off, || true)?;
        member.write(&update).map(|()| update.report.traits)
    });
    entries.expect("the fakes are generated")
}

/// Prints a row of a table, and says whether `docs/survey.md` has exactly that row.
pub fn is_as_published(row: &str) -> bool {
    println!("{row}");
    let is_published = PAGE.lines().any(|line| line == row);
    if !is_published {
        eprintln!("error: docs/survey.md does not have the row above");
    }
    is_published
}

/// The files that the compiler finds fault with, under this command of Cargo.
pub fn broken_files(scratch: &Scratch, command: &[&str]) -> BTreeSet<String> {
    let output =
        scratch.cargo(command).arg("--message-format=json").output().expect("Cargo starts");
    let mut files = BTreeSet::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let line: Value = serde_json::from_str(line).expect("Cargo prints JSON");
        let message = &line["message"];
        if message["level"] == "error" {
            eprint!("{}", message["rendered"].as_str().unwrap_or_default());
            files.extend(message["spans"][0]["file_name"].as_str().map(String::from));
        }
    }
    assert!(
        output.status.success() || !files.is_empty(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    files
}
