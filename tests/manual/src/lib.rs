//! The pages of the manual, whose examples run as doctests on the fakes of `example-app`.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
