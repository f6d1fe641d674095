//! A build script reads the same dependencies as the build around it, wherever they come from.

use std::process::Command;

use crate::project::{CLOCK, INCLUDED, Project, clock_test, manifest};
use crate::run::Run;

fn alarm(clock: &str) -> String {
    let test = clock_test(clock, "fakes").replace("FakeClock", "FakeAlarm");
    format!("{INCLUDED}pub trait Alarm: {clock} {{}}\n{test}")
}

#[test]
fn a_patched_dependency() {
    let more = "[dependencies]\nunpublished_time = '0.1'\n\
                [patch.crates-io]\nunpublished_time = { path = 'unpublished_time' }";
    let project =
        Project::scripted("patched", more, &alarm("unpublished_time::Clock"), "fakegen::build()");
    project.add("unpublished_time", "", CLOCK).passes(1);
}

#[test]
fn an_optional_dependency_for_one_platform_on_a_git_branch() {
    let remote = Project::bare("git_time", "", CLOCK);
    for arguments in
        ["init -b topic/time", "add .", "-c user.name=A -c user.email=a@b commit -m Add"]
    {
        Run::of(Command::new("git").args(arguments.split(' ')).current_dir(&remote.root))
            .succeeds();
    }
    let more = format!(
        "[features]\ndefault = ['time']\ntime = ['dep:hours']\n\
         [target.'cfg(all())'.dependencies]\n\
         hours = {{ package = 'git_time', git = 'file://{}', branch = 'topic/time', optional = true }}",
        remote.root.display()
    );
    let project = Project::scripted("git_user", &more, &alarm("hours::Clock"), "fakegen::build()");
    // Offline, Cargo does not clone even from a folder.
    Run::of(project.cargo_command("check").env_remove("CARGO_NET_OFFLINE")).succeeds();
    project.passes(1);
}

#[test]
fn a_member_that_inherits_its_dependencies_in_a_path_with_spaces() {
    let project = Project::empty("h\u{e9}ritage commun");
    let root = "[workspace]\nmembers = ['heir']\nresolver = '2'\n\
                [workspace.dependencies]\nheir_time = { path = 'heir_time' }";
    let more = "[dependencies]\nheir_time.workspace = true\n\
                [dev-dependencies]\nfakegen-runtime = { $RUNTIME }\n\
                [build-dependencies]\nfakegen = { $FAKEGEN }";
    project.write("Cargo.toml", root).add("heir_time", "", CLOCK);
    project.write("heir/Cargo.toml", &manifest("heir", more));
    project.write("heir/src/main.rs", &format!("fn main() {{}}\n{}", alarm("heir_time::Clock")));
    project.write("heir/build.rs", "fn main() { fakegen::build().unwrap() }").passes(1);
}
