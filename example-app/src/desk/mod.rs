//! The library's rules for lending, taking back and reminding.

#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::time::Duration;
use std::{error, fmt, io};

use tokio_util::sync::CancellationToken;

use crate::{Catalogue, Clock, Isbn, Loan, Loans, Member, Notice, Notifier};

pub const LOAN_PERIOD: Duration = Duration::from_secs(14 * 24 * 60 * 60);
/// How many books a member may have at once.
pub const MOST_LOANS: usize = 3;

pub struct Desk {
    pub catalogue: Arc<dyn Catalogue>,
    pub loans: Arc<dyn Loans>,
    pub clock: Arc<dyn Clock>,
    pub notifier: Arc<dyn Notifier>,
}

#[derive(Debug)]
pub enum Refusal {
    UnknownBook,
    NoCopyLeft,
    TooManyLoans,
    NotOnLoan,
    Storage(io::Error),
}

impl Desk {
    pub fn lend(&self, isbn: Isbn, member: &Member) -> Result<Loan, Refusal> {
        let book = self.catalogue.find(isbn).ok_or(Refusal::UnknownBook)?;
        let left = self.catalogue.copies(isbn).checked_sub(1).ok_or(Refusal::NoCopyLeft)?;
        if self.loans.count_for(member) >= MOST_LOANS {
            return Err(Refusal::TooManyLoans);
        }
        let loan = Loan { book, member: member.clone(), due: self.clock.now() + LOAN_PERIOD };
        // Recorded first, so that a failure leaves the copy on the shelf.
        self.loans.record(loan.clone()).map_err(Refusal::Storage)?;
        self.catalogue.set_copies(isbn, left);
        Ok(loan)
    }

    pub fn take_back(&self, isbn: Isbn, member: &Member) -> Result<(), Refusal> {
        if !self.loans.close(isbn, member).map_err(Refusal::Storage)? {
            return Err(Refusal::NotOnLoan);
        }
        self.catalogue.set_copies(isbn, self.catalogue.copies(isbn) + 1);
        Ok(())
    }

    /// Sends a notice for each overdue loan, and counts those that went out within `patience`.
    pub async fn remind(&self, patience: Duration, stop: &CancellationToken) -> io::Result<usize> {
        let (now, mut sent) = (self.clock.now(), 0);
        for loan in self.loans.open().into_iter().filter(|loan| loan.due < now) {
            let text = format!("Please return {} to {}.", loan.book.title, self.catalogue.branch());
            let sending = self.notifier.send(Notice { to: loan.member, text }, stop);
            if let Ok(result) = tokio::time::timeout(patience, sending).await {
                result?;
                sent += 1;
            }
        }
        Ok(sent)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownBook => f.write_str("there is no such book"),
            Self::NoCopyLeft => f.write_str("every copy is out"),
            Self::TooManyLoans => write!(f, "a member may have {MOST_LOANS} books at once"),
            Self::NotOnLoan => f.write_str("that member does not have that book"),
            Self::Storage(error) => write!(f, "the loans could not be saved: {error}"),
        }
    }
}

impl error::Error for Refusal {}
