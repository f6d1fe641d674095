//! Rules, expectations and assertions.

use std::io;
use std::time::{Duration, SystemTime};

use fakegen_runtime::prelude::*;

use super::{EMMA, Fakes, emma, reader};
use crate::{Catalogue, LOAN_PERIOD, Loan, MOST_LOANS, Member, Refusal};

#[test]
fn a_loan_is_due_two_weeks_from_now() {
    let fakes = Fakes::with_copies_of_emma(1);
    let now = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000);
    call_to(&fakes.clock).now().returns(now);
    let loan = Loan { book: emma(), member: reader(), due: now + LOAN_PERIOD };
    // This is checked when the last clone of the fake is dropped.
    call_to(&fakes.loans).record(loan).must_happen_once();

    fakes.desk().lend(EMMA, &reader()).unwrap();
}

#[test]
fn the_last_copy_is_lent_once() {
    let fakes = Fakes::with_copies_of_emma(1);
    let desk = fakes.desk();

    assert!(desk.lend(EMMA, &reader()).is_ok());
    assert!(matches!(desk.lend(EMMA, &reader()), Err(Refusal::NoCopyLeft)));
}

#[test]
fn a_copy_leaves_the_shelf_after_its_loan_is_recorded() {
    let (fakes, order) = (Fakes::with_copies_of_emma(2), CallOrder::new());
    call_to(&fakes.loans).record(any()).must_happen_once().in_order(&order);
    call_to(&fakes.catalogue).set_copies(EMMA, 1).must_happen_once().in_order(&order);

    fakes.desk().lend(EMMA, &reader()).unwrap();
}

#[test]
fn a_loan_that_cannot_be_recorded_leaves_the_copy_on_the_shelf() {
    let fakes = Fakes::with_copies_of_emma(1);
    call_to(&fakes.loans).record(any()).fails_with(|| io::Error::other("disk full"));
    call_to(&fakes.catalogue).set_copies(any(), any()).must_not_happen();

    assert!(matches!(fakes.desk().lend(EMMA, &reader()), Err(Refusal::Storage(_))));
}

#[test]
fn a_member_at_the_limit_is_refused_and_another_is_not() {
    let (fakes, loans) = (Fakes::with_copies_of_emma(5), Captured::<Loan>::new());
    call_to(&fakes.loans).count_for(that(|it: &Member| it.name == "reader")).returns(MOST_LOANS);
    call_to(&fakes.loans).record(&loans).does_nothing();
    let desk = fakes.desk();

    assert!(matches!(desk.lend(EMMA, &reader()), Err(Refusal::TooManyLoans)));
    desk.lend(EMMA, &Member { name: "visitor".into() }).unwrap();

    assert_eq!(loans.last().member.name, "visitor");
}

#[test]
fn a_book_is_taken_back_once() {
    let fakes = Fakes::with_copies_of_emma(0);
    call_to(&fakes.loans).close(EMMA, reader()).returns_ok(true).must_happen_once();
    call_to(&fakes.loans).close(EMMA, reader()).returns_ok(false).must_happen_once();
    let desk = fakes.desk();

    assert!(desk.take_back(EMMA, &reader()).is_ok());
    assert!(matches!(desk.take_back(EMMA, &reader()), Err(Refusal::NotOnLoan)));

    // An assertion looks back at the calls that were made.
    call_to(&fakes.catalogue).set_copies(any(), any()).must_have_happened_once();
    assert_eq!(fakes.catalogue.copies(EMMA), 1);
}
