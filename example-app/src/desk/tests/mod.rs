//! The desk's tests, and the fakes that they share.

mod faults;
mod fixtures;
mod kinds;
mod lending;
mod reminding;

use std::sync::Arc;

use fakegen_runtime::prelude::*;

use crate::fakes::{FakeCatalogue, FakeClock, FakeLoans, FakeNotifier};
use crate::{Book, Catalogue, Desk, Isbn, Member};

const EMMA: Isbn = Isbn(102);

fn emma() -> Book {
    Book { isbn: EMMA, title: "Emma".into() }
}

fn reader() -> Member {
    Member { name: "reader".into() }
}

/// The desk gets clones, which share their rules and calls with these.
#[derive(Default)]
struct Fakes {
    catalogue: FakeCatalogue,
    loans: FakeLoans,
    clock: FakeClock,
    notifier: FakeNotifier,
}

impl Fakes {
    fn with_copies_of_emma(copies: u32) -> Self {
        let fakes = Self::default();
        // `find` is a method of the supertrait `Search`.
        call_to(&fakes.catalogue).find(EMMA).returns(Some(emma()));
        // `copies` and `set_copies` are a property, so the fake remembers this.
        fakes.catalogue.set_copies(EMMA, copies);
        clear_calls(&fakes.catalogue);
        fakes
    }

    fn desk(&self) -> Desk {
        Desk {
            catalogue: Arc::new(self.catalogue.clone()),
            loans: Arc::new(self.loans.clone()),
            clock: Arc::new(self.clock.clone()),
            notifier: Arc::new(self.notifier.clone()),
        }
    }
}
