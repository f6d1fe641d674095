//! `cargo fakegen migrate`, on projects that use the real mockall.

use std::process::Command;

use crate::project::{Project, blocks};
use crate::run::Run;

const MOCKALL: &str = "mockall = '=0.13.1'";

/// The project's other commands are offline.
fn fetch(project: &Project) {
    Run::of(project.cargo_command("fetch").env("CARGO_NET_OFFLINE", "false")).succeeds();
}

fn git(project: &Project, arguments: &str) {
    let mut git = Command::new("git");
    git.args(["-c", "user.name=test", "-c", "user.email=test@example.invalid"]);
    Run::of(git.args(arguments.split(' ')).current_dir(&project.root)).succeeds();
}

fn has_mockall(project: &Project, folder: &str) -> bool {
    project
        .files(folder)
        .iter()
        .any(|(path, text)| !path.ends_with(".lock") && text.contains("mockall"))
}

#[test]
fn each_test_keeps_its_meaning() {
    let dependencies = format!(
        "[dependencies]\nasync-trait = '0.1'\nmockall_double = '=0.3.1'\n\
         [dev-dependencies]\n{MOCKALL}\ntokio = {{ version = '1', features = ['macros', 'rt'] }}"
    );
    let library = include_str!("programs/mocked.rs").split_once('\n').unwrap().1;
    let project = Project::bare("mocked", &dependencies, library);
    fetch(&project);
    let run = project.fakegen("migrate --allow-no-vcs").succeeds().never_says("stays");
    run.says("Migrated 10 of 10 mocks").says("17 tests, with the same results as before");

    assert!(!has_mockall(&project, "."));
    let migrated = project.read("src/lib.rs");
    for expected in
        ["// This comment must survive.", ".returns_ok(3)", "fn allow(door: &mut FakeDoor"]
    {
        assert!(migrated.contains(expected), "{expected} is not in:\n{migrated}");
    }
    project.passes(17);
    project.fakegen("faults both_are_locked").exits(1).prints("Bolt::move in mocked::lock_both");
    project.fakegen("--check").succeeds();
    project.fakegen("migrate --allow-no-vcs").succeeds().says("nothing to do");
    assert_eq!(project.read("src/lib.rs"), migrated);
}

#[test]
fn a_range_before_a_newer_expectation_keeps_its_calls() {
    let library = include_str!("programs/mocked_ranges.rs").split_once('\n').unwrap().1;
    let project = Project::bare("ranges", &format!("[dev-dependencies]\n{MOCKALL}"), library);
    fetch(&project);
    let run = project.fakegen("migrate --allow-no-vcs").succeeds().never_says("warning");
    run.says("Migrated 1 of 1 mock").says("6 tests, with the same results as before");
    project.passes(6);
}

#[test]
fn a_range_that_may_lose_calls_to_a_newer_expectation_is_warned_of() {
    let library = "#[cfg_attr(test, mockall::automock)]
pub trait Shelf { fn get(&self, id: u8) -> u32; }
#[cfg(test)]
mod tests {
    use super::*;
    #[test] fn narrower() {
        let mut shelf = MockShelf::new();
        shelf.expect_get().with(mockall::predicate::eq(1)).times(1..3).return_const(1_u32);
        shelf.expect_get().times(1).return_const(2_u32);
        assert_eq!([1, 1, 1].map(|id| shelf.get(id)), [1, 1, 2]);
    }
    #[test] fn in_a_loop() {
        let mut shelf = MockShelf::new();
        for value in [1_u32, 2] { shelf.expect_get().times(1..3).return_const(value); }
        assert_eq!([1, 1, 1].map(|id| shelf.get(id)), [1, 1, 2]);
    }
    #[test] fn named() {
        let mut shelf = MockShelf::new();
        let tries = 1..3;
        shelf.expect_get().times(tries).return_const(1_u32);
        shelf.expect_get().times(1).return_const(2_u32);
        assert_eq!([1, 1, 1].map(|id| shelf.get(id)), [1, 1, 2]);
    }
    fn stocked() -> MockShelf {
        let mut shelf = MockShelf::new();
        shelf.expect_get().times(..=1).return_const(1_u32);
        shelf
    }
    #[test] fn after_a_helper() {
        let mut shelf = stocked();
        shelf.expect_get().times(1).return_const(2_u32);
        assert_eq!([1, 1].map(|id| shelf.get(id)), [1, 2]);
    }
}
";
    let project = Project::bare("overtaken", &format!("[dev-dependencies]\n{MOCKALL}"), library);
    fetch(&project);
    let mut run = project.fakegen("migrate --allow-no-vcs").exits(1);
    for (older, newer) in [(8, 9), (14, 14), (20, 21), (26, 31)] {
        run = run.says(&format!(
            "src/lib.rs:{older}, which has no exact count\n --> src/lib.rs:{newer}\n"
        ));
    }
    run.says("a fake first serves one that is below its minimum count");
}

#[test]
fn combined_predicates_have_only_the_parentheses_that_they_need() {
    let library = "#[cfg_attr(test, mockall::automock)]
pub trait Grid { fn at(&self, x: u8, y: u8) -> u8; }
#[test]
fn cells() {
    use mockall::{PredicateBooleanExt, predicate::*};
    let mut grid = MockGrid::new();
    grid.expect_at().with(gt(1).and(lt(5)), always()).return_const(1);
    grid.expect_at().with(eq(6).or(eq(7)), eq(0)).return_const(2);
    grid.expect_at().with(eq(8).or(eq(9)), eq(1).or(eq(2)).and(gt(1))).return_const(3);
    grid.expect_at().return_const(4);
    let cells = [(2, 0), (7, 0), (8, 2), (8, 1), (0, 2)];
    assert_eq!(cells.map(|(x, y)| grid.at(x, y)), [1, 2, 3, 4, 4]);
}
";
    let project = Project::bare("combined", &format!("[dev-dependencies]\n{MOCKALL}"), library);
    fetch(&project);
    project.fakegen("migrate --allow-no-vcs").succeeds().says("Migrated 1 of 1 mock");
    project.cargo("test").succeeds().never_says("parentheses");
}

#[test]
fn exported_mocks_are_followed_into_other_crates_and_doctests() {
    let project = Project::empty("mocked_workspace");
    project.write("Cargo.toml", &format!("[workspace]\nmembers = ['m_till', 'm_shop']\nresolver = '2'\n[workspace.dependencies]\n{MOCKALL}\n"));
    let exporting = "[features]\nmocks = ['dep:mockall']\nrefunds = []\n[dependencies]\nmockall = { workspace = true, optional = true }";
    project.add("m_till", exporting, "#[cfg_attr(feature = \"mocks\", mockall::automock)]\npub trait Till { fn total(&self, day: u8) -> u32; #[cfg(feature = \"refunds\")] fn refund(&self); }\n\
        #[cfg(all(test, feature = \"mocks\", feature = \"refunds\"))]\nfn _refunded() { MockTill::new().expect_refund().once().return_const(()); }\n\
        #[cfg_attr(feature = \"mocks\", mockall::automock(type Till = MockTill;))]\npub trait Counter { type Till: Till; fn till(&self) -> &Self::Till; }\n");
    let using = "[dependencies]\nm_till.path = '../m_till'\n[dev-dependencies]\nmockall.workspace = true\n\
                 m_till = { path = '../m_till', features = ['mocks'] }";
    let test = "let mut till = m_till::MockTill::new();\n\
                till.expect_total().with(mockall::predicate::eq(1)).return_const(5_u32);\n\
                assert_eq!(m_shop::takings(&till), 5);";
    let doctest = format!("/// ```\n/// {}\n/// ```\n", test.replace('\n', "\n/// "));
    project.add(
        "m_shop",
        using,
        &format!("{doctest}pub fn takings(till: &dyn m_till::Till) -> u32 {{ till.total(1) }}\n"),
    );
    project.write("m_shop/tests/takings.rs", &format!("#[test]\nfn taken() {{\n{test}\n}}\n"));
    fetch(&project);

    let run = project.fakegen("migrate --allow-no-vcs").succeeds().says("its API changes");
    run.says("2 tests, with the same results as before");
    assert!(!has_mockall(&project, "."));
    project.cargo("build --workspace").succeeds().never_says("fakegen-runtime");
}

#[test]
fn a_mock_that_stays_leaves_its_namesake_in_another_file_alone() {
    let library = "pub trait Tap { fn flow(&self) -> u8; }\n#[cfg(test)]\nmod hot;\n#[cfg(test)]\nmod cold;\n";
    let project = Project::bare("namesakes", &format!("[dev-dependencies]\n{MOCKALL}"), library);
    let start = "use crate::Tap;\nmockall::mock! { Tap {} impl Tap for Tap { fn flow(&self) -> u8; } }\n\
                 fn tap() -> MockTap { let mut tap = MockTap::new(); tap.expect_flow().return_const(1); tap }\n";
    let cloning = "impl Clone for MockTap {\n\
                   fn clone(&self) -> Self { let mut tap = tap(); tap.expect_flow().never(); tap }\n}\n";
    let test = "#[test]\nfn flows() { assert_eq!(tap().flow(), 1); }\n\
                #[test]\n#[should_panic(expected = \"No matching expectation found\")]\n\
                fn is_dry() { MockTap::new().flow(); }\n";
    project.write("src/hot.rs", &format!("{start}{cloning}{test}"));
    project.write("src/cold.rs", &format!("{start}{test}"));
    fetch(&project);
    let run = project.fakegen("migrate --allow-no-vcs").succeeds();
    run.says("its impl of `Clone` sets expectations").says("Migrated 1 of 2 mocks");
    assert!(!project.read("src/cold.rs").contains("mockall"));
}

#[test]
fn an_import_says_which_namesake_is_meant_and_each_sequence_goes_with_its_mocks() {
    let library = "pub trait Tap { fn flow(&self) -> u8; }\npub trait Drain { fn clear(&self); }\n\
                   #[cfg(test)]\nmod drains;\n#[cfg(test)]\nmod taps;\n#[cfg(test)]\nmod users;\n";
    let project = Project::bare("imported", &format!("[dev-dependencies]\n{MOCKALL}"), library);
    project.write(
        "src/drains.rs",
        "mockall::mock! { pub Part {} impl crate::Drain for Part { fn clear(&self); } }\n",
    );
    project.write(
        "src/taps.rs",
        "mockall::mock! { pub Part {} impl crate::Tap for Part { fn flow(&self) -> u8; } }\n",
    );
    let users = "use crate::Tap;\nuse crate::taps::MockPart;\nmockall::mock! { Gauge { fn read(&self); } }\n\
                 #[test]\nfn in_order() {\n\
                 let mut flows = mockall::Sequence::new();\nlet mut reads = mockall::Sequence::new();\n\
                 let mut tap = MockPart::new();\nlet mut gauge = MockGauge::new();\n\
                 tap.expect_flow().once().in_sequence(&mut flows).return_const(1);\n\
                 gauge.expect_read().once().in_sequence(&mut reads).return_const(());\n\
                 tap.flow();\ngauge.read();\n}\n";
    project.write("src/users.rs", users);
    fetch(&project);
    let run = project.fakegen("migrate --allow-no-vcs").succeeds();
    run.says("`MockGauge` stays").says("Migrated 2 of 3 mocks").says("the same results as before");
}

#[test]
fn the_manuals_example_is_what_the_command_writes_and_nothing_is_lost() {
    let page = blocks(include_str!("../../docs/coming-from.md"), "rust,ignore");
    let staying = "mockall::mock! { Made { fn up(&self) -> u8; } }\n\
                   #[test]\nfn made_up() { MockMade::new().expect_up().return_const(1); }\n";
    let library = format!(
        "#[cfg_attr(test, mockall::automock)]\npub trait Stock {{ fn copies(&self, id: u32) -> u32; }}\n\
         #[cfg(test)]\nmod tests {{\nuse super::*;\nuse mockall::predicate::eq;\n#[test]\nfn counted() {{\n{}\
         assert_eq!(stock.copies(7), 3);\n}}\n}}\n#[cfg(test)]\nmod invented {{\n{staying}}}\n",
        page[0]
    );
    let project =
        Project::bare("partly_mocked", &format!("[dev-dependencies]\n{MOCKALL}"), &library);
    fetch(&project);
    project.fakegen("migrate").exits(2).says("--allow-no-vcs");
    git(&project, "init -q");
    project.fakegen("migrate").exits(2).says("--allow-dirty");
    git(&project, "add .");
    git(&project, "commit -qm mockall");
    project.fakegen("migrate --dry-run").succeeds().prints("-#[cfg_attr(test, mockall::automock)]");
    git(&project, "diff --exit-code");
    assert!(!project.has("src/fakes"));

    project
        .fakegen("migrate --no-test")
        .succeeds()
        .says("`MockMade` stays on mockall")
        .says("src/lib.rs:");
    let migrated = project.read("src/lib.rs");
    let without_spaces = |code: &str| code.replace([' ', '\n'], "");
    assert!(without_spaces(&migrated).contains(&without_spaces(page[1])), "{migrated}");
    assert!(migrated.contains(staying) && project.read("Cargo.toml").contains("mockall"));
    project.passes(2);
    project.fakegen("migrate --no-test --allow-dirty").succeeds();
    assert_eq!(project.read("src/lib.rs"), migrated);

    project.write("src/lib.rs", &format!("{migrated}\nfn broken() -> u8 {{}}"));
    project.fakegen("migrate --allow-dirty").exits(2).says("does not compile as it is");
}
