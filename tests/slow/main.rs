//! Real build scripts, which compile the generator. Run with `cargo test --workspace --test slow`.

mod builder;
mod cargo_commands;
#[allow(dead_code)] // The quick suite uses the rest.
#[path = "../command/project.rs"]
mod project;
mod reruns;
#[path = "../command/run.rs"]
mod run;
mod sources;
mod views;
