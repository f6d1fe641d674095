//! The group that times calls to a fake, in the test profile.

use crate::Scale;
use crate::cost::{in_turns, median};
use crate::scratch::run;
use crate::table::compare;
use crate::workload::{Shape, Workload};

/// Each row's words and its call, in which `turn` counts the calls so far.
const CALLS: [(&str, &str); 6] = [
    ("with no argument", "count(&store)"),
    ("with a `u64` to match", "find(&store, 7)"),
    ("with a `u64` and a `&str` to match", "rename(&store, 7, \"name\")"),
    (
        "with a `u64` and a `&str` to match, and no other method stubbed",
        "rename(&alone, 7, \"name\")",
    ),
    ("with a `u64` to match, which an expectation counts", "find(&expecting, 7)"),
    ("with a `usize` to match, and one that differs each time", "page(&store, turn, 10)"),
];

pub fn call(scale: &Scale) {
    let timed = |call: &str| {
        format!(
            "let start = std::time::Instant::now();
            for turn in 0..200_000_usize {{ _ = turn; std::hint::black_box(Store0::{call}); }}
            println!(\"ns {{}}\", start.elapsed().as_nanos() / 200_000);"
        )
    };
    let timings = CALLS.map(|(_, call)| timed(call)).concat();
    let projects = scale.tools.iter().map(|&tool| {
        let workload = Workload { tool, shape: Shape::Stubs, stores: 1 };
        let scratch = workload.create("tests");
        let test =
            format!("#[test]\nfn calls() {{ {}{}\n{timings} }}\n", tool.stub(), tool.stub_alone());
        scratch.write("src/lib.rs", &(workload.source() + &test));
        scratch
    });
    let projects: Vec<_> = projects.collect();
    let measured = in_turns(scale.short_runs, &projects, |scratch, _| -> Vec<f64> {
        let output = run(&mut scratch.cargo(&["test", "--lib", "calls", "--", "--nocapture"]));
        let output = String::from_utf8_lossy(&output.stdout).into_owned();
        output.lines().filter_map(|it| it.rsplit_once("ns ")?.1.parse().ok()).collect()
    });
    for (at, (what, _)) in CALLS.iter().enumerate() {
        let figures = measured.iter().map(|runs| median(runs.iter().map(|run| run[at]).collect()));
        compare(&format!("A stubbed call {what}"), "ns", scale.tools, figures);
    }
}
