//! What Cargo accepts, the command accepts: patterns, folder names, patches and odd members.

use crate::project::{CLOCK, MODULE, Project, clock_test, manifest};

fn workspace(name: &str, more: &str) -> Project {
    let project = Project::empty(name);
    project.write(
        "Cargo.toml",
        &format!("[workspace]\nmembers = ['{name}_*']\nresolver = '2'\n{more}"),
    );
    project
}

#[test]
fn packages_are_chosen_and_excluded_by_pattern() {
    let project = workspace("glob", "");
    let names = ["glob_shop_front", "glob_shop_back", "glob_office"];
    for name in names {
        project.add(name, "", CLOCK);
    }
    let listed = |arguments: &str| {
        let listing = project.fakegen(&format!("list {arguments}")).succeeds().stdout;
        names.map(|name| listing.contains(name))
    };
    assert_eq!(listed("-p *_shop_*"), [true, true, false]);
    assert_eq!(listed("--workspace --exclude glob_shop_* --exclude none*"), [false, false, true]);
    project.fakegen("-p none*").exits(2).says("no package `none*`");
}

#[test]
fn a_member_with_only_integration_tests_is_passed_over() {
    let project = workspace("bare", "");
    project.add("bare_shop", "", CLOCK).write("bare_checks/tests/whole.rs", "");
    project.write("bare_checks/Cargo.toml", &manifest("bare_checks", ""));
    project.fakegen("--workspace").succeeds().says("Generated 1 fake");
    project.fakegen("-p bare_checks").exits(2).says("has neither a library nor a binary");
}

#[test]
fn an_inherited_setting_that_no_member_knows_is_an_error() {
    let project = workspace("typo", "[workspace.metadata.fakegen]\nSETTING");
    project.add("typo_a", "", CLOCK).add("typo_b", "[features]\nloud = []", "pub trait Bell {}");
    let root = project.read("Cargo.toml");
    let with = |setting: &str, arguments: &str| {
        project.write("Cargo.toml", &root.replace("SETTING", setting)).fakegen(arguments)
    };
    with("skip = ['crate::Bell']\nfeatures = ['loud']", "-p typo_a").succeeds();
    with("skip = ['crate::Clok']", "").exits(2).says("no member has `crate::Clok`").says("Clock");
    with("types = ['crate::Coin']", "-p typo_a").exits(2).says("no member has `crate::Coin`");
    with("features = ['lound']", "").exits(2).says("did you mean `loud`?");
}

#[test]
fn a_folder_with_brackets_and_a_quote_in_its_name() {
    let project = Project::empty("jo's shop [old]");
    project.write("Cargo.toml", &manifest("bracketed", ""));
    project.write("src/lib.rs", &format!("{CLOCK}{}", clock_test("Clock", "fakes")));
    project.fakegen("init").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn the_fakes_follow_a_patch_in_cargos_configuration() {
    let more = "[dependencies]\nmoved_time = '0.1'";
    let project = Project::bare("patch_moved", more, "pub trait Alarm: moved_time::Clock {}");
    for method in ["hour", "minute"] {
        project.write(&format!("{method}/Cargo.toml"), &manifest("moved_time", ""));
        project.write(&format!("{method}/src/lib.rs"), &CLOCK.replace("hour", method));
        let patch = format!("[patch.crates-io]\nmoved_time = {{ path = '{method}' }}");
        project.write(".cargo/config.toml", &patch).fakegen("").succeeds();
        assert!(project.read("src/fakes/fake_alarm.rs").contains(method));
    }
}

#[cfg(unix)]
#[test]
fn stale_fakes_do_not_block_a_crate_that_includes_a_file_from_outside() {
    let project = Project::empty("includes_outside");
    let library = format!("#![doc = include_str!(\"../../README.md\")]\npub mod fakes;\n{CLOCK}");
    project.write("README.md", "A shop.").add("outer_readme", "", &library);
    project.fakegen("--manifest-path outer_readme/Cargo.toml").succeeds().says("Generated 1 fake");
}

/// A link stands in for a file system on which the two names are one file.
#[cfg(unix)]
#[test]
fn a_file_whose_name_changes_only_in_case_is_not_lost() {
    let project = Project::bare("letter_case", "", &format!("{MODULE}{CLOCK}"));
    project.fakegen("").succeeds();
    let before = project.files("src/fakes");
    let [old, new] =
        ["Fake_Clock.rs", "fake_clock.rs"].map(|it| project.root.join("src/fakes").join(it));
    std::fs::rename(&new, &old).unwrap();
    std::os::unix::fs::symlink(&old, &new).unwrap();
    project.fakegen("").succeeds();
    assert_eq!(project.files("src/fakes"), before);
}
