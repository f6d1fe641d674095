//! The modules of `tests/behaviour/shapes` whose shapes were there when the fakes were frozen.

/// Brings a shape's items and its frozen fakes into scope.
macro_rules! shape {
    ($name:ident) => {
        use {crate::fakes::shapes::$name::*, subjects::shapes::$name::*};
    };
}

#[path = "../../behaviour/either_side/failure.rs"]
pub(crate) mod failure;

#[path = "../../behaviour/shapes/arguments.rs"]
mod arguments;
#[path = "../../behaviour/shapes/asynchronous.rs"]
mod asynchronous;
#[path = "../../behaviour/shapes/combined.rs"]
mod combined;
#[path = "../../behaviour/shapes/generics.rs"]
mod generics;
#[path = "../../behaviour/shapes/items.rs"]
mod items;
#[path = "../../behaviour/shapes/rarer.rs"]
mod rarer;
#[path = "../../behaviour/shapes/results.rs"]
mod results;
#[path = "../../behaviour/shapes/supertraits.rs"]
mod supertraits;
