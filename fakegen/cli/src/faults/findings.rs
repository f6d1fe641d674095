//! Turns the runs of all tests into one finding for each place in the code.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::places::{Place, Places};
use super::sweep::{Swept, Trial, TrialResult};
use super::transcript::{Handling, Transcript};
use crate::terminal::count;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Panic,
    NeverEnds,
    Unnoticed,
}

#[derive(Serialize)]
pub struct Finding {
    pub kind: Kind,
    /// What to put in `accepted-faults`. It has no line number, so that it outlasts edits.
    pub id: String,
    /// The path of the method that was failed.
    pub method: String,
    /// The failed call with its arguments, in the first of `tests`.
    pub call: String,
    pub file: Option<String>,
    pub line: Option<usize>,
    pub function: Option<String>,
    pub message: String,
    pub tests: Vec<String>,
    /// The command that repeats the run.
    pub repeat: String,
    /// The id without the name of the function's type, if that can mean no other function.
    #[serde(skip)]
    short_id: Option<String>,
    /// The run was stopped at its time limit, so it may only have been slow.
    #[serde(skip)]
    pub is_timeout: bool,
}

impl Finding {
    pub fn is_accepted_by(&self, entry: &str) -> bool {
        entry == self.id || entry == self.method || Some(entry) == self.short_id.as_deref()
    }
}

/// What a run shows, if its call or its panic turns out to be in production code.
fn suspicion(swept: &Swept, trial: &Trial) -> Option<(Kind, String)> {
    let is_optional = swept.call(trial).handling == Handling::Candidate { may_go_unnoticed: true };
    Some(match &trial.result {
        TrialResult::Panicked(panic) => (Kind::Panic, panic.message.clone()),
        // A test that makes a call fail expects an error, and passes with an earlier one as well.
        TrialResult::Passed if !is_optional && !swept.first.transcript.has_errors => (
            Kind::Unnoticed,
            "either the code swallows the error, or the test does not check the result".into(),
        ),
        TrialResult::Endless => {
            (Kind::NeverEnds, "the call was retried 10000 times, and failed each time".into())
        }
        TrialResult::TimedOut(limit) => (
            Kind::NeverEnds,
            format!(
                "the run was stopped after {}. If it is only slow, as a retry with backoff is, raise `--timeout`",
                count(limit.as_secs() as usize, "second")
            ),
        ),
        TrialResult::Killed => (
            Kind::NeverEnds,
            "the process crashed, as it does when recursion overflows the stack".into(),
        ),
        _ => return None,
    })
}

/// The tests in which a backtrace must show where each call is made. Those are the tests that call a
/// method whose failure some test has not noticed, or has not survived.
pub fn needing_places<'s, 't>(all: &'s [Swept<'t>]) -> Vec<&'s Swept<'t>> {
    let suspects = |swept: &'s Swept| {
        let is_suspect =
            |trial: &&Trial| suspicion(swept, trial).is_some_and(|(kind, _)| kind != Kind::Panic);
        Vec::from_iter(
            swept.trials.iter().filter(is_suspect).map(|trial| &swept.call(trial).method),
        )
    };
    let methods = BTreeSet::from_iter(all.iter().flat_map(suspects));
    all.iter()
        .filter(|swept| {
            swept.trials.iter().any(|trial| methods.contains(&swept.call(trial).method))
        })
        .collect()
}

/// For the id of each call: its place, and how many calls of its method were made there before it.
///
/// The count tells apart the rounds of a loop and, with no debug information, a function's calls on
/// two fakes. The code may handle the errors of those differently.
fn locate<'t>(trace: &'t Transcript, places: &Places) -> BTreeMap<&'t str, (Place, usize)> {
    let mut counts = BTreeMap::new();
    let located = trace.calls.iter().filter_map(|call| {
        let place = places.of_frames(&call.frames)?;
        let count = counts.entry((place.clone(), &call.method)).or_insert(0);
        *count += 1;
        Some((call.id.as_str(), (place, *count - 1)))
    });
    located.collect()
}

pub fn gather(all: &[Swept], traces: &[(&Swept, Transcript)], places: &Places) -> Vec<Finding> {
    let located = BTreeMap::from_iter(
        traces.iter().map(|(swept, trace)| (std::ptr::from_ref(swept.test), locate(trace, places))),
    );
    let whereabouts = |swept: &Swept, trial: &Trial| {
        located
            .get(&std::ptr::from_ref(swept.test).cast())?
            .get(swept.call(trial).id.as_str())
            .cloned()
    };
    let place_of_call = |swept: &Swept, trial: &Trial| Some(whereabouts(swept, trial)?.0);
    let trials =
        || all.iter().flat_map(|swept| swept.trials.iter().map(move |trial| (swept, trial)));
    // If one test notices an error, the code does not swallow it, and no other test need check it.
    let occasion = |swept: &Swept, trial: &Trial| {
        (whereabouts(swept, trial), swept.call(trial).method.clone(), trial.lasts)
    };
    let is_noticed = |(_, trial): &(&Swept, &Trial)| {
        matches!(trial.result, TrialResult::Noticed | TrialResult::Panicked(_))
    };
    let noticed = BTreeSet::from_iter(
        trials().filter(is_noticed).map(|(swept, trial)| occasion(swept, trial)),
    );

    let mut findings = BTreeMap::new();
    for (swept, trial) in trials() {
        let Some((kind, message)) = suspicion(swept, trial) else { continue };
        let place = match &trial.result {
            TrialResult::Panicked(panic) => places.of_panic(panic),
            _ => place_of_call(swept, trial),
        };
        let is_the_tests_own =
            place.as_ref().map_or(kind == Kind::Panic, |place| place.is_in_a_test);
        if is_the_tests_own
            || (kind == Kind::Unnoticed
                && place.is_some()
                && noticed.contains(&occasion(swept, trial)))
        {
            continue;
        }
        let method = (kind != Kind::Panic).then(|| swept.call(trial).method.clone());
        let entry = findings.entry((kind, place.clone(), method));
        let finding = entry.or_insert_with(|| finding(kind, place, message, swept, trial));
        if !finding.tests.contains(&swept.test.name) {
            finding.tests.push(swept.test.name.clone());
        }
    }
    findings.into_values().collect()
}

fn finding(
    kind: Kind,
    place: Option<Place>,
    message: String,
    swept: &Swept,
    trial: &Trial,
) -> Finding {
    let call = swept.call(trial);
    let without_type = place.as_ref().and_then(|place| place.without_type.clone());
    let (line, function) = place.map(|place| (place.line, place.function)).unzip();
    let (file, line) = line.flatten().unzip();
    let word = match kind {
        Kind::Panic => "panic",
        Kind::NeverEnds => "never-ends",
        Kind::Unnoticed => "unnoticed",
    };
    Finding {
        id: format!(
            "{word}: {}{}",
            call.method,
            function.as_ref().map(|function| format!(" in {function}")).unwrap_or_default()
        ),
        short_id: without_type.map(|function| format!("{word}: {} in {function}", call.method)),
        is_timeout: matches!(trial.result, TrialResult::TimedOut(_)),
        method: call.method.clone(),
        call: call.text.clone(),
        tests: Vec::new(),
        repeat: swept.command_line(trial),
        kind,
        file,
        line,
        function,
        message,
    }
}
