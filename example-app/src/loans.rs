//! Who has which book.

use std::io;
use std::sync::Mutex;
use std::time::SystemTime;

use crate::{Book, Isbn};

#[derive(Clone, Debug, PartialEq)]
pub struct Member {
    pub name: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loan {
    pub book: Book,
    pub member: Member,
    pub due: SystemTime,
}

pub trait Loans: Send + Sync {
    fn record(&self, loan: Loan) -> io::Result<()>;
    /// Ends a loan, and says whether there was one.
    fn close(&self, isbn: Isbn, member: &Member) -> io::Result<bool>;
    fn open(&self) -> Vec<Loan>;

    fn count_for(&self, member: &Member) -> usize {
        self.open().iter().filter(|loan| loan.member == *member).count()
    }
}

/// Loans in memory.
#[derive(Default)]
pub struct Ledger(Mutex<Vec<Loan>>);

impl Loans for Ledger {
    fn record(&self, loan: Loan) -> io::Result<()> {
        self.0.lock().unwrap().push(loan);
        Ok(())
    }

    fn close(&self, isbn: Isbn, member: &Member) -> io::Result<bool> {
        let mut loans = self.0.lock().unwrap();
        let place = loans.iter().position(|loan| loan.book.isbn == isbn && loan.member == *member);
        Ok(place.map(|place| loans.remove(place)).is_some())
    }

    fn open(&self) -> Vec<Loan> {
        self.0.lock().unwrap().clone()
    }
}
