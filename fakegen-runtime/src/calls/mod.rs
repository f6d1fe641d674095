//! The life of one call: it is matched, recorded and answered.

mod cancellation;
mod computed;
mod dispatch;
mod history;
mod items;
mod keeping;
mod lending;
mod method;
mod outcome;
mod properties;
mod quiet;
mod recorded;

pub use cancellation::Cancelled;
pub use computed::{bytes_in, order};
pub(crate) use history::{History, Record, Snapshot, chronology};
pub use items::{Items, items};
pub(crate) use keeping::{Kept, Loss, copy_owned};
pub(crate) use lending::Lent;
pub(crate) use method::{Base, Passing, Role, Timing};
pub use method::{Method, Param, TypeArgument, by_mut, by_ref, by_value, method};
pub(crate) use outcome::Answer;
pub use outcome::{Outcome, Reply};
pub(crate) use properties::Properties;
pub(crate) use quiet::quietly;
pub use recorded::RecordedCall;
