//! The builder that `call_to` gives: which calls a rule is about, what it does, and how often.

mod actions;
mod call;
mod closures;
mod consuming_closures;
mod expectations;
mod forms;
mod specification;

pub use call::{AnyCall, Call};
pub use closures::AnyArguments;
pub use expectations::{CallOrder, Expected};
pub use forms::{Async, Borrows, Cloned, Form, Lends, Mut, Own, Ref, Returns};
pub(crate) use specification::Specification;
