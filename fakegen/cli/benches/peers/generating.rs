//! The groups that time the generator.

use std::fs;
use std::path::Path;

use crate::Scale;
use crate::cost::{Cost, cost, from_clean, median, typical};
use crate::scratch::{Scratch, dependency, run};
use crate::table::row;
use crate::workload::{Shape, Tool, Workload, project};

const CHECK: &[&str] = &["check", "--tests"];
const DOC: &[&str] = &["doc", "--no-deps"];

fn stubs(stores: usize) -> Workload {
    Workload { tool: Tool::Fakegen, shape: Shape::Stubs, stores }
}

/// Gives the first trait a method that it has not had in any other run.
fn change_a_trait(workload: Workload, scratch: &Scratch, run: usize) {
    let added = format!("fn clear(&self);\n    fn added{run}(&self);");
    scratch.write("src/lib.rs", &workload.source().replacen("fn clear(&self);", &added, 1));
}

/// Writes only the files that differ, as the generator does.
fn copy_changes(from: &Path, to: &Path) {
    fs::create_dir_all(to).expect("can make a folder");
    for entry in fs::read_dir(from).expect("the fakes exist").flatten() {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() {
            copy_changes(&from, &to);
        } else if fs::read(&from).ok() != fs::read(&to).ok() {
            fs::copy(from, to).expect("can copy a file");
        }
    }
}

/// The yardstick is a second copy of the crate, which is handed its new fakes at no cost. So its
/// check has the same change to deal with, and gains nothing from what `cargo fakegen` compiled.
pub fn generate(scale: &Scale) {
    let workload = stubs(scale.traits);
    let ours = workload.create("tests");
    let manifest = fs::read_to_string(ours.root.join("Cargo.toml")).expect("it has a manifest");
    let yardstick = Scratch::new("peers/yardstick", "peers/targets/yardstick");
    yardstick.write("Cargo.toml", &manifest);
    yardstick.write("src/lib.rs", &workload.source());
    let hand_over =
        || copy_changes(&ours.root.join("src/fakes"), &yardstick.root.join("src/fakes"));
    hand_over();
    for (scratch, command) in [(&ours, CHECK), (&yardstick, DOC), (&yardstick, CHECK)] {
        run(&mut scratch.cargo(command));
    }
    let costs = typical(scale.short_runs, &[true, false], |&is_ours, run| {
        let scratch = if is_ours { &ours } else { &yardstick };
        change_a_trait(workload, scratch, run);
        let first = if is_ours {
            cost(&mut scratch.fakegen(&[]))
        } else {
            hand_over();
            cost(&mut scratch.cargo(DOC))
        };
        let check = cost(&mut scratch.cargo(CHECK));
        Cost { seconds: first.seconds + check.seconds, ..first }
    });
    row(
        "`cargo fakegen && cargo check --tests` after a trait changes",
        "s",
        costs[0].seconds,
        &[("`cargo doc --no-deps` and the same check", costs[1].seconds)],
    );
}

/// The yardstick keeps its old fakes, so it pays nothing for the new trait's.
pub fn new_trait(scale: &Scale) {
    let workload = stubs(scale.traits);
    let ours = workload.create("tests");
    let yardstick = Scratch::new("peers/old-fakes", "peers/targets/yardstick");
    yardstick.write(
        "Cargo.toml",
        &fs::read_to_string(ours.root.join("Cargo.toml")).expect("it has a manifest"),
    );
    yardstick.write("src/lib.rs", &workload.source());
    copy_changes(&ours.root.join("src/fakes"), &yardstick.root.join("src/fakes"));
    for (scratch, command) in [(&ours, CHECK), (&yardstick, DOC), (&yardstick, CHECK)] {
        run(&mut scratch.cargo(command));
    }
    let costs = typical(scale.short_runs, &[true, false], |&is_ours, run| {
        let scratch = if is_ours { &ours } else { &yardstick };
        scratch.write(
            "src/lib.rs",
            &format!("{}pub trait Added{run} {{ fn count(&self) -> usize; }}", workload.source()),
        );
        let first = cost(&mut if is_ours { scratch.fakegen(&[]) } else { scratch.cargo(DOC) });
        Cost { seconds: first.seconds + cost(&mut scratch.cargo(CHECK)).seconds, ..first }
    });
    let peer = ("`cargo doc --no-deps` and a check of the old fakes", costs[1].seconds);
    row("`cargo fakegen && cargo check --tests` after a new trait", "s", costs[0].seconds, &[peer]);
}

/// How the generator's own time and memory grow with ten times the traits.
pub fn growth(scale: &Scale) {
    let projects =
        [1, 10].map(|times| stubs(times * scale.traits)).map(|it| (it, it.create("tests")));
    let costs = typical(scale.long_runs, &projects, |(workload, scratch), run| {
        change_a_trait(*workload, scratch, run);
        cost(&mut scratch.fakegen(&[]))
    });
    let (small, large, peer) = (costs[0], costs[1], format!("at {}", scale.traits));
    let measure = format!("`cargo fakegen` after one of {} traits changes", 10 * scale.traits);
    row(&measure, "s", large.seconds, &[(&peer, small.seconds)]);
    row("Its peak memory", "MB", large.megabytes, &[(&peer, small.megabytes)]);
}

pub fn script(scale: &Scale) {
    const SCRIPT: &str = r#"fn main() {
        let start = std::time::Instant::now();
        if std::env::var_os("ONLY_COMPILE").is_none() { fakegen::build().unwrap(); }
        std::fs::write("seconds", start.elapsed().as_secs_f64().to_string()).unwrap();
    }"#;
    let source = |body: usize| {
        let included = stubs(scale.traits)
            .source()
            .replace("mod fakes;", "mod fakes { fakegen_runtime::include_fakes!(); }");
        format!("{included}pub fn edited() -> usize {{ {body} }}\n")
    };
    let sections = format!(
        "[build-dependencies]\n{}\n[dev-dependencies]\n{}",
        dependency("fakegen"),
        Tool::Fakegen.dependency()
    );
    let scratch = project("script", "script", &sections, &source(0));
    scratch.write("build.rs", SCRIPT);
    let costs = typical(scale.long_runs, &[true, false], |&only_compiles, _| {
        let variable = only_compiles.then_some(("ONLY_COMPILE", "1"));
        from_clean(&scratch, scratch.cargo(&["build"]).envs(variable))
    });
    let (compiled, whole) = (costs[0], costs[1]);
    row(
        "Build script from clean",
        "s",
        whole.seconds,
        &[("compiling the generator", compiled.seconds)],
    );

    let edits = (1..=scale.runs).map(|body| {
        scratch.write("src/lib.rs", &source(body));
        fs::remove_file(scratch.root.join("seconds")).expect("the script has run");
        run(&mut scratch.cargo(&["build"]));
        fs::read_to_string(scratch.root.join("seconds"))
            .expect("the script ran again")
            .parse()
            .expect("a number")
    });
    row("Build script after an edit in a function body", "ms", median(edits.collect()) * 1e3, &[]);
}
