//! Generates a fake for any trait from rustdoc JSON.

mod disk;
mod error;
mod extract;
mod model;
mod settings;

pub use error::Error;
