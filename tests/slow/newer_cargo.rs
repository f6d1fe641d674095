//! What only nightly's Cargo, or a toolchain with std's source, can show.

use std::fs;

use crate::project::{CLOCK, INCLUDED, Project, clock_test};
use crate::run::Run;
use crate::toolchain::Toolchain;

#[test]
fn a_script_leaves_a_moved_lock_file_alone_and_runs_once_under_the_new_layout() {
    let body = r#"println!("cargo:rerun-if-changed=clock.txt");
        std::fs::write(".runs", std::fs::read_to_string(".runs").unwrap_or_default() + "ran ").unwrap();
        std::fs::copy("clock.txt", std::env::var("OUT_DIR").unwrap() + "/clock.rs").unwrap();
        fakegen::build()"#;
    let include = "include!(concat!(env!(\"OUT_DIR\"), \"/clock.rs\"));";
    let library = format!("{INCLUDED}{include}{}", clock_test("Clock", "fakes"));
    let project = Project::scripted("new_layout", "", &library, body).using(Toolchain::nightly());
    let config =
        "[resolver]\nlockfile-path = 'locks/Cargo.lock'\n[unstable]\nbuild-dir-new-layout = true";
    project.write(".cargo/config.toml", config).write("clock.txt", CLOCK);
    project.write("locks/Cargo.lock", &project.read("Cargo.lock"));
    fs::remove_file(project.root.join("Cargo.lock")).unwrap();
    project.cargo("update --workspace").succeeds();
    let lock = project.read("locks/Cargo.lock");

    project.passes(1);
    project.replace("clock.txt", "u8;", "u8;\n    fn tick(&self);").passes(1);
    assert_eq!(project.read(".runs"), "ran ran ");
    assert_eq!(project.read("locks/Cargo.lock"), lock);
}

#[test]
fn a_dependencys_trait_is_read_under_build_std() {
    let more = "[dependencies]\nboard_time.path = 'board_time'";
    let project =
        Project::bare("build_std", more, "#![no_std]\npub trait Alarm: board_time::Clock {}");
    let project = project.using(Toolchain::newest());
    project.add("board_time", "", &format!("#![no_std]\n{CLOCK}"));
    let config = "[build]\ntarget = 'thumbv7em-none-eabihf'\n[unstable]\nbuild-std = ['core']";
    project.write(".cargo/config.toml", config);
    // Cargo downloads the dependencies of std.
    let mut list = project.fakegen_command("list");
    Run::of(list.env("RUSTC_BOOTSTRAP", "1").env_remove("CARGO_NET_OFFLINE"))
        .succeeds()
        .prints("fake: FakeAlarm");
}
