//! Tries the command on published crates, and prints the tables of `docs/survey.md`.
//!
//! `cargo test -p cargo-fakegen --test survey [-- traits|clients|migrations [CRATE..]]` fails if a row differs
//! from that page. `-- lock` renews the lock files.

mod clients;
mod findings;
mod lock;
mod migrations;
mod scratch;
mod traits;

use std::process::ExitCode;

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args().skip(1).collect();
    let holds = match words.split_first() {
        None => traits::survey(&[]) & clients::survey(&[]) & migrations::survey(&[]),
        Some((part, _)) if part == "lock" => {
            traits::renew_lock();
            clients::renew_lock();
            migrations::renew_locks();
            true
        }
        Some((part, crates)) if part == "clients" => clients::survey(crates),
        Some((part, crates)) if part == "migrations" => migrations::survey(crates),
        Some((part, crates)) if part == "traits" => traits::survey(crates),
        Some(_) => traits::survey(&words),
    };
    if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
