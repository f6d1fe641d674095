//! Plans one faked method: how its arguments reach the runtime, and its result the caller.

mod adapters;
mod arguments;
mod base;
mod body;
mod containers;
mod descriptor;
mod erasure;
mod forms;
mod lending;
mod roles;
mod signature;

pub(super) use containers::{recast, through};
pub(super) use descriptor::Base;
pub(super) use erasure::Erasure;
pub(super) use forms::{immortal, subject};
pub(super) use lending::Leaf;
pub(super) use signature::{Receiver, Signature, Timing};
