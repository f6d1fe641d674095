//! How arguments are printed: the user's formatters, and the distance tables that choose one.

mod choice;
mod formatter;
mod holder;
mod row;
mod std_tables;
mod table;
mod text;

pub use formatter::{ArgumentValueFormatter, Formatter};
pub use holder::Holder;
pub(crate) use holder::{HolderKind, Holding, Rebuild};
pub use row::{AsDebug, AsDisplay, AsError, Row, Sight, Target, View};
pub use table::{Table, TableOf};
pub(crate) use text::{debug, describe, describe_part, escape};
