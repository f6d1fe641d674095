//! Measures fakegen beside its peers, in one run. `docs/performance.md` explains each figure.
//!
//! `cargo bench -p cargo-fakegen --bench peers [-- WORD..]`, where a word is one of `GROUPS`, or:
//!
//! - `quick`, which leaves out mockall where unimock is a peer, and the slow groups unless named;
//! - `smoke`, which runs each row once on two traits, to see that it works.

mod building;
mod calling;
mod cost;
mod generating;
#[path = "../../tests/survey/scratch.rs"]
mod scratch;
mod swapping;
mod sweeping;
mod table;
mod workload;

use workload::Tool;

/// How much is measured.
struct Scale {
    /// Ours first.
    tools: &'static [Tool],
    traits: usize,
    /// How often a measure is taken.
    runs: usize,
    /// The same, for one that takes a few seconds at most.
    short_runs: usize,
    /// The same, for one that takes tens of seconds.
    long_runs: usize,
    /// The same, for the tests' build from clean. The ratio of three runs moves by a tenth.
    clean_runs: usize,
}

type Group = (&'static str, fn(&Scale));

/// The first `QUICK` of them are those that `quick` runs.
const GROUPS: [Group; 13] = [
    ("compile", building::compile),
    ("call", calling::call),
    ("generate", generating::generate),
    ("expectations", building::expectations),
    ("doubles", building::doubles),
    ("large", building::large),
    ("growth", generating::growth),
    ("script", generating::script),
    ("runtime", building::runtime),
    ("new-trait", generating::new_trait),
    ("faults", sweeping::faults),
    ("everywhere", swapping::everywhere),
    ("few-used", building::few_used),
];
const QUICK: usize = 5;

fn main() {
    let mut words: Vec<_> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    let mut take = |word: &str| {
        let before = words.len();
        words.retain(|it| it != word);
        words.len() < before
    };
    let (is_quick, is_smoke) = (take("quick"), take("smoke"));
    let all = &[Tool::Fakegen, Tool::Unimock, Tool::Mockall];
    let tools = if is_quick { &all[..2] } else { all };
    let scale = match is_smoke {
        true => Scale { tools, traits: 2, runs: 1, short_runs: 1, long_runs: 1, clean_runs: 1 },
        false => {
            Scale { tools, traits: 100, runs: 5, short_runs: 25, long_runs: 3, clean_runs: 11 }
        }
    };
    let find = |word: &String| {
        let group = GROUPS.into_iter().find(|(name, _)| name == word);
        group.unwrap_or_else(|| panic!("`{word}` is none of {:?}", GROUPS.map(|(name, _)| name)))
    };
    let groups = match words.as_slice() {
        [] if is_quick => GROUPS[..QUICK].to_vec(),
        [] => GROUPS.to_vec(),
        named => named.iter().map(find).collect(),
    };
    println!("| Measure | fakegen | Beside, and **our ratio** |\n| --- | --- | --- |");
    for (_, measure) in groups {
        measure(&scale);
    }
}
