//! Cargo's usual flags, and its manner of output.

use crate::project::{CLOCK, Project};

#[test]
fn feature_flags_choose_what_is_read() {
    let gated = |name: &str| format!("#[cfg(feature = \"{name}\")]\npub trait {name} {{}}\n");
    let features = "[features]\ndefault = ['A']\nA = []\nB = []\nC = []";
    let project = Project::bare("feature_flags", features, &["A", "B", "C"].map(gated).concat());
    let faked = |flags: &str| {
        let listing = project.fakegen(&format!("list {flags}")).succeeds().stdout;
        listing.lines().filter_map(|line| line.strip_prefix("    fake: Fake")).collect::<String>()
    };
    assert_eq!(faked(""), "A");
    assert_eq!(faked("--features B"), "AB");
    assert_eq!(faked("--no-default-features -F B,feature_flags/C"), "BC");
    assert_eq!(faked("--all-features"), "ABC");
    let run = project.fakegen("--features defalt").exits(2);
    run.says("`defalt` is not a feature of `feature_flags`\nhelp: did you mean `default`?");
}

#[test]
fn status_goes_to_standard_error_and_quiet_keeps_only_errors() {
    let project = Project::bare("quiet", "", CLOCK);
    let run = project.fakegen("").succeeds().says("     Reading quiet v0.1.0\n   Generated 1 fake");
    assert_eq!(run.stdout, "");
    assert_eq!(project.fakegen("-q").succeeds().stderr, "");
    project.write("src/lib.rs", "trait").fakegen("-q").exits(2).says("error: could not read");
}

#[test]
fn colour_comes_only_on_request_when_output_is_piped() {
    let project = Project::bare("colour", "", CLOCK);
    assert!(!project.fakegen("--check").exits(1).never_says("\u{1b}").stdout.contains('\u{1b}'));
    project.fakegen("--check --color always").exits(1).says("\u{1b}[").prints("\u{1b}[32m+");
}

#[test]
fn locked_leaves_the_lock_file_alone() {
    let project = Project::bare("locked", "", CLOCK);
    let outdated = project.read("Cargo.lock");
    project.fakegen("--locked").exits(2).says("--locked");
    assert_eq!(project.read("Cargo.lock"), outdated);
    project.fakegen("--offline").succeeds();
    project.fakegen("--frozen --check").succeeds();
}

#[test]
fn mistakes_on_the_command_line_exit_2() {
    let project = Project::empty("mistakes");
    project.fakegen("").exits(2).says("could not find `Cargo.toml`");
    project.fakegen("--chek").exits(2).says("--check");
    project.fakegen("--check list").exits(2).says("`--check` cannot be used with a subcommand");
    project.write("Cargo.toml", "[package\n").fakegen("").exits(2).says("Cargo.toml:1");
    project.fakegen("--help").succeeds().prints("Usage: cargo fakegen");
}
