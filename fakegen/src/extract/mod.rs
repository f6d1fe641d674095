//! Stage 1: from a package to rustdoc JSON. The only stage that starts processes.

mod source;

pub(crate) use source::*;
