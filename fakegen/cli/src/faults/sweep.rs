//! Fails each call of one test in turn, and says what each run came to.

use std::collections::BTreeMap;
use std::time::Duration;

use fakegen::Error;

use super::process::{Exit, Run, Test};
use super::transcript::{Call, Handling, Panic, Transcript};

/// Of a method's calls on one fake, this many are failed, and the last. The rest are in a loop.
pub const MOST_CALLS_OF_A_METHOD: usize = 50;

/// The time that a test with no fault may take.
const FIRST_RUN_LIMIT: Duration = Duration::from_secs(600);

pub struct Swept<'t> {
    pub test: &'t Test<'t>,
    /// The run with no fault.
    pub first: Run,
    pub trials: Vec<Trial>,
    /// How many calls were passed over because of [`MOST_CALLS_OF_A_METHOD`].
    pub passed_over: usize,
}

/// A run with a fault.
pub struct Trial {
    /// The index of the failed call among those of the first run.
    pub call: usize,
    /// Every later call of that method on that fake failed too.
    pub lasts: bool,
    pub result: TrialResult,
}

pub enum TrialResult {
    /// The test failed with no panic, or with one that a fake raised.
    Noticed,
    /// The same call was made again, and the test passed.
    Retried,
    Passed,
    /// The first panic after the fault. Whether it is the test's own depends on its place.
    Panicked(Panic),
    Endless,
    TimedOut(Duration),
    Killed,
    /// The test did not make the call this time.
    NotReached,
}

pub fn sweep<'t>(test: &'t Test<'t>, patience: Duration) -> Result<Swept<'t>, Error> {
    let first = test.run("none", FIRST_RUN_LIMIT, false)?;
    let (mut trials, mut passed_over) = (Vec::new(), 0);
    // A test that is meant to panic says nothing by panicking.
    let calls = if first.exit == Exit::Passed && first.transcript.panics.is_empty() {
        &first.transcript.calls[..]
    } else {
        &[]
    };
    let last = BTreeMap::from_iter(calls.iter().map(Call::series));
    let limit = first.time * 3 + patience;
    for (index, call) in calls
        .iter()
        .enumerate()
        .filter(|(_, call)| matches!(call.handling, Handling::Candidate { .. }))
    {
        let (series, earlier) = call.series();
        if earlier >= MOST_CALLS_OF_A_METHOD && earlier != last[series] {
            passed_over += 1;
            continue;
        }
        for lasts in [false, true] {
            let fault = fault_of(call, lasts);
            let run = test.run(&fault, limit, false)?;
            let mut result = judge(&run, limit);
            // A workspace's own files have relative paths. Only a backtrace shows who called another's.
            if matches!(&result, TrialResult::Panicked(panic) if panic.location.file.is_absolute())
            {
                result = judge(&test.run(&fault, limit + patience, true)?, limit);
            }
            let is_hung = matches!(result, TrialResult::TimedOut(_));
            trials.push(Trial { call: index, lasts, result });
            // With no later call to fail, the second run would be the same as the first.
            if is_hung
                || run
                    .transcript
                    .calls
                    .iter()
                    .all(|other| other.series().0 != series || other.series().1 <= earlier)
            {
                break;
            }
        }
    }
    Ok(Swept { test, first, trials, passed_over })
}

fn fault_of(call: &Call, lasts: bool) -> String {
    format!("{}{}", call.id, if lasts { "+" } else { "" })
}

fn judge(run: &Run, limit: Duration) -> TrialResult {
    let Transcript { calls, panics, is_endless, .. } = &run.transcript;
    let Some(at) = calls.iter().position(|call| call.handling == Handling::Faulted) else {
        return TrialResult::NotReached;
    };
    let is_retry = |call: &Call| {
        call.handling != Handling::Faulted
            && call.series().0 == calls[at].series().0
            && call.text == calls[at].text
    };
    // Later panics follow from the first.
    match (panics.iter().find(|panic| panic.after_calls > at), run.exit) {
        _ if *is_endless => TrialResult::Endless,
        (Some(panic), _) if panic.is_in_fake => TrialResult::Noticed,
        (Some(panic), _) => TrialResult::Panicked(panic.clone()),
        (None, Exit::TimedOut) => TrialResult::TimedOut(limit),
        (None, Exit::Killed) => TrialResult::Killed,
        (None, Exit::Failed) => TrialResult::Noticed,
        (None, Exit::Passed) if calls[at..].iter().any(is_retry) => TrialResult::Retried,
        (None, Exit::Passed) => TrialResult::Passed,
    }
}

impl Swept<'_> {
    pub fn calls_failed(&self) -> usize {
        self.trials
            .iter()
            .filter(|trial| !trial.lasts && !matches!(trial.result, TrialResult::NotReached))
            .count()
    }

    pub fn call(&self, trial: &Trial) -> &Call {
        &self.first.transcript.calls[trial.call]
    }

    pub fn command_line(&self, trial: &Trial) -> String {
        self.test.command_line(&fault_of(self.call(trial), trial.lasts))
    }

    /// The test's calls, each with its backtrace.
    pub fn trace(&self, patience: Duration) -> Result<Transcript, Error> {
        Ok(self.test.run("trace", FIRST_RUN_LIMIT + patience, false)?.transcript)
    }
}
