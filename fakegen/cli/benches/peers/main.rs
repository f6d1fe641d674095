//! Measures fakegen beside its peers, in one run. `docs/performance.md` explains each figure.
//!
//! `cargo bench -p cargo-fakegen [-- GROUP..]`, where a group is `compile`, `call`, `generate`,
//! `script` or `runtime`. `quick` leaves mockall out.

mod cost;
#[path = "../../tests/survey/scratch.rs"]
mod scratch;
mod workload;

use std::fs;
use std::path::Path;

use cost::{Cost, cost, from_clean, median, typical};
use scratch::{dependency, run};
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

fn lines(folder: &Path) -> usize {
    let entries = fs::read_dir(folder).expect("the fakes exist").flatten().map(|it| it.path());
    entries
        .map(|it| {
            if it.is_dir() {
                lines(&it)
            } else {
                fs::read_to_string(it).expect("it is text").lines().count()
            }
        })
        .sum()
}

fn compile(tools: &[Tool]) {
    const BUILD: &[&str] = &["test", "--no-run"];
    let measured = tools.iter().map(|&tool| {
        let scratch = workload(tool, TRAITS);
        let runs = if tool == Tool::Mockall { 1 } else { 3 };
        let clean = typical(runs, |_| from_clean(&scratch, &mut scratch.cargo(BUILD)));
        let mut source = tool.source(TRAITS);
        let edited = typical(runs + 2, |run| {
            source += &format!("pub fn added{run}() -> usize {{ {run} }}\n");
            scratch.write("src/lib.rs", &source);
            cost(&mut scratch.cargo(BUILD))
        });
        run(&mut scratch.cargo(&["test", "--lib"]));
        if tool == Tool::Fakegen {
            let each =
                lines(&scratch.root.join("src/fakes")) as f64 / (TRAITS * METHODS_A_TRAIT) as f64;
            row("Generated lines a method", "", each, &[]);
        }
        (clean, edited)
    });
    let (clean, edited): (Vec<Cost>, Vec<Cost>) = measured.unzip();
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
    const CALLS: [(&str, &str); 3] = [
        ("with no argument", "count(&store)"),
        ("with a `u64` to match", "find(&store, 7)"),
        ("with a `&str` too", "rename(&store, 7, \"name\")"),
    ];
    let timed = |call: &str| {
        format!(
            "let start = std::time::Instant::now();
            for _ in 0..200_000 {{ std::hint::black_box(Store0::{call}); }}
            println!(\"ns {{}}\", start.elapsed().as_nanos() / 200_000);"
        )
    };
    let timings = CALLS.map(|(_, call)| timed(call)).concat();
    let measured = tools.iter().map(|&tool| {
        let scratch = workload(tool, 1);
        let test = format!("#[test]\nfn calls() {{ {}\n{timings} }}\n", tool.stub());
        scratch.write("src/lib.rs", &(tool.source(1) + &test));
        let runs = (0..RUNS).map(|_| {
            let output = run(&mut scratch.cargo(&["test", "--lib", "calls", "--", "--nocapture"]));
            let output = String::from_utf8_lossy(&output.stdout).into_owned();
            output.lines().filter_map(|it| it.rsplit_once("ns ")?.1.parse().ok()).collect()
        });
        runs.collect::<Vec<Vec<f64>>>()
    });
    let measured: Vec<_> = measured.collect();
    for (at, (what, _)) in CALLS.iter().enumerate() {
        let figures = measured.iter().map(|runs| median(runs.iter().map(|run| run[at]).collect()));
        compare(&format!("A stubbed call {what}"), "ns", tools, figures);
    }
}

/// The cost of a command after a trait has gained a method.
fn after_change(traits: usize, is_doc: bool) -> Cost {
    let scratch = workload(Tool::Fakegen, traits);
    let command =
        || if is_doc { scratch.cargo(&["doc", "--no-deps"]) } else { scratch.fakegen(&[]) };
    run(&mut command());
    typical(RUNS, |run| {
        let added = format!("fn clear(&self);\n    fn added{run}(&self);");
        scratch.write(
            "src/lib.rs",
            &Tool::Fakegen.source(traits).replacen("fn clear(&self);", &added, 1),
        );
        cost(&mut command())
    })
}

fn generate() {
    let (small, large) = (after_change(TRAITS, false), after_change(10 * TRAITS, false));
    row(
        "`cargo fakegen` after a trait changes",
        "s",
        small.seconds,
        &[("`cargo doc --no-deps`", after_change(TRAITS, true).seconds)],
    );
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
    let compiled = from_clean(&scratch, scratch.cargo(&["build"]).env("ONLY_COMPILE", "1"));
    let whole = from_clean(&scratch, &mut scratch.cargo(&["build"]));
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
    let seconds = tools.map(|tool| {
        let scratch = project(
            &format!("{}-alone", tool.name()),
            &format!("[dependencies]\n{}", tool.dependency()),
            "",
        );
        // Ours is a path dependency here, the only kind that Cargo compiles incrementally.
        let mut build = scratch.cargo(&["build"]);
        build.env("CARGO_INCREMENTAL", "0");
        typical(RUNS, |_| from_clean(&scratch, &mut build)).seconds
    });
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
