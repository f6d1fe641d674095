//! The groups that time the compiler, on a crate whose fakes are up to date.

use std::fs;
use std::path::Path;

use crate::Scale;
use crate::cost::{Cost, cost, from_clean, typical};
use crate::scratch::{Scratch, run};
use crate::table::{compare, row};
use crate::workload::{METHODS, Shape, Tool, Workload, project};

const BUILD: &[&str] = &["test", "--no-run"];

/// Doc comments aside.
fn lines(folder: &Path) -> usize {
    let entries = fs::read_dir(folder).expect("the fakes exist").flatten().map(|it| it.path());
    entries
        .map(|it| {
            if it.is_dir() {
                lines(&it)
            } else {
                let text = fs::read_to_string(it).expect("it is text");
                let is_doc =
                    |line: &&str| ["///", "//!"].iter().any(|it| line.trim().starts_with(it));
                text.lines().filter(|it| !is_doc(it)).count()
            }
        })
        .sum()
}

fn create(tools: &[Tool], shape: Shape, stores: usize) -> Vec<(Workload, Scratch)> {
    let workloads = tools.iter().map(|&tool| Workload { tool, shape, stores });
    workloads.map(|it| (it, it.create("tests"))).collect()
}

/// What each project's rebuild costs after a function is added to its `src/lib.rs`. Its tests must
/// pass first.
pub fn rebuild_costs(runs: usize, projects: &[&Scratch]) -> Vec<Cost> {
    for scratch in projects {
        run(&mut scratch.cargo(BUILD));
        run(&mut scratch.cargo(&["test", "--lib"]));
    }
    typical(runs, projects, |scratch, run| {
        let source = fs::read_to_string(scratch.root.join("src/lib.rs")).expect("it has a library");
        scratch.write("src/lib.rs", &format!("{source}pub fn added{run}() -> usize {{ {run} }}\n"));
        cost(&mut scratch.cargo(BUILD))
    })
}

/// Prints the time and the memory of a rebuild.
fn rebuild(measure: &str, runs: usize, projects: &[(Workload, Scratch)]) {
    let edited = rebuild_costs(runs, &Vec::from_iter(projects.iter().map(|(_, scratch)| scratch)));
    let tools: Vec<_> = projects.iter().map(|(workload, _)| workload.tool).collect();
    compare(measure, "s", &tools, edited.iter().map(|it| it.seconds));
    compare("Its peak memory", "MB", &tools, edited.iter().map(|it| it.megabytes));
}

pub fn compile(scale: &Scale) {
    let projects = create(scale.tools, Shape::Stubs, scale.traits);
    let generated = lines(&projects[0].1.root.join("src/fakes"));
    row(
        "Generated lines a method",
        "",
        generated as f64 / (scale.traits * METHODS.len()) as f64,
        &[],
    );

    let clean = typical(scale.clean_runs, &projects, |(_, scratch), _| {
        from_clean(scratch, &mut scratch.cargo(BUILD))
    });
    rebuild("`cargo test --no-run` after adding a function", scale.short_runs, &projects);
    compare("The same from clean", "s", scale.tools, clean.iter().map(|it| it.seconds));
}

pub fn expectations(scale: &Scale) {
    let projects = create(scale.tools, Shape::Expectations, scale.traits);
    rebuild("A rebuild with four expectations a test", scale.short_runs, &projects);
}

pub fn doubles(scale: &Scale) {
    let structs = scale.traits.div_ceil(10);
    let projects = create(&[Tool::Fakegen, Tool::Mockall], Shape::Structs, structs);
    rebuild(&format!("A rebuild with {structs} doubled structs"), scale.short_runs, &projects);
}

pub fn large(scale: &Scale) {
    let traits = 10 * scale.traits;
    let projects = create(&[Tool::Fakegen, Tool::Unimock], Shape::Stubs, traits);
    rebuild(&format!("A rebuild with {traits} traits"), scale.long_runs, &projects);
}

/// Tests use a tenth of the traits. The yardstick has the same traits and no fakes.
pub fn few_used(scale: &Scale) {
    let (all, used) = (scale.traits, scale.traits.div_ceil(10));
    let workload = Workload { tool: Tool::Fakegen, shape: Shape::Stubs, stores: all };
    let with_fakes = |name: &str, settings: &str| {
        let sections = format!("[dev-dependencies]\n{}{settings}", Tool::Fakegen.dependency());
        let source = workload.source_with_tests(used) + "#[cfg(test)]\nmod fakes;\n";
        let scratch = project(name, "fakegen-tests", &sections, &source);
        run(&mut scratch.fakegen(&[]));
        scratch
    };
    let named = Vec::from_iter((0..used).map(|number| format!("crate::Store{number}")));
    let every = with_fakes("few-used", "");
    let few = with_fakes("few-named", &format!("[package.metadata.fakegen]\ntraits = {named:?}\n"));
    let plain_tests = (0..used).map(|number| {
        format!("#[test]\nfn store{number}() {{ assert_eq!(Row{number}::default().id, 0) }}\n")
    });
    let source = workload.source_with_tests(0) + &String::from_iter(plain_tests);
    let none = project("no-fakes", "fakegen-tests", "", &source);
    let costs = rebuild_costs(scale.short_runs, &[&every, &few, &none]);
    let yardstick = [("the crate with no fakes", costs[2].seconds)];
    row(
        &format!("A rebuild where tests use {used} of {all} traits"),
        "s",
        costs[0].seconds,
        &yardstick,
    );
    row("The same, with only those in the setting `traits`", "s", costs[1].seconds, &yardstick);
}

pub fn runtime(scale: &Scale) {
    let tools = [Tool::Fakegen, Tool::Unimock, Tool::Mockall];
    let projects = tools.map(|tool| {
        let sections = format!("[dependencies]\n{}", tool.dependency());
        let name = format!("{}-alone", tool.name());
        project(&name, &name, &sections, "")
    });
    // Ours is a path dependency here, the only kind that Cargo compiles incrementally.
    let costs = typical(scale.runs, &projects, |scratch, _| {
        from_clean(scratch, scratch.cargo(&["build"]).env("CARGO_INCREMENTAL", "0"))
    });
    let seconds = costs.iter().map(|it| it.seconds);
    compare("Compiling the runtime and its dependencies", "s", &tools, seconds);
}
