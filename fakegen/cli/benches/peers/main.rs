//! Measures fakegen beside its peers, in one run. `docs/performance.md` explains each figure.
//!
//! `cargo bench -p cargo-fakegen --bench peers [-- GROUP..]`, where a group is `compile`, `call`,
//! `generate`, `script` or `runtime`. `quick` leaves mockall out, and builds from clean once.

mod cost;
#[path = "../../tests/survey/scratch.rs"]
mod scratch;
mod workload;

use std::fs;
use std::path::Path;
use std::process::Command;

use cost::{cost, from_clean, in_turns, median, typical};
use scratch::{Scratch, dependency, run};
use workload::{METHODS_A_TRAIT, Tool, project, workload};

const TRAITS: usize = 100;
const RUNS: usize = 5;

fn row(measure: &str, unit: &str, ours: f64, others: &[(&str, f64)]) {
    let digits = |value: f64| if value < 20.0 { 2 } else { 0 };
    let others = others
        .iter()
        .map(|(name, it)| format!("{name} {it:.*} {unit}: **{:.2}**", digits(*it), ours / it));
    println!(
        "| {measure} | {ours:.*} {unit} | {} |",
        digits(ours),
        others.collect::<Vec<_>>().join("; ")
    );
}

/// One row from a figure for each tool, ours first.
fn compare(measure: &str, unit: &str, tools: &[Tool], figures: impl IntoIterator<Item = f64>) {
    let named: Vec<_> = tools.iter().map(|tool| tool.name()).zip(figures).collect();
    row(measure, unit, named[0].1, &named[1..]);
}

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

fn compile(tools: &[Tool]) {
    const BUILD: &[&str] = &["test", "--no-run"];
    let projects: Vec<_> = tools.iter().map(|&tool| (tool, workload(tool, TRAITS))).collect();
    let generated = lines(&projects[0].1.root.join("src/fakes"));
    row("Generated lines a method", "", generated as f64 / (TRAITS * METHODS_A_TRAIT) as f64, &[]);

    let runs = if tools.contains(&Tool::Mockall) { 3 } else { 1 };
    let clean =
        typical(runs, &projects, |(_, scratch), _| from_clean(scratch, &mut scratch.cargo(BUILD)));
    let edited = typical(RUNS, &projects, |(tool, scratch), run| {
        let added = (0..=run).map(|it| format!("pub fn added{it}() -> usize {{ {it} }}\n"));
        scratch.write("src/lib.rs", &(tool.source(TRAITS) + &added.collect::<String>()));
        cost(&mut scratch.cargo(BUILD))
    });
    for (_, scratch) in &projects {
        run(&mut scratch.cargo(&["test", "--lib"]));
    }
    compare(
        "`cargo test --no-run` after adding a function",
        "s",
        tools,
        edited.iter().map(|it| it.seconds),
    );
    compare("Its peak memory", "MB", tools, edited.iter().map(|it| it.megabytes));
    compare("The same from clean", "s", tools, clean.iter().map(|it| it.seconds));
}

fn call(tools: &[Tool]) {
    const CALLS: [(&str, &str); 4] = [
        ("with no argument", "count(&store)"),
        ("with a `u64` to match", "find(&store, 7)"),
        ("with a `u64` and a `&str` to match", "rename(&store, 7, \"name\")"),
        ("with a `u64` to match, which an expectation counts", "find(&expecting, 7)"),
    ];
    let timed = |call: &str| {
        format!(
            "let start = std::time::Instant::now();
            for _ in 0..200_000 {{ std::hint::black_box(Store0::{call}); }}
            println!(\"ns {{}}\", start.elapsed().as_nanos() / 200_000);"
        )
    };
    let timings = CALLS.map(|(_, call)| timed(call)).concat();
    let projects = tools.iter().map(|&tool| {
        let scratch = workload(tool, 1);
        let test = format!("#[test]\nfn calls() {{ {}\n{timings} }}\n", tool.stub());
        scratch.write("src/lib.rs", &(tool.source(1) + &test));
        scratch
    });
    let measured = in_turns(3 * RUNS, &projects.collect::<Vec<_>>(), |scratch, _| -> Vec<f64> {
        let output = run(&mut scratch.cargo(&["test", "--lib", "calls", "--", "--nocapture"]));
        let output = String::from_utf8_lossy(&output.stdout).into_owned();
        output.lines().filter_map(|it| it.rsplit_once("ns ")?.1.parse().ok()).collect()
    });
    for (at, (what, _)) in CALLS.iter().enumerate() {
        let figures = measured.iter().map(|runs| median(runs.iter().map(|run| run[at]).collect()));
        compare(&format!("A stubbed call {what}"), "ns", tools, figures);
    }
}

fn generate() {
    let (small, large) = (workload(Tool::Fakegen, TRAITS), workload(Tool::Fakegen, 10 * TRAITS));
    run(&mut small.cargo(&["doc", "--no-deps"]));
    type Start = fn(&Scratch) -> Command;
    let commands: [(_, _, Start); 3] = [
        (&small, TRAITS, |scratch| scratch.cargo(&["doc", "--no-deps"])),
        (&small, TRAITS, |scratch| scratch.fakegen(&[])),
        (&large, 10 * TRAITS, |scratch| scratch.fakegen(&[])),
    ];
    let costs = typical(RUNS, &commands, |(scratch, traits, command), run| {
        let added = format!("fn clear(&self);\n    fn added{run}(&self);");
        let source = Tool::Fakegen.source(*traits).replacen("fn clear(&self);", &added, 1);
        scratch.write("src/lib.rs", &source);
        cost(&mut command(scratch))
    });
    let (doc, small, large) = (costs[0], costs[1], costs[2]);
    let peer = [("`cargo doc --no-deps`", doc.seconds)];
    row("`cargo fakegen` after a trait changes", "s", small.seconds, &peer);
    row("The same at 1,000 traits", "s", large.seconds, &[("at 100", small.seconds)]);
    row("Its peak memory", "MB", large.megabytes, &[("at 100", small.megabytes)]);
}

fn script() {
    const SCRIPT: &str = r#"fn main() {
        let start = std::time::Instant::now();
        if std::env::var_os("ONLY_COMPILE").is_none() { fakegen::build().unwrap(); }
        std::fs::write("seconds", start.elapsed().as_secs_f64().to_string()).unwrap();
    }"#;
    let source = |body: usize| {
        let included = Tool::Fakegen
            .source(TRAITS)
            .replace("mod fakes;", "mod fakes { fakegen_runtime::include_fakes!(); }");
        format!("{included}pub fn edited() -> usize {{ {body} }}\n")
    };
    let sections = format!(
        "[build-dependencies]\n{}\n[dev-dependencies]\n{}",
        dependency("fakegen"),
        Tool::Fakegen.dependency()
    );
    let scratch = project("script", &sections, &source(0));
    scratch.write("build.rs", SCRIPT);
    let costs = typical(3, &[true, false], |&only_compiles, _| {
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

    let edits = (1..=RUNS).map(|body| {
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

fn runtime() {
    let tools = [Tool::Fakegen, Tool::Unimock, Tool::Mockall];
    let projects = tools.map(|tool| {
        let sections = format!("[dependencies]\n{}", tool.dependency());
        project(&format!("{}-alone", tool.name()), &sections, "")
    });
    // Ours is a path dependency here, the only kind that Cargo compiles incrementally.
    let costs = typical(RUNS, &projects, |scratch, _| {
        from_clean(scratch, scratch.cargo(&["build"]).env("CARGO_INCREMENTAL", "0"))
    });
    let seconds = costs.iter().map(|it| it.seconds);
    compare("Compiling the runtime and its dependencies", "s", &tools, seconds);
}

fn main() {
    let mut groups: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let all = [Tool::Fakegen, Tool::Unimock, Tool::Mockall];
    let tools = if groups.iter().any(|it| it == "quick") { &all[..2] } else { &all };
    groups.retain(|it| it != "quick");
    println!("| Measure | fakegen | Beside, and **our ratio** |\n| --- | --- | --- |");
    let measures: [(&str, &dyn Fn()); 5] = [
        ("compile", &|| compile(tools)),
        ("call", &|| call(tools)),
        ("generate", &generate),
        ("script", &script),
        ("runtime", &runtime),
    ];
    for (_, measure) in
        measures.iter().filter(|(name, _)| groups.is_empty() || groups.iter().any(|it| it == name))
    {
        measure();
    }
}
