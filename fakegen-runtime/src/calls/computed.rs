//! Default results that a dummy would get wrong.

use std::cmp::Ordering;
use std::io::IoSlice;

use crate::erased::{Peek, TypeKey};
use crate::fakes::{Fake, Handle};

/// How many bytes a write was given. Accepting them all lets the caller's loop end.
pub fn bytes_in(arguments: &[Peek<'_>]) -> usize {
    let length = |argument: &Peek<'_>| match argument.key() {
        key if key.is(TypeKey::of::<[u8]>()) => argument.get::<[u8]>().len(),
        key if key.is(TypeKey::of::<[IoSlice<'_>]>()) => {
            argument.get::<[IoSlice<'_>]>().iter().map(|slice| slice.len()).sum()
        }
        _ => 0,
    };
    arguments.iter().map(length).sum()
}

/// How a fake compares with the other in `arguments`: by age, which agrees with their equality.
pub fn order<F: Fake>(this: &Handle, arguments: &[Peek<'_>]) -> Ordering {
    this.state.identity.cmp(&F::__handle(arguments[0].get()).state.identity)
}
