//! Searches for a safe program that reads freed memory through a fake.
//!
//! Random signatures are crossed with ways to store, keep and read a borrow. What compiles is run
//! under valgrind. `FAKEGEN_SEARCH_SEEDS=1..20` searches further than the one seed of CI, and
//! `FAKEGEN_SEARCH_RELEASE=path/to/checkout` searches another version, built there in `target`.
//! `FAKEGEN_SEARCH_LOG=folder` writes each program with its outcome, to compare two versions.

mod attacks;
mod call_attacks;
mod calls;
mod hidden;
mod implied;
mod indirect;
mod known;
mod shapes;
mod trial;
mod unseen;

use std::env;

use crate::random::Random;
use calls::Call;
use shapes::Shape;
use trial::{Outcome, Program, Trial};

const SHAPES_OF_A_SEED: usize = 70;
const CALLS_OF_A_SEED: usize = 180;

#[test]
fn no_random_program_reads_freed_memory() {
    let seeds = env::var("FAKEGEN_SEARCH_SEEDS").unwrap_or("0..1".into());
    let (first, end) = seeds.split_once("..").expect("seeds are written as `1..20`");
    let mut faults = Vec::new();
    for seed in first.parse().unwrap()..end.parse::<u64>().unwrap() {
        let mut random = Random(seed);
        let shapes: Vec<_> =
            (0..SHAPES_OF_A_SEED).map(|at| Shape::random(at, &mut random)).collect();
        let calls: Vec<_> = (0..CALLS_OF_A_SEED).map(|at| Call::random(at, &mut random)).collect();
        let items =
            shapes.iter().map(Shape::declaration).chain(calls.iter().map(Call::declaration));
        let doubled = calls
            .iter()
            .filter(|call| call.is_double)
            .map(|call| format!("crate::Real{}", call.name));
        let settings = format!("structs = {:?}", Vec::from_iter(doubled));
        let programs =
            shapes.iter().flat_map(attacks::on).chain(calls.iter().flat_map(call_attacks::on));
        let programs: Vec<_> = programs.collect();
        let trial = Trial::new(&format!("search-{seed}"), &String::from_iter(items), &settings);
        let outcomes = trial.run(&programs);
        if let Ok(folder) = env::var("FAKEGEN_SEARCH_LOG") {
            let lines = programs.iter().zip(&outcomes).map(|(program, outcome)| {
                format!("{outcome:?}\t{}\t{}\n", program.about, program.body)
            });
            std::fs::write(format!("{folder}/seed-{seed}.tsv"), String::from_iter(lines)).unwrap();
        }
        let count = |outcome| outcomes.iter().filter(|it| **it == outcome).count();
        let [refused, failed, clean, unsound] =
            [Outcome::NotCompiled, Outcome::Panicked, Outcome::Clean, Outcome::Unsound].map(count);
        println!(
            "seed {seed}: {refused} not compiled, {failed} panicked, {clean} clean, {unsound} unsound"
        );
        assert!(clean > programs.len() / 10, "too few programs ran for the search to mean much");
        faults.extend(unsound_ones(programs, &outcomes));
    }
    assert!(
        faults.is_empty(),
        "{} programs read freed memory:\n{}",
        faults.len(),
        faults.join("\n")
    );
}

#[test]
fn no_program_of_a_known_kind_does() {
    end_as_listed(&Trial::new("known-kinds", known::TRAITS, ""), known::PROGRAMS);
}

#[test]
fn no_program_with_a_hidden_lifetime_does() {
    let trial = Trial::new("hidden-lifetimes", hidden::TRAITS, hidden::SETTINGS);
    end_as_listed(&trial, hidden::PROGRAMS);
}

#[test]
fn no_program_that_gets_at_static_indirectly_does() {
    end_as_listed(&Trial::new("indirect", indirect::TRAITS, ""), indirect::PROGRAMS);
}

#[test]
fn no_program_in_which_static_is_implied_does() {
    end_as_listed(&Trial::new("implied", implied::TRAITS, implied::SETTINGS), implied::PROGRAMS);
}

/// Each program is listed with its name, the outcome that it must have, and its body.
fn end_as_listed(trial: &Trial, listed: &[(&str, Outcome, &str)]) {
    let program = |(name, _, body): &(&str, _, &str)| Program {
        about: name.to_string(),
        body: body.replace('\n', " "),
    };
    let outcomes = trial.run(&Vec::from_iter(listed.iter().map(program)));
    let expected: Vec<_> = listed.iter().map(|(name, outcome, _)| (*name, *outcome)).collect();
    let found: Vec<_> = expected.iter().zip(outcomes).map(|((name, _), it)| (*name, it)).collect();
    let wrong: Vec<_> = found.iter().filter(|it| !expected.contains(it)).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

fn unsound_ones(programs: Vec<Program>, outcomes: &[Outcome]) -> Vec<String> {
    let all = programs.into_iter().zip(outcomes).filter(|(_, it)| **it == Outcome::Unsound);
    all.map(|(program, _)| format!("{}\n    {}", program.about, program.body)).collect()
}
