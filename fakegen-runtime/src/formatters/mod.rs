//! How arguments are printed: the user's formatters, and the choice of one by distance.

#![forbid(unsafe_code)]

mod choice;
mod formatter;
mod text;

pub use formatter::{ArgumentValueFormatter, Formatter, names_static};
pub(crate) use text::{debug, describe, describe_part, escape, print_whole};
