//! Doubles of structs and functions.
//!
//! A double is planned as the fake of a trait that nobody wrote: one with the struct's methods,
//! whose supertraits are the traits that the struct has. What a double adds is the way to the real
//! thing, which each method tries first.
//!
//! A member that cannot be faked is still *passed on* to the real value if it can be written at
//! all, so that code which uses it compiles against the double.

mod converter;
mod converting;
mod declaring;
mod faking;
mod holders;
mod passing_on;
mod sequences;
mod swapping;
mod traits;

use crate::plan::double::{
    Double, DoubleMember, Given, Holder, INHERENT, Others, Refusal, Source, Unfaked,
};

pub(crate) use converting::{Awaited, Conversions};
pub(crate) use declaring::declare_all;
pub(crate) use faking::{CallSite, Doubling, WayToReal};
pub(crate) use passing_on::{Guard, PassedImpl, PassedMethod, guarded_functions, pass_on};

fn require(holds: bool, reason: &str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(reason.into()) }
}
