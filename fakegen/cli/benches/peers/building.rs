//! The groups that time the compiler, on a crate whose fakes are up to date.

use std::fs;
use std::path::Path;

use crate::Scale;
use crate::cost::{cost, from_clean, typical};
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

/// Prints the time and the memory of a rebuild, once each project's tests have passed.
fn rebuild(measure: &str, runs: usize, projects: &[(Workload, Scratch)]) {
    for (_, scratch) in projects {
        run(&mut scratch.cargo(BUILD));
        run(&mut scratch.cargo(&["test", "--lib"]));
    }
    let edited = typical(runs, projects, |(workload, scratch), run| {
        let added = (0..=run).map(|it| format!("pub fn added{it}() -> usize {{ {it} }}\n"));
        scratch.write("src/lib.rs", &(workload.source() + &added.collect::<String>()));
        cost(&mut scratch.cargo(BUILD))
    });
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
