//! Tries the command on published crates, and prints the tables of `docs/survey.md`.
//!
//! `cargo test -p cargo-fakegen --test survey [-- traits|clients [CRATE..]]`. A part that is run
//! whole fails below its promised share.

mod clients;
mod findings;
mod scratch;
mod traits;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    let holds = match words.split_first() {
        None => traits::survey(&[]) & clients::survey(&[]),
        Some((part, crates)) if part == "clients" => clients::survey(crates),
        Some((part, crates)) if part == "traits" => traits::survey(crates),
        Some(_) => traits::survey(&words),
    };
    if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
