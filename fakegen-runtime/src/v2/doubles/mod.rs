//! The parts of a double: a type that stands for a struct, and holds a fake, the real value or both.

mod holders;
mod impls;
mod inner;
mod link;
mod results;

pub use holders::{Holder, Pinnable};
pub use inner::{Inner, NoValue};
pub use link::{Link, are_faked, recorder};
pub use results::{Either, Source};
