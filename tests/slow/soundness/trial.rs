//! Compiles many small programs against some fakes, and runs those that compile under valgrind.

use std::env;
use std::process::Command;

use serde_json::Value;

use crate::project::Project;

const LIBRARY: &str = "#![allow(warnings)]\n";

/// Each program has a thread of its own, and so its own stash and statics.
const RUNNER: &str = r#"
#[test]
fn run() {
    let first: usize = std::env::var("FIRST").unwrap().parse().unwrap();
    for (at, program) in ALL.iter().enumerate().skip(first) {
        eprintln!("@start {at}");
        let is_clean = std::thread::spawn(*program).join().is_ok();
        eprintln!("@{} {at}", if is_clean { "clean" } else { "panicked" });
    }
    eprintln!("@end");
}
"#;

pub(super) struct Program {
    pub(super) about: String,
    /// Statements, on one line.
    pub(super) body: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    NotCompiled,
    Panicked,
    Clean,
    Unsound,
}

pub(super) struct Trial(Project);

impl Trial {
    /// Generates the fakes, of which each trait must have one that needed no fallback.
    pub(super) fn new(name: &str, traits: &str, settings: &str) -> Self {
        let release = env::var("FAKEGEN_SEARCH_RELEASE").ok();
        let runtime = release
            .as_ref()
            .map_or("$RUNTIME".into(), |it| format!("path = \"{it}/fakegen-runtime\""));
        let more = format!(
            "[dev-dependencies]\nfakegen-runtime = {{ {runtime} }}\n\
             [package.metadata.fakegen]\n{settings}"
        );
        let carriers = include_str!("../programs/carriers.rs");
        let modules = "#[cfg(test)] #[forbid(unsafe_code)] mod fakes;\n#[cfg(test)] mod programs;";
        let project = Project::bare(name, &more, &format!("{LIBRARY}{carriers}{traits}{modules}"));
        project.write("src/programs.rs", "");
        if let Some(release) = release {
            let mut command = Command::new(format!("{release}/target/debug/cargo-fakegen"));
            assert!(command.arg("fakegen").current_dir(&project.root).status().unwrap().success());
        } else {
            let run = project.fakegen("").succeeds();
            assert!(!run.stderr.contains("warning"), "{}", run.stderr);
            let fakes: String =
                project.files("src/fakes").into_iter().map(|(_, text)| text).collect();
            for declaration in traits.split("pub trait ").skip(1) {
                let name: String =
                    declaration.chars().take_while(|c| c.is_alphanumeric()).collect();
                assert!(
                    fakes.contains(&format!("Fake{name}"))
                        || settings.contains(&format!("skip = ['crate::{name}']")),
                    "{name} has no fake:\n{}",
                    run.stderr
                );
            }
        }
        Self(project)
    }

    pub(super) fn run(&self, programs: &[Program]) -> Vec<Outcome> {
        let mut bodies: Vec<_> = programs.iter().map(|it| Some(it.body.as_str())).collect();
        // The compiler reports errors of names, of types and of borrows in separate rounds.
        while let Err(lines) = self.compile(&bodies, "check") {
            lines.into_iter().for_each(|line| bodies[line - 1] = None);
        }
        let executable = self.compile(&bodies, "build").unwrap().unwrap();
        let mut outcomes = vec![Outcome::Unsound; programs.len()];
        let mut first = Some(0);
        while let Some(at) = first {
            first = watch(&executable, at, &mut outcomes);
        }
        let pairs = outcomes.into_iter().zip(bodies);
        pairs.map(|(outcome, body)| body.map_or(Outcome::NotCompiled, |_| outcome)).collect()
    }

    /// Gives the test's executable, if it made one, or else the lines that have errors.
    fn compile(
        &self,
        bodies: &[Option<&str>],
        command: &str,
    ) -> Result<Option<String>, Vec<usize>> {
        let mut source = String::new();
        for (at, body) in bodies.iter().enumerate() {
            source += &format!("fn p{at}() {{ {} }}\n", body.unwrap_or(""));
        }
        let all: Vec<_> = (0..bodies.len()).map(|at| format!("p{at}")).collect();
        source += "use crate::{fakes::*, *};\nuse fakegen_runtime::prelude::*;\n";
        source += &format!("const ALL: &[fn()] = &[{}];{RUNNER}", all.join(", "));
        self.0.write("src/programs.rs", &source);
        let run = self.0.cargo(&format!("{command} --tests --message-format=json"));
        let (mut executable, mut lines) = (None, Vec::new());
        for message in run.stdout.lines().map(|line| line.parse::<Value>().unwrap()) {
            executable = message["executable"].as_str().map(String::from).or(executable);
            let error = &message["message"];
            if error["level"] == "error"
                && error["spans"].as_array().is_some_and(|it| !it.is_empty())
            {
                let line = line_in_programs(error).filter(|line| *line <= bodies.len());
                lines.push(
                    line.unwrap_or_else(|| panic!("{}", error["rendered"].as_str().unwrap())),
                );
            }
        }
        if !lines.is_empty() {
            return Err(lines);
        }
        run.succeeds();
        Ok(executable)
    }
}

fn line_in_programs(error: &Value) -> Option<usize> {
    error["spans"].as_array()?.iter().find_map(|mut span| {
        while span["file_name"] != "src/programs.rs" {
            span = span["expansion"].get("span")?;
        }
        Some(span["line_start"].as_u64()? as usize)
    })
}

/// Runs the programs from `first` on. If one ends the process, gives the next.
fn watch(executable: &str, first: usize, outcomes: &mut [Outcome]) -> Option<usize> {
    let mut valgrind = Command::new("valgrind");
    // Valgrind shows no error that is like an earlier one, so it starts afresh after each.
    valgrind.args([
        "--quiet",
        "--leak-check=no",
        "--exit-on-first-error=yes",
        "--error-exitcode=1",
    ]);
    valgrind
        .args([executable, "--nocapture"])
        .env("FIRST", first.to_string())
        .env("RUST_BACKTRACE", "0");
    let log = valgrind.output().expect("valgrind must be installed").stderr;
    let mut current = None;
    for line in String::from_utf8_lossy(&log).lines() {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("@start", at) => current = Some(at.parse::<usize>().unwrap()),
            ("@clean", _) => outcomes[current?] = Outcome::Clean,
            ("@panicked", _) => outcomes[current?] = Outcome::Panicked,
            ("@end", _) => return None,
            _ => {}
        }
    }
    Some(current.expect("valgrind started no program") + 1)
}
