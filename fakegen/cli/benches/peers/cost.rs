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

/// The results of each rival's runs, each of which is told its number. The rivals take turns, so
/// that a machine whose speed drifts favours none.
pub fn in_turns<T, R>(runs: usize, rivals: &[T], run: impl Fn(&T, usize) -> R) -> Vec<Vec<R>> {
    let mut results: Vec<_> = rivals.iter().map(|_| Vec::new()).collect();
    for number in 0..runs {
        for (rival, results) in rivals.iter().zip(&mut results) {
            results.push(run(rival, number));
        }
    }
    results
}

/// The mean of all but the lowest and the highest. A shared machine runs at one of two speeds for
/// seconds on end, and a median would jump from one to the other.
fn trimmed_mean(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    let kept = if values.len() > 2 { &values[1..values.len() - 1] } else { &values };
    kept.iter().sum::<f64>() / kept.len() as f64
}

/// Each rival's typical cost.
pub fn typical<T>(runs: usize, rivals: &[T], run: impl Fn(&T, usize) -> Cost) -> Vec<Cost> {
    let middle = |costs: Vec<Cost>| Cost {
        seconds: trimmed_mean(costs.iter().map(|it| it.seconds).collect()),
        megabytes: trimmed_mean(costs.iter().map(|it| it.megabytes).collect()),
    };
    in_turns(runs, rivals, run).into_iter().map(middle).collect()
}

pub fn from_clean(scratch: &Scratch, command: &mut Command) -> Cost {
    _ = fs::remove_dir_all(&scratch.target);
    cost(command)
}
