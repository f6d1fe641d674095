//! Rules: which calls they answer, with what, and how often.

mod actions;
mod call;
mod closures;
mod forms;
mod matcher;
mod play;
mod rule;

pub use call::{AnyCall, Call, Specification};
pub use closures::AnyArguments;
pub use forms::{Async, Borrows, Cloned, Form, Lends, Mut, Own, Ref, Returns, Seen};
pub(crate) use matcher::{Matcher, Verdict};
pub(crate) use play::{Choice, choose};
pub(crate) use rule::Rules;
