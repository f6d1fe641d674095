//! Prints the rows of the table of results.

use crate::workload::Tool;

/// Our figure, and our ratio to each of the others.
pub fn row(measure: &str, unit: &str, ours: f64, others: &[(&str, f64)]) {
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
pub fn compare(measure: &str, unit: &str, tools: &[Tool], figures: impl IntoIterator<Item = f64>) {
    let named: Vec<_> = tools.iter().map(|tool| tool.name()).zip(figures).collect();
    row(measure, unit, named[0].1, &named[1..]);
}
