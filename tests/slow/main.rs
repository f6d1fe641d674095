//! Real build scripts, which compile the generator. Run with `cargo test --workspace --test slow`.

mod builder;
mod cargo_commands;
mod doubles;
mod endings;
mod faults;
#[cfg(unix)]
#[path = "../command/later_rustdoc.rs"]
mod later_rustdoc;
mod migrate;
mod newer_cargo;
mod outer_build;
#[allow(dead_code)] // The quick suite uses the rest.
#[path = "../command/project.rs"]
mod project;
#[path = "../behaviour/either_side/random.rs"]
mod random;
mod readme;
mod reruns;
#[path = "../command/run.rs"]
mod run;
mod script_failures;
mod script_workspaces;
mod soundness;
mod sources;
mod swapping;
#[path = "../command/toolchain.rs"]
mod toolchain;
mod verdicts;
mod views;
