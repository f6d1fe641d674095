//! What the command and the compiler say of a project's fakes.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::scratch::{Scratch, run};

/// The entries of `cargo fakegen list`.
pub fn listing(scratch: &Scratch) -> Vec<Value> {
    let listing = run(&mut scratch.fakegen(&["list", "--format", "json"])).stdout;
    serde_json::from_slice(&listing).expect("the listing is JSON")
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
