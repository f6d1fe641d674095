//! One test for each module of `subjects::shapes`, named after it.
//!
//! `tests/frozen/shapes` runs the modules that it lists on old fakes, so the test of a new shape
//! goes in another module.

/// Brings a shape's items and its fakes into scope.
macro_rules! shape {
    ($name:ident) => {
        use {crate::fakes::shapes::$name::*, subjects::shapes::$name::*};
    };
}

mod arguments;
mod asynchronous;
mod combined;
mod generics;
mod items;
mod rarer;
mod results;
mod supertraits;
