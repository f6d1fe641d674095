//! What the runtime needs of its thread and its process, with no knowledge of fakes.

mod exit;
mod fate;
mod flat_drop;
mod locks;
mod quiet;
mod waiting;

pub(crate) use exit::{at_exit, exit_as_failed};
pub(crate) use fate::{Fate, fate_of_a_panic};
pub(crate) use flat_drop::drop_flat;
pub(crate) use locks::{Turns, lock};
pub(crate) use quiet::{are_fakes_numbered, is_quiet, numbering_fakes, quietly};
pub(crate) use waiting::wait_until;
