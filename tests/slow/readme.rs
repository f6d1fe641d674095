//! The README's examples by the build script's route. The quick suite follows the other route.

use crate::project::{Project, blocks};
use crate::run::Run;

#[test]
fn the_examples_pass_with_a_build_script_that_only_tests_pay_for() {
    let page = include_str!("../../README.md");
    let (code, settings) = (blocks(page, "rust,ignore"), blocks(page, "toml")[0]);
    assert!(page.contains("cargo fakegen init --build-script"));
    // The other route's test has this name too, so this package is in a folder of its own.
    let project = Project::empty("bookshop_scripted");
    project.add("bookshop", "", code[0]).replace("bookshop/Cargo.toml", "2021", "2024");
    project.write("Cargo.toml", "[workspace]\nmembers = ['bookshop']\nresolver = '3'");
    project.fakegen("init --build-script").succeeds().never_says("warning");
    project.cargo("test").succeeds().prints("1 passed").never_says("warning");

    let append = |file, text| project.write(file, &format!("{}\n{text}", project.read(file)));
    append("bookshop/Cargo.toml", settings);
    append("bookshop/src/lib.rs", code[1]).passes(2);
    assert!(!project.has("bookshop/src/fakes"));

    project.replace("bookshop/src/lib.rs", "assert_eq!(stock.copies(\"Emma\"), 3);", "");
    let message = blocks(page, "text")[0].replace("src/lib.rs", "bookshop/src/lib.rs");
    project.cargo("test --lib").exits(101).prints(&message);

    let production = Run::of(
        project.cargo_command("build").env("CARGO_TARGET_DIR", project.root.join("target")),
    );
    assert_eq!(production.succeeds().stderr.matches("Compiling").count(), 1);
}
