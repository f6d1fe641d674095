//! Generates a fake for any trait from rustdoc JSON, with no attribute on production code.
//!
//! This crate is for build scripts. To check the fakes in instead, use the command `cargo fakegen`.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), fakegen::Error> {
//!     fakegen::build()
//! }
//! ```
//!
//! ```text
//! // src/lib.rs, or a file in tests/
//! #[cfg(test)]
//! mod fakes {
//!     fakegen_runtime::include_fakes!();
//! }
//! ```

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
