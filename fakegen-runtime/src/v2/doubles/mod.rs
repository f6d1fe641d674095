//! The parts of a double: a type that stands for a struct, and holds a fake, the real value or both.

mod clock;
mod functions;
mod guards;
mod holders;
mod impls;
mod inner;
mod link;
mod results;
mod sequences;

pub use clock::{RealSystemTime, instant_of};
pub use guards::{inconvertible, refuse_if_faked, require_statics};
pub use holders::{Holder, Pinnable, WithFields};
pub use inner::{Inner, NoValue};
pub use link::{Link, are_faked, recorder};
pub use results::{Either, Source};
pub use sequences::{Boxed, map_items};
