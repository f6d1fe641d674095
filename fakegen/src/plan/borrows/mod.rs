//! Where a borrow could go that the runtime, which is blind to lifetimes, would not expect.
//!
//! The runtime makes, stores and compares values as if every lifetime were `'static`. That is sound
//! for a type that only gives borrows out, and whose impls hold for all lifetimes. These modules say
//! which types are known to be such, and which of those answers the compiler can check.

mod implied;
mod impls;
mod intake;
mod narrowing;
mod variance;

pub(crate) use implied::implied_bounds;
pub(crate) use impls::{
    has_written_comparison, is_plain, relies_on_static, repeats_a_lifetime, static_sensitive,
};
pub(crate) use intake::{Hold, Intake, each_lifetime_named};
pub(crate) use variance::{covariant_parts, is_covariant_in};
