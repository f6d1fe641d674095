//! Plans one fake: the traits it implements, its parameters, and its impls.

mod assemble;
mod assoc;
mod blanket;
mod consts;
mod declarations;
mod family;
mod forwarding;
mod lifetimes;
mod outline;
mod parameters;
mod pointers;
mod predicates;
mod stand_in;
mod twins;
mod witness;
mod wrapping;

pub(super) use family::{Member, is_given};
pub(super) use outline::{Outline, rename_params};
pub(super) use witness::Purpose;
