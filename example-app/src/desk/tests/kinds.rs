//! Fakes that are unconfigured, strict, named or wrapping, and what they return and print.

use fakegen_runtime::prelude::*;

use super::{EMMA, Fakes, emma, reader};
use crate::fakes::FakeLoans;
use crate::{Ledger, Loan, Loans, MOST_LOANS, Member, Refusal};

#[test]
fn an_unconfigured_catalogue_knows_no_book() {
    let fakes = Fakes::default();

    assert!(matches!(fakes.desk().lend(EMMA, &reader()), Err(Refusal::UnknownBook)));

    any_call_to(&fakes.loans).must_not_have_happened();
}

#[test]
fn taking_back_does_nothing_to_the_loans_but_close_one() {
    let loans = FakeLoans::with(Options::new().strict().named("ledger"));
    call_to(&loans).close(EMMA, reader()).returns_ok(true);
    let fakes = Fakes { loans, ..Fakes::default() };

    assert!(fakes.desk().take_back(EMMA, &reader()).is_ok());

    verify(&fakes.loans);
}

#[test]
fn the_real_ledger_enforces_the_limit() {
    let loans = FakeLoans::wrapping(Ledger::default());
    let fakes = Fakes { loans, ..Fakes::with_copies_of_emma(9) };
    let desk = fakes.desk();

    let lent = (0..9).filter(|_| desk.lend(EMMA, &reader()).is_ok()).count();

    assert_eq!(lent, MOST_LOANS);
    call_to(&fakes.loans).record(any()).must_have_happened_times(MOST_LOANS);
}

#[test]
fn the_provided_count_looks_at_the_open_loans() {
    let loans = FakeLoans::new();
    call_to(&loans).open().returns(vec![Loan { member: reader(), ..dummy() }, dummy()]);
    call_to(&loans).count_for(any()).calls_base_method();

    assert_eq!(loans.count_for(&reader()), 1);
}

/// Wherever a dummy needs a member, it is this one.
struct Guest;

impl DummyFactory for Guest {
    type For = Member;

    fn create(&self) -> Member {
        Member { name: "guest".into() }
    }
}

register_dummy_factory!(Guest);

/// Every failure message in this crate's tests prints a loan so.
struct LoanFormatter;

impl ArgumentValueFormatter for LoanFormatter {
    type For = Loan;

    fn format(&self, loan: &Loan) -> String {
        format!("'{}' to {}", loan.book.title, loan.member.name)
    }
}

register_formatter!(LoanFormatter);

#[test]
#[should_panic = "1: example_app::Loans::record(loan: 'Emma' to guest)"]
fn a_failure_lists_the_calls_that_were_made() {
    let loans = FakeLoans::new();

    loans.record(Loan { book: emma(), ..dummy() }).unwrap();

    call_to(&loans).record(any()).must_not_have_happened();
}
