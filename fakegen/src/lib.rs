//! Generates a fake for any trait, struct or function, with no attribute on production code. It
//! reads your crate through rustdoc, on stable Rust.
//!
//! This crate is for build scripts. To check the fakes in instead, use the command `cargo fakegen`,
//! and call [`check`] from a test to notice when they are stale.
//!
//! `cargo fakegen init --build-script` sets a script up so that only tests compile this crate.
//! By hand, add `fakegen` to `[build-dependencies]` and `fakegen-runtime` to `[dev-dependencies]`.
//! In `build.rs`, call [`build`], which takes its settings from `[package.metadata.fakegen]`:
//!
//! ```no_run
//! fn main() -> Result<(), fakegen::Error> {
//!     fakegen::build()
//! }
//! ```
//!
//! Or give the settings to a [`Builder`]:
//!
//! ```no_run
//! fn main() -> Result<(), fakegen::Error> {
//!     fakegen::Builder::new()
//!         .traits(["crate::*", "std::io::Write"])
//!         .structs(["std::process::Command"])
//!         .build()
//! }
//! ```
//!
//! Then include the fakes in `src/lib.rs`, or in a file of `tests/`:
//!
//! ```text
//! #[cfg(test)]
//! mod fakes {
//!     fakegen_runtime::include_fakes!();
//! }
//! ```
//!
//! A trait `Catalogue` now has the fake `fakes::FakeCatalogue`. The documentation of
//! `fakegen-runtime` shows how a test uses it.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

#[doc(hidden)]
pub mod command;
mod disk;
mod error;
mod extract;
mod freshness;
mod model;
mod output;
mod pipeline;
mod plan;
mod render;
mod report;
mod script;
mod settings;
mod test_traits;
mod verify;

pub use error::Error;
pub use freshness::check;
pub use script::{Builder, CheckedIn, View};

/// Generates the fakes of the package whose build script calls it, with the settings in its
/// `[package.metadata.fakegen]`. `fakegen_runtime::include_fakes!()` includes them.
///
/// # Errors
///
/// As for [`Builder::build`].
pub fn build() -> Result<(), Error> {
    Builder::new().build()
}
