//! The traits and types that the behaviour tests fake.
//!
//! The root package fakes them from outside, where the orphan rule applies. `tests/inside`
//! compiles the same modules with the fakes inside the crate.

#![deny(warnings)]

pub mod defaults;
pub mod depot;
pub mod dispatcher;
pub mod jobs;
pub mod library;
pub mod mail;
pub mod orders;
pub mod shapes;
pub mod shelf;
pub mod shop;
pub mod vault;
pub mod yard;
