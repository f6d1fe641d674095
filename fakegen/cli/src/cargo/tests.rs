//! Builds a workspace's tests, and runs them for the result of each.

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use fakegen::Error;
use serde::Deserialize;

use super::{Build, Output, Target};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Passed,
    Failed,
    Ignored,
}

/// The outcomes under each name, such as `shop: tests::pays`. The doctests of one item share a name.
#[derive(Default)]
pub struct TestResults(pub BTreeMap<String, Vec<Outcome>>);

/// An executable of tests that Cargo has built.
#[derive(Deserialize)]
pub struct TestBinary {
    pub package_id: String,
    pub target: Target,
    pub executable: PathBuf,
    profile: Profile,
}

#[derive(Deserialize)]
struct Profile {
    test: bool,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Ignored => "was ignored",
        })
    }
}

impl Build {
    /// Builds the tests that `flags` pick, or else all of them.
    pub fn test_binaries(&self, flags: &[String]) -> Result<Vec<TestBinary>, Error> {
        let output = self.run(
            self.command("test")
                .args(["--no-run", "--message-format=json-render-diagnostics"])
                .args(flags),
        )?;
        if !output.succeeded {
            return Err(
                output.into_error("see that `cargo test --no-run` passes, and run this again")
            );
        }
        let mut binaries =
            Vec::from_iter(output.messages::<TestBinary>().filter(|binary| binary.profile.test));
        binaries.sort_by(|a, b| (&a.package_id, &a.target).cmp(&(&b.package_id, &b.target)));
        Ok(binaries)
    }

    /// Runs `cargo test` once with each flag, such as `--lib` or `--doc`.
    pub fn test(&self, flags: &[String]) -> Result<TestResults, Error> {
        let mut results = TestResults::default();
        for (done, flag) in flags.iter().enumerate() {
            self.terminal.status(
                "Testing",
                &format!("`cargo test {flag}` ({} of {})", done + 1, flags.len()),
            );
            results.add(flag, &self.run(self.command("test").args([flag, "--no-fail-fast"]))?);
        }
        Ok(results)
    }
}

impl TestResults {
    fn add(&mut self, flag: &str, output: &Output) {
        for line in output.stdout.lines() {
            let Some((name, result)) =
                line.strip_prefix("test ").and_then(|rest| rest.split_once(" ... "))
            else {
                continue;
            };
            // A doctest's name has its line, which an edit may move.
            let name =
                name.split(" (line ").next().unwrap_or(name).trim_end_matches(" - should panic");
            // A fake that was leaked fails its test only as the process ends.
            let has_failed_late = output.stderr.contains(&format!("the test `{name}` has FAILED"));
            let outcome = match result {
                _ if result.starts_with("FAILED") || has_failed_late => Outcome::Failed,
                _ if result.starts_with("ignored") => Outcome::Ignored,
                _ => Outcome::Passed,
            };
            let outcomes = self.0.entry(format!("{name} ({flag})")).or_default();
            outcomes.push(outcome);
            outcomes.sort();
        }
        let whole = if output.succeeded { Outcome::Passed } else { Outcome::Failed };
        self.0.insert(format!("`cargo test {flag}`"), vec![whole]);
    }

    /// How many tests there are, without the entry of each run as a whole.
    pub fn count(&self) -> usize {
        self.0
            .iter()
            .filter(|(name, _)| !name.starts_with('`'))
            .map(|(_, outcomes)| outcomes.len())
            .sum()
    }
}
