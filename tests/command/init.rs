//! The first run's advice, and `cargo fakegen init`.

use crate::project::{CLOCK, MODULE, Project, clock_test};

#[test]
fn the_first_run_says_what_is_left_and_following_it_works() {
    let library = format!("{CLOCK}{}", clock_test("Clock", "fakes"));
    let project = Project::bare("advised", "", &library);
    let advice = project.fakegen("").succeeds().says("run `cargo fakegen init`").stderr;
    for file in ["Cargo.toml", "src/lib.rs"] {
        let after = advice.split_once(&format!("to {file}:\n\n")).unwrap().1;
        project.write(file, &(project.read(file) + after.split("\n\n").next().unwrap()));
    }
    project.fakegen("").succeeds().never_says("note");
    project.passes(1);
}

#[test]
fn init_keeps_comments_and_can_be_repeated() {
    let more = "# Why itoa.\n[dev-dependencies]\nitoa   = '1' # Fast.\n\n# The end.";
    let tests =
        format!("\n#[cfg(test)]\nmod tests {{\n{}}}\n", clock_test("crate::Clock", "crate::fakes"));
    let project = Project::bare("initialized", more, &format!("{CLOCK}{tests}"));
    let before = project.read("Cargo.toml");
    project.fakegen("init").succeeds().says("Adding fakegen-runtime to Cargo.toml");

    let after = project.read("Cargo.toml");
    let kept = after.split_inclusive('\n').filter(|line| !line.starts_with("fakegen-runtime = "));
    assert_eq!(kept.collect::<String>(), before);
    assert_eq!(project.read("src/lib.rs"), format!("{CLOCK}\n{MODULE}{tests}"));
    project.passes(1);

    project.fakegen("init").succeeds().never_says("Adding");
    assert_eq!(project.read("Cargo.toml"), after);
}

#[test]
fn init_keeps_line_ends_and_a_byte_order_mark() {
    let project = Project::bare("init_windows", "", CLOCK);
    let files = ["Cargo.toml", "src/lib.rs"];
    for file in files {
        project.write(file, &format!("\u{feff}{}", project.read(file).replace('\n', "\r\n")));
    }
    project.fakegen("init").succeeds();
    for text in files.map(|file| project.read(file)) {
        assert!(text.starts_with('\u{feff}') && text.contains("fake"), "{text:?}");
        assert!(!text.replace("\r\n", "").contains('\n'), "{text:?}");
    }
}

#[test]
fn init_reaches_a_folder_that_is_no_plain_module() {
    let settings = "[package.metadata.fakegen]\nout = 'src/testing/test-doubles'";
    let library = format!("{CLOCK}{}// No line end.", clock_test("Clock", "test_doubles"));
    let project = Project::bare("init_path", settings, &library);
    project.fakegen("init").succeeds();
    project.fakegen("init").succeeds().never_says("Adding");
    project.passes(1);
}

#[test]
fn init_uses_the_workspaces_entry() {
    let shared = "[workspace.dependencies]\nfakegen-runtime = { $RUNTIME }";
    let project = Project::bare("init_shared", shared, CLOCK);
    project.fakegen("init").succeeds();
    assert!(project.read("Cargo.toml").ends_with("\nfakegen-runtime = { workspace = true }\n"));
}

#[test]
fn init_refuses_a_module_of_the_users_and_a_wrong_runtime() {
    let library = format!("{CLOCK}mod fakes {{}}\n");
    let project = Project::new("init_refused", "", &library);
    project.fakegen("init --runtime-path src").exits(2).says("does not hold the package");
    project.fakegen("init").exits(2).says("src/lib.rs already has a module `fakes`");
    assert_eq!(project.read("src/lib.rs"), library);
}

#[test]
fn init_adds_the_dependencies_that_signatures_need_as_they_are_locked() {
    let more = "[dependencies]\ninit_body = { path = 'init_body' }\n\
                [package.metadata.fakegen]\ntraits = ['init_body::Body']";
    let project =
        Project::bare("init_indirect", more, "#[test] fn made() { fakes::FakeBody::new(); }");
    let needs = "[dependencies]\nitoa = '1'\ninit_frame = { path = '../init_frame' }";
    let body = "pub trait Body { fn write(&self, to: itoa::Buffer, it: init_frame::Frame); }";
    project.add("init_body", needs, body).add("init_frame", "", "pub struct Frame;");
    project.fakegen("init").succeeds().says("Adding itoa").says("Adding init_frame");

    let lock = project.read("Cargo.lock");
    let locked = lock.split("name = \"itoa\"\n").nth(1).unwrap().lines().next().unwrap();
    let manifest = project.read("Cargo.toml");
    assert!(manifest.contains(&format!("itoa = {{ {locked},")), "{manifest}");
    assert!(manifest.contains("init_frame = { path = \"init_frame\" }"), "{manifest}");
    project.passes(1);
}

#[cfg(unix)]
#[test]
fn init_keeps_a_relative_path_relative() {
    let project = Project::empty("init_relative");
    std::os::unix::fs::symlink(env!("CARGO_MANIFEST_DIR"), project.root.join("vendor")).unwrap();
    project.add("init_moved", "", CLOCK);
    let arguments = "--manifest-path init_moved/Cargo.toml --runtime-path vendor/fakegen-runtime";
    project.fakegen(&format!("init --no-verify {arguments}")).succeeds();
    assert!(project.read("init_moved/Cargo.toml").contains("\"../vendor/fakegen-runtime\""));
    let again = project.fakegen(&format!("init --no-verify {arguments}")).succeeds();
    again.says("`--runtime-path` is not used for `init_moved`, which already has");
}

#[test]
fn init_warns_of_a_rust_version_below_ours() {
    let project = Project::new("init_old", "", CLOCK);
    project.replace("Cargo.toml", "edition", "rust-version = '1.70'\nedition");
    project.fakegen("init").succeeds().says("`rust-version` 1.70, and its fakes need Rust 1.85");
    project
        .replace("Cargo.toml", "1.70", "1.85.0")
        .fakegen("init")
        .succeeds()
        .never_says("warning");
}

#[test]
fn init_works_though_cargo_cannot_get_the_runtime_yet() {
    let project = Project::bare("init_locked", "", CLOCK);
    project.cargo("check").succeeds();
    project.fakegen("init --locked").succeeds().says("Generated 1 fake");
    assert_eq!(project.read("Cargo.toml").matches("fakegen-runtime = ").count(), 1);
}
