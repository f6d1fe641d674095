//! Stage 1: from a package to rustdoc JSON. The only stage that starts processes.
//!
//! Cargo checks the dependencies and says what it built. We then run rustdoc ourselves, so that
//! `RUSTC_BOOTSTRAP` never reaches Cargo and the user's own `cargo check` shares every artifact.

mod artifacts;
mod cargo;
mod dependency;
mod environment;
mod graph;
mod hide;
mod host;
mod inputs;
mod json;
mod owners;
mod probe;
mod project;
mod rehearsal;
mod rustdoc;
mod source;
mod stand_in;
mod toolchain;
mod workspace;

pub(crate) use artifacts::ScriptOutput;
pub(crate) use cargo::GUARD;
pub use cargo::{Cargo, Features, Progress};
pub(crate) use environment::cargo_home;
pub(crate) use inputs::Relevance;
pub(crate) use project::Project;
pub(crate) use rehearsal::Rehearsal;
pub(crate) use source::*;
pub(crate) use stand_in::StandIn;
pub(crate) use workspace::{DependencyKind, Package, TargetKind, Workspace};
