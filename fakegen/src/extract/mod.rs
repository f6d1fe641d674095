//! Stage 1: from a package to rustdoc JSON. The only stage that starts processes.
//!
//! Cargo checks the dependencies, and says what it built and how it would run the compiler on the
//! package. We then run rustdoc ourselves in the same way, so that `RUSTC_BOOTSTRAP` never reaches
//! Cargo and the user's own `cargo check` shares every artifact.

mod artifacts;
mod cargo;
mod cargo_config;
mod compile;
mod compiler;
mod configuration;
mod dep_info;
mod dependency;
mod diagnostic;
mod executor;
mod graph;
mod host;
mod inputs;
mod invocation;
mod json;
mod locking;
mod merge;
mod owners;
mod package;
mod probe;
mod project;
mod rustdoc;
mod second_run;
mod source;
mod sources;
mod stand_in;
mod toolchain;
mod views;
mod workspace;

pub(crate) use artifacts::ScriptOutput;
pub use cargo::{Cargo, Features, Progress};
pub(crate) use cargo::{GUARD, cargo_home};
pub(crate) use compile::{Refusal, Verdict};
pub(crate) use executor::TokioDependency;
pub(crate) use inputs::{Inputs, Relevance};
pub(crate) use json::{NEEDS_UPDATE, unreadable_part};
pub(crate) use package::{DependencyKind, Package, Target, TargetKind};
pub(crate) use project::{FeatureChoice, Project};
pub(crate) use second_run::SecondRun;
pub(crate) use source::*;
pub(crate) use stand_in::{Caller, StandIn};
pub(crate) use workspace::Workspace;
