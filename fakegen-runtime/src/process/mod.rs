//! What the runtime needs of its thread, its process and the test harness, with no knowledge of
//! fakes.

mod exit;
mod flat_drop;
mod harness;
mod locks;
mod making_dummy;
mod owner;
mod quiet;
mod thread_exit;
mod waiting;

pub(crate) use exit::{RunStatus, check_at_exit};
pub(crate) use flat_drop::drop_flat;
pub(crate) use harness::{ThreadRole, note_main_thread};
pub(crate) use locks::{Turns, lock};
pub(crate) use making_dummy::{MakingDummy, is_making_dummy};
pub(crate) use owner::Owner;
pub(crate) use quiet::{are_fakes_numbered, is_quiet, numbering_fakes, quietly};
pub(crate) use waiting::wait_until;
