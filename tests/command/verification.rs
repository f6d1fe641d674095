//! New fakes are compiled before they replace the old ones.
//!
//! The planner's faults are fixed as they are found, so these tests make one with a template.

use crate::project::{CLOCK, MODULE, Project, clock_test};
use crate::run::Run;

const BELL: &str = "pub trait Bell { fn ring(&self); }\n";

/// A project whose fake of `Bell` has a type error wherever the template's `condition` holds.
fn faulty(name: &str, settings: &str, library: &str, condition: &str) -> Project {
    let settings = format!("[package.metadata.fakegen]\ntemplates = 'mine'\n{settings}");
    let project = Project::new(name, &settings, &format!("{BELL}{CLOCK}{library}"));
    let fault = "{{#if (eq name \"FakeBell\")}}const _: u8 = \"loud\";{{/if}}";
    let built_in = include_str!("../../templates/fake.hbs");
    project
        .write("mine/fake.hbs", &format!("{built_in}\n{{{{#if {condition}}}}}{fault}{{{{/if}}}}"));
    project
}

#[test]
fn a_fake_that_does_not_compile_is_left_out_and_the_others_stand() {
    let library = format!("{MODULE}{}", clock_test("Clock", "fakes"));
    let project = faulty("net_left_out", "", &library, "name");
    let run = project.fakegen("").succeeds().says("Generated 1 fake").says("bug in fakegen");
    run.says("skipped `net_left_out::Bell`").says("E0308").says(" --> src/lib.rs:1\n");
    assert!(!project.has("src/fakes/fake_bell.rs"));
    project.passes(1);
    project.fakegen("--check").succeeds().says("skipped `net_left_out::Bell`");
}

#[test]
fn a_plainer_form_is_tried_first() {
    let library = format!("{MODULE}#[test] fn rings() {{ fakes::FakeBell::new().ring() }}");
    let project = faulty("net_plainer", "", &library, "wrapping");
    let run = project.fakegen("").succeeds().says("Generated 2 fakes").says("bug in fakegen");
    run.says("the fake of `net_plainer::Bell` cannot wrap an object").says("src/lib.rs:1\n");
    project.passes(1);
    project.fakegen("--check").succeeds();
}

#[test]
fn errors_in_the_users_tests_neither_count_nor_hide_a_fault() {
    let tests = "#[cfg(test)] mod missing;
        #[cfg(test)] mod unparsed;
        #[cfg(test)]
        mod tests {
            use crate::nothing::*;
            use crate::fakes::FakeLater;
            no_such_macro!();
            fn helper() -> FakeLater { let _: u8 = \"\"; absent::call(); absent!() }
        }";
    let project = faulty("net_user_errors", "", &format!("{MODULE}{tests}"), "name");
    project.write("src/unparsed.rs", "fn open( {");
    let run = project.fakegen("").succeeds().says("Generated 1 fake").never_says("could not");
    run.says("skipped `net_user_errors::Bell`");
}

#[test]
fn fakes_are_compiled_before_they_are_declared_and_outside_the_crate() {
    for (name, settings) in [("net_undeclared", ""), ("net_outside", "out = 'tests/fakes'")] {
        let run = faulty(name, settings, "", "name").fakegen("").succeeds();
        run.says("Generated 1 fake").says("E0308");
    }
}

#[test]
fn only_changed_fakes_are_compiled() {
    let project = Project::new("net_unchanged", "", &format!("{MODULE}{CLOCK}"));
    project.fakegen("").succeeds().says("Verifying");
    project.fakegen("").succeeds().never_says("Verifying");
}

#[test]
fn no_verify_writes_them_as_they_are_until_a_run_without_it() {
    let project = faulty("net_skipped", "", MODULE, "name");
    project.fakegen("--no-verify").succeeds().says("Generated 2 fakes").never_says("Verifying");
    project.fakegen("").succeeds().says("Generated 1 fake");
}

#[test]
fn an_error_that_belongs_to_no_fake_keeps_the_old_ones() {
    let project = faulty("net_root", "", MODULE, "false");
    project.fakegen("").succeeds();
    let before = project.files("src/fakes");
    let built_in = include_str!("../../templates/root.hbs");
    project.write("mine/root.hbs", &format!("{built_in}\nconst _: u8 = \"loud\";"));
    project.fakegen("").exits(2).says("the old ones are kept").says("mod.rs:").says("--no-verify");
    assert_eq!(project.files("src/fakes"), before);
}

#[test]
fn a_dev_dependency_that_does_not_compile_costs_only_the_check() {
    let project = Project::new("net_blocked", "net_part = { path = 'net_part' }", CLOCK);
    let run = project.add("net_part", "", "broken").fakegen("").succeeds();
    run.says("warning: could not check that the fakes compile").says("Generated 1 fake");
}

#[test]
fn a_lint_that_the_crate_forbids_is_not_allowed_by_the_fakes() {
    let library =
        format!("//! Time.\n#![forbid(missing_docs)]\n{MODULE}{}", CLOCK.replace("pub ", ""));
    let project = Project::new("forbidding", "", &(library + &clock_test("Clock", "fakes")));
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
    project.fakegen("--check").succeeds();
}

#[test]
fn a_crate_that_forbids_unused_variables_can_wrap_a_trait_with_no_arguments() {
    let library = format!(
        "#![forbid(unused_variables)]\n{MODULE}pub trait Door {{ fn close(self) -> u8; }}
        impl Door for u8 {{ fn close(self) -> u8 {{ self }} }}
        #[test] fn wraps() {{ assert_eq!(fakes::FakeDoor::wrapping(7).close(), 7) }}"
    );
    let project = Project::new("no_unused_variables", "", &library);
    project.fakegen("").succeeds().never_says("warning");
    project.passes(1);
}

#[test]
fn a_compile_that_builds_on_the_last_one_sees_a_fault_come_and_go() {
    let project = faulty("net_again", "", MODULE, "statics");
    let generate = || Run::of(project.fakegen_command("").env("CARGO_INCREMENTAL", "1")).succeeds();
    generate().says("Generated 2 fakes");
    project.replace("src/lib.rs", "fn ring(&self);", "fn ring(&self); fn cast() -> u8;");
    generate().says("Generated 1 fake").says("E0308");
    project.replace("src/lib.rs", " fn cast() -> u8;", "");
    generate().says("Generated 2 fakes").never_says("E0308");
}
