//! Several packages: selection, inherited settings and fakes shared between members.

use crate::project::{CLOCK, MODULE, Project, clock_test};

const RUNTIME: &str = "[dev-dependencies]\nfakegen-runtime = { $RUNTIME }\n";

fn workspace(name: &str, more: &str) -> Project {
    let project = Project::empty(name);
    let manifest = format!("[workspace]\nmembers = ['{name}_*']\nresolver = '2'\n{more}");
    project.write("Cargo.toml", &manifest);
    project
}

#[test]
fn members_inherit_settings_key_by_key() {
    let settings = "[workspace.metadata.fakegen]\nout = 'src/doubles'\n\
                    skip = ['crate::inner::*']\nfeatures = ['stats']";
    let project = workspace("inherit", settings);
    let inner = "pub mod inner { pub trait Cog {} }\n";
    let gated = format!("{inner}#[cfg(feature = \"stats\")]\n{CLOCK}");
    project.add("inherit_a", "[features]\nstats = []", &gated);
    project.add(
        "inherit_b",
        "[package.metadata.fakegen]\nout = 'src/own'",
        &format!("{inner}{CLOCK}"),
    );
    project.add("inherit_c", "", "");
    project
        .fakegen("")
        .succeeds()
        .says("1 fake in inherit_a/src/doubles")
        .says("1 fake in inherit_b/src/own");
    assert!(!project.has("inherit_c/src/doubles"));
    project.fakegen("--workspace --check").succeeds();
}

#[test]
fn packages_are_selected_as_cargo_selects_them() {
    let project = workspace("select", "default-members = ['select_a']");
    for name in ["select_a", "select_b", "select_c"] {
        project.add(name, "", CLOCK);
    }
    let selected = |arguments: &str| {
        let run = project.fakegen(&format!("--check {arguments}")).exits(1);
        let is_stale = |name: &char| run.stderr.contains(&format!("select_{name}/src/fakes"));
        ['a', 'b', 'c'].into_iter().filter(is_stale).collect::<String>()
    };
    assert_eq!(selected(""), "a");
    assert_eq!(selected("-p select_b -p select_c"), "bc");
    assert_eq!(selected("--workspace --exclude select_b"), "ac");
    assert_eq!(selected("--manifest-path select_c/Cargo.toml"), "c");
    project
        .fakegen("-p selct_b")
        .exits(2)
        .says("no package `selct_b`\nhelp: did you mean `select_b`?");
    project.fakegen("explain u8 --workspace").exits(2).says("choose one with `--package`");
}

#[test]
fn one_broken_member_does_not_cost_the_others_their_fakes() {
    let project = workspace("partly", "");
    project.add("partly_a", "", "use nothing::Here;").add("partly_b", "", CLOCK);
    let run = project.fakegen("").exits(2).says("--> partly_a/src/lib.rs:1:");
    run.says("could not generate the fakes of `partly_a`");
    assert!(project.has("partly_b/src/fakes/fake_clock.rs"));
}

#[test]
fn fakes_exported_behind_a_feature_serve_a_sibling() {
    let project = workspace("export", "");
    let exporter = "[features]\nfakes = ['dep:fakegen-runtime']\n\
                    [dependencies]\nfakegen-runtime = { $RUNTIME, optional = true }";
    let module = "#[cfg(feature = \"fakes\")]\npub mod fakes;\n";
    project.add("export_time", exporter, &format!("{module}{CLOCK}"));
    let user = format!(
        "{RUNTIME}export_time = {{ path = '../export_time', features = ['fakes'] }}\n\
         [dependencies]\nexport_time = {{ path = '../export_time' }}"
    );
    let test = clock_test("export_time::Clock", "export_time::fakes");
    project.add(
        "export_app",
        &user,
        &format!("{MODULE}pub trait Alarm: export_time::Clock {{}}{test}"),
    );
    project.fakegen("").succeeds();
    project.passes(1);

    project.replace("export_time/src/lib.rs", "u8;", "u8;\n    fn tick(&self);");
    project.fakegen("").succeeds();
    assert!(project.read("export_app/src/fakes/fake_alarm.rs").contains("tick"));
    project.fakegen("--check").succeeds();
    project.passes(1);
}
