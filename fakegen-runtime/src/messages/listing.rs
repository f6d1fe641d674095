//! Lists a history of any length in a few lines, without hiding the calls that matter.

use std::fmt::Write;

use crate::matching;

/// How many calls at each end are formatted at all, in search of repeats.
const READ: usize = 100;
/// How many lines a listing keeps at its start, at its end, and for the calls that matter.
const HEAD: usize = 8;
const TAIL: usize = 4;
const MATTERING: usize = 8;

/// Calls in a row that read alike.
struct Run {
    first: usize,
    last: usize,
    text: String,
    matters: bool,
}

/// One line for each run of calls. `mattering` has the indexes of calls to show, in order.
pub(crate) fn list(count: usize, mattering: &[usize], show: &dyn Fn(usize) -> String) -> String {
    let mut shown = mattering[..mattering.len().min(MATTERING - 1)].to_vec();
    shown.extend_from_slice(&mattering[mattering.len().saturating_sub(1)..]);

    let mut runs: Vec<Run> = Vec::new();
    for index in 0..count {
        let matters = shown.contains(&index);
        if !matters && index >= READ && index + READ < count {
            continue;
        }
        let text = show(index);
        match runs.last_mut() {
            Some(run) if run.last + 1 == index && run.text == text => {
                run.last = index;
                run.matters |= matters;
            }
            _ => runs.push(Run { first: index, last: index, text, matters }),
        }
    }

    let is_short = runs.len() <= HEAD + TAIL + MATTERING;
    let mut lines = String::new();
    let mut next = 0;
    for (place, run) in runs.iter().enumerate() {
        if is_short || run.matters || place < HEAD || place + TAIL >= runs.len() {
            match run.first - next {
                0 => {}
                1 => lines.push_str("\n  ... 1 more call"),
                gap => _ = write!(lines, "\n  ... {gap} more calls"),
            }
            let (first, last, text) = (run.first + 1, run.last + 1, &run.text);
            _ = match last - first + 1 {
                1 => write!(lines, "\n  {first}: {text}"),
                calls => write!(lines, "\n  {first}-{last}: {text} {}", matching::count(calls)),
            };
            next = run.last + 1;
        }
    }
    lines
}
