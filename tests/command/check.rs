//! `cargo fakegen --check`.

use crate::project::{CLOCK, MODULE, Project};

#[test]
fn stale_fakes_give_a_diff_and_are_left_alone() {
    let project = Project::new("check_stale", "", CLOCK);
    project.fakegen("").succeeds();
    assert_eq!(project.fakegen("--check").succeeds().says("Fresh 1 fake in src/fakes").stdout, "");

    let before = project.files("src/fakes");
    project.replace("src/lib.rs", "hour", "minute");
    let run = project.fakegen("--check").exits(1);
    let run = run.prints("--- a/src/fakes/fake_clock.rs\n+++ b/src/fakes/fake_clock.rs\n@@");
    let run = run.says("error: the fakes in src/fakes are stale\nhelp: run `cargo fakegen`");
    assert!(run.stdout.lines().any(|line| line.starts_with('-') && line.contains("hour")));
    assert!(run.stdout.lines().any(|line| line.starts_with('+') && line.contains("minute")));
    assert_eq!(project.files("src/fakes"), before);
}

#[test]
fn missing_and_orphaned_files_are_stale() {
    let project = Project::new("check_missing", "", &format!("{CLOCK}pub trait Bell {{}}"));
    project.fakegen("--check").exits(1).prints("--- /dev/null\n+++ b/src/fakes/mod.rs");
    assert!(!project.has("src/fakes"));

    project.fakegen("").succeeds();
    project.write("src/lib.rs", CLOCK);
    project.fakegen("--check").exits(1).prints("--- a/src/fakes/fake_bell.rs\n+++ /dev/null");
}

#[test]
fn line_ends_and_byte_order_marks_make_no_difference() {
    let project = Project::new("check_line_ends", "", CLOCK);
    project.fakegen("").succeeds();
    for (path, text) in project.files("src") {
        project.write(&path, &format!("\u{feff}{}", text.replace('\n', "\r\n")));
    }
    let converted = project.files("src");
    project.fakegen("--check").succeeds();
    project.fakegen("").succeeds().says("Fresh");
    assert_eq!(project.files("src"), converted);
}

#[test]
fn cargo_fmt_makes_no_difference() {
    let project = Project::new("check_fmt", "", &format!("{MODULE}pub trait  Bell {{}}\n{CLOCK}"));
    project.write("rustfmt.toml", "hard_tabs = true\nmax_width = 40\n").fakegen("").succeeds();
    project.cargo("fmt").succeeds();
    assert!(project.read("src/lib.rs").contains("trait Bell"));
    project.fakegen("--check").succeeds();
}

#[test]
fn the_same_source_elsewhere_gives_the_same_bytes() {
    let project = Project::new("check_moved", "", CLOCK);
    project.fakegen("").succeeds();
    let copy = Project::empty("check_moved_copy");
    copy.write("Cargo.toml", &project.read("Cargo.toml"));
    copy.write("src/lib.rs", &format!("// A comment moves every line.\n{CLOCK}"));
    copy.fakegen("").succeeds();
    assert_eq!(copy.files("src/fakes"), project.files("src/fakes"));
}
