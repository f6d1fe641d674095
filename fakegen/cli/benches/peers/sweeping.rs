//! The group that times sweeps, beside the plain runs that they are made of.

use std::process::Command;

use crate::Scale;
use crate::cost::{Cost, cost, in_turns, median, typical};
use crate::scratch::{Scratch, run};
use crate::table::row;
use crate::workload::{Tool, project};

const CALLS: usize = 20;
const TESTS: usize = 10;

/// Each test makes `CALLS` calls that can fail, and notices each failure.
fn crate_with(tests: &str) -> Scratch {
    let source = format!(
        "pub trait Store {{ fn save(&self, id: usize) -> std::io::Result<()>; }}
        #[cfg(test)] mod fakes;
        #[cfg(test)] fn saves() -> std::io::Result<()> {{
            let store = fakes::FakeStore::new();
            (0..{CALLS}).try_for_each(|id| store.save(id))
        }}
        {tests}"
    );
    let sections = format!("[dev-dependencies]\n{}", Tool::Fakegen.dependency());
    let scratch = project("sweeps", "fakegen-tests", &sections, &source);
    run(&mut scratch.fakegen(&[]));
    scratch
}

pub fn faults(scale: &Scale) {
    in_one_test(scale);
    let tests = String::from_iter(
        (0..TESTS).map(|at| format!("#[test] fn saves{at}() {{ saves().unwrap() }}\n")),
    );
    let scratch = crate_with(&tests);
    let built = run(&mut scratch.cargo(&["test", "--lib", "--no-run"])).stderr;
    let built = String::from_utf8_lossy(&built);
    let program = built
        .rsplit_once('(')
        .and_then(|(_, rest)| rest.split_once(')'))
        .expect("Cargo names it")
        .0;
    let by_hand = || {
        let mut all = cost(&mut scratch.cargo(&["test", "--no-run"]));
        for test in (0..TESTS).flat_map(|at| std::iter::repeat_n(at, CALLS + 1)) {
            let mut command = Command::new(scratch.root.join(program));
            all.seconds += cost(command.args(["--exact", &format!("saves{test}")])).seconds;
        }
        all
    };
    let costs: Vec<Cost> = typical(scale.runs, &[true, false], |&is_ours, _| {
        if is_ours { cost(&mut scratch.fakegen(&["faults", "--jobs", "1"])) } else { by_hand() }
    });
    let measure = format!("`cargo fakegen faults` on {TESTS} tests of {CALLS} calls");
    row(
        &measure,
        "s",
        costs[0].seconds,
        &[("starting each test as often by hand", costs[1].seconds)],
    );
}

fn in_one_test(scale: &Scale) {
    let scratch = crate_with(&format!(
        "#[test] fn timed() {{
            let start = std::time::Instant::now();
            fakegen_runtime::faults::fail_each_call(saves);
            println!(\"us {{}}\", start.elapsed().as_micros());
            let start = std::time::Instant::now();
            for _ in 0..=2 * {CALLS} {{ saves().unwrap() }}
            println!(\"us {{}}\", start.elapsed().as_micros());
        }}"
    ));
    let measured = in_turns(scale.short_runs, &[()], |(), _| -> Vec<f64> {
        let output = run(&mut scratch.cargo(&["test", "--lib", "--", "--nocapture"])).stdout;
        String::from_utf8_lossy(&output)
            .lines()
            .filter_map(|line| line.rsplit_once("us ")?.1.parse().ok())
            .collect()
    });
    let [sweep, plain] = [0, 1].map(|at| median(measured[0].iter().map(|run| run[at]).collect()));
    row(
        &format!("`fail_each_call` over {CALLS} calls"),
        "µs",
        sweep,
        &[(&format!("{} plain runs", 2 * CALLS + 1), plain)],
    );
}
