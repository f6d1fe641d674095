//! The steps that the README and the manual give, followed as they are written.

use crate::project::{CLOCK, Project, blocks, clock_test};

#[test]
fn the_readme_leads_to_an_expectation_and_then_to_a_faked_struct() {
    let page = include_str!("../../README.md");
    let (code, settings) = (blocks(page, "rust,ignore"), blocks(page, "toml")[0]);
    let project = Project::bare("bookshop", "", code[0]);
    project.replace("Cargo.toml", "2021", "2024").fakegen("init").succeeds();
    project.passes(1);

    project.write("Cargo.toml", &(project.read("Cargo.toml") + settings));
    project.write("src/lib.rs", &(project.read("src/lib.rs") + code[1]));
    project.fakegen("").succeeds();
    project.passes(2);

    project.replace("src/lib.rs", "assert_eq!(stock.copies(\"Emma\"), 3);", "");
    project.cargo("test --lib").exits(101).prints(blocks(page, "text")[0]);
}

#[test]
fn exported_fakes_serve_a_user_of_the_packaged_crate() {
    let page = include_str!("../../docs/commands.md").split_once("## Sharing fakes").unwrap().1;
    let page = page.replace("../fakegen", &env!("CARGO_MANIFEST_DIR").replace('\\', "/"));
    let (toml, module) = (blocks(&page, "toml"), blocks(&page, "rust,ignore")[0]);
    let exporter = Project::bare("packaged_time", toml[0], &format!("{module}{CLOCK}"));
    exporter.write(".cargo/config.toml", toml[1]).fakegen("").succeeds();
    exporter.cargo("package --features fakes").succeeds();

    // Cargo has unpacked the package here, to compile it.
    let unpacked = concat!(env!("CARGO_TARGET_TMPDIR"), "/projects/package/packaged_time-0.1.0");
    let dependency = format!("[dependencies]\npackaged_time = {{ path = {unpacked:?} }}");
    let user = Project::bare("packaged_user", &dependency, "pub use packaged_time::Clock;");
    user.cargo("check").succeeds().never_says("fakegen-runtime");

    let for_tests = format!(
        "[dev-dependencies]\nfakegen-runtime = '0.1'\n\
         packaged_time = {{ path = {unpacked:?}, features = ['fakes'] }}\n{}",
        toml[1]
    );
    user.write("Cargo.toml", &(user.read("Cargo.toml") + &for_tests));
    user.write("src/lib.rs", &clock_test("packaged_time::Clock", "packaged_time::fakes")).passes(1);
}
