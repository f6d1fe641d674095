//! The desk of a lending library. Nothing in it is marked for faking.

mod catalogue;
mod clock;
mod desk;
mod loans;
mod notifier;
mod stock;

// Most crates need only `#[cfg(test)] mod fakes;`. The feature lets other crates use them too.
#[cfg(any(test, feature = "fakes"))]
pub mod fakes;

pub use catalogue::{Book, Catalogue, Isbn, Search, Shelves};
pub use clock::{Clock, SystemClock};
pub use desk::{Desk, LOAN_PERIOD, MOST_LOANS, Refusal};
pub use loans::{Ledger, Loan, Loans, Member};
pub use notifier::{Console, Notice, Notifier};
pub use stock::read_stock;
