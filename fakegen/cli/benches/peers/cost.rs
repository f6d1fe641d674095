//! Times a command, and finds how much memory its largest process took.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

use crate::scratch::Scratch;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

pub fn cost(command: &mut Command) -> Cost {
    let start = Instant::now();
    #[allow(clippy::zombie_processes, reason = "`wait4` waits for it")]
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("it starts");
    let used = child.wait4().expect("it can be waited for");
    assert!(used.status.success(), "{command:?} failed");
    Cost { seconds: start.elapsed().as_secs_f64(), megabytes: used.rusage.maxrss as f64 / 1e6 }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The medians of `runs` runs, each of which is told its number.
pub fn typical(runs: usize, run: impl FnMut(usize) -> Cost) -> Cost {
    let costs: Vec<_> = (0..runs).map(run).collect();
    Cost {
        seconds: median(costs.iter().map(|it| it.seconds).collect()),
        megabytes: median(costs.iter().map(|it| it.megabytes).collect()),
    }
}

pub fn from_clean(scratch: &Scratch, command: &mut Command) -> Cost {
    _ = fs::remove_dir_all(&scratch.target);
    cost(command)
}
