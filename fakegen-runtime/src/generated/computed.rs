//! Default results that a dummy would get wrong.

use std::cmp::Ordering;
use std::io::IoSlice;
use std::task::Poll;

use super::value;
use crate::engine::{Cancelled, Compute, Handle};
use crate::erased::{AnyFunction, Peek, TypeKey, Unchecked};
use crate::fakes::Fake;
use crate::types::{Method, Probe, Role};

impl Method {
    /// Unconfigured, it returns this instead of a dummy.
    #[inline]
    pub const fn computed(mut self, result: Compute) -> Self {
        self.role = Role::Computed(AnyFunction::new(result));
        self
    }
}

/// How many bytes a write was given. Accepting them all lets the caller's loop end.
#[inline]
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

#[allow(missing_docs)]
impl<T, E: From<Cancelled>> Probe<Result<T, E>> {
    pub const CANCELLED: Option<fn() -> Unchecked> = Some(|| value(Err::<T, E>(Cancelled.into())));
}

#[allow(missing_docs)]
impl<T, E: From<Cancelled>> Probe<Poll<Result<T, E>>> {
    pub const CANCELLED: Option<fn() -> Unchecked> =
        Some(|| value(Poll::Ready(Err::<T, E>(Cancelled.into()))));
}
