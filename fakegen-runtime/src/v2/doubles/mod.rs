//! The parts of a double: a type that stands for a struct, and holds a fake, the real value or both.

mod impls;
mod inner;
mod link;
mod results;

pub use inner::{Holder, Inner, NoValue};
pub use link::{Link, are_faked, recorder};
pub use results::{Either, Source};
