//! Where a borrow could go that the runtime, which is blind to lifetimes, would not expect.
//!
//! The runtime makes, stores and compares values as if every lifetime were `'static`. That is sound
//! for a type that only gives borrows out, and whose impls hold for all lifetimes. These modules
//! find the other types.

mod impls;
mod intake;

pub(crate) use impls::{has_written_comparison, is_plain, relies_on_static};
pub(crate) use intake::{Hold, each_lifetime_named, takes, takes_any};
