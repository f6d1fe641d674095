//! A program whose start-up functions did not all run says so, and gives no other results.
//!
//! Each test runs this binary again, in which the ignored tests use fakes.

use std::env;
use std::path::Path;
use std::process::Command;

use example_app::fakes::*;
use example_app::*;
use fakegen_runtime::prelude::*;

register_formatter!(|isbn: &Isbn| format!("ISBN {}", isbn.0));

/// The ways in which a test can first need what is registered.
mod uses {
    use super::*;

    #[test]
    #[ignore = "the other tests run it"]
    fn a_fake() {
        let catalogue = FakeCatalogue::new();
        catalogue.find(Isbn(7));
        assert_eq!(calls(&catalogue)[0].arguments(), ["ISBN 7"]);
    }

    #[test]
    #[ignore = "the other tests run it"]
    fn a_dummy() {
        assert_eq!(dummy::<Book>().isbn, Isbn(0));
    }

    #[test]
    #[ignore = "the other tests run it"]
    fn a_fixture() {
        assert!(Fixture::new().create::<Book>().title.starts_with("title"));
    }

    #[test]
    #[ignore = "the other tests run it"]
    fn a_fixture_that_may_fail() {
        assert!(Fixture::new().try_create::<Book>().is_ok());
    }
}

#[test]
#[ignore = "another test runs it"]
fn used_before_the_last_start_up_function() {
    use fakegen_runtime::__v1::Linked;
    static LAST: Linked = Linked::Types(&[], &[]);

    assert_eq!(FakeCatalogue::new().copies(Isbn(7)), 0);
    LAST.submit();
    _ = FakeCatalogue::new();
}

/// What the ignored tests of this name print.
fn run(program: &Path, name: &str) -> String {
    let output = Command::new(program).args(["--ignored", name]).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_program_that_started_up_finds_what_is_registered() {
    let output = run(&env::current_exe().unwrap(), "uses::");
    assert!(output.contains("4 passed; 0 failed"), "{output}");
}

#[test]
fn a_fake_that_is_used_too_early_fails_those_after_it() {
    let output = run(&env::current_exe().unwrap(), "used_before");
    let message = "Fakes cannot find all their formatters, factories and recipes: a fake, a dummy \
        or a fixture was used before every start-up function had run.\n\
        Do not use one before `main`, as in a `#[ctor]`, or before loading a library that has fakes.";
    assert!(output.contains(message) && output.contains("0 passed; 1 failed"), "{output}");
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"))]
fn without_its_start_up_functions_every_use_names_the_cause_and_the_fix() {
    const DT_INIT_ARRAY: [u8; 8] = 25_u64.to_ne_bytes();
    const DT_INIT_ARRAYSZ: [u8; 8] = 27_u64.to_ne_bytes();

    // The loader reads the array's address and its size from two entries of a tag and a value.
    let mut program = std::fs::read(env::current_exe().unwrap()).unwrap();
    let is_entries = |bytes: &[u8]| {
        bytes.starts_with(&DT_INIT_ARRAY) && bytes[16..].starts_with(&DT_INIT_ARRAYSZ)
    };
    let entries = 8 * program.windows(32).step_by(8).position(is_entries).unwrap();
    // The first function is left, as it gives std the arguments.
    program[entries + 24..entries + 32].copy_from_slice(&8_u64.to_ne_bytes());
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (bytes, copy) = (folder.join("not_started.bytes"), folder.join("not_started"));
    std::fs::write(&bytes, program).unwrap();
    // A file that this process wrote could still be open in another test's child, and so not run.
    assert!(Command::new("install").args([&bytes, &copy]).status().unwrap().success());

    let output = run(&copy, "uses::");

    let message = "Fakes cannot find their formatters, factories and recipes: this program's \
        loader did not run the functions in its start-up section.\n\
        Run the tests on a target that has one, such as Linux, macOS or Windows, and do not let \
        the linker strip it.";
    assert_eq!(output.matches(message).count(), 4, "{output}");
    assert!(output.contains("0 passed; 4 failed"), "{output}");
}
