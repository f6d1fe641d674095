//! Real build scripts, which compile the generator. Run with `cargo test --workspace --test slow`.

mod builder;
mod cargo_commands;
mod doubles;
mod endings;
mod outer_build;
#[allow(dead_code)] // The quick suite uses the rest.
#[path = "../command/project.rs"]
mod project;
#[path = "../behaviour/either_side/random.rs"]
mod random;
mod reruns;
#[path = "../command/run.rs"]
mod run;
mod soundness;
mod sources;
#[allow(dead_code)] // Not every toolchain is asked for by name.
#[path = "../command/toolchain.rs"]
mod toolchain;
mod verdicts;
mod views;
