//! Fixtures, for the values that a test does not care about.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use fakegen_runtime::prelude::*;
use tokio_util::sync::CancellationToken;

use super::Fakes;
use crate::fakes::{FakeCatalogue, FakeLoans};
use crate::{Book, Catalogue, Desk, Isbn, Member};

#[test]
fn any_book_on_the_shelf_can_be_lent_to_any_member() {
    let fixture = Fixture::new();
    let (book, member): (Book, Member) = (fixture.freeze(), fixture.create());
    let catalogue = FakeCatalogue::with(Options::new().fixture(&fixture));
    let fakes = Fakes { catalogue, ..Fakes::default() };

    let loan = fakes.desk().lend(book.isbn, &member).unwrap();

    assert_eq!((loan.book, loan.member), (book, member));
}

#[test]
fn a_fixture_builds_the_desk_around_the_one_fake_that_matters() {
    let (fixture, catalogue) = (Fixture::new().customize(AutoFake), FakeCatalogue::new());
    fixture.inject::<Arc<dyn Catalogue>>(Arc::new(catalogue.clone()));
    let (desk, isbn): (Desk, Isbn) = (fixture.create(), fixture.create());

    assert!(desk.lend(isbn, &fixture.create()).is_err());

    call_to(&catalogue).find(isbn).must_have_happened_once();
}

/// Makes every due date one that has passed.
struct Overdue;

impl Customization for Overdue {
    fn answer(&self, request: &Request) -> Option<Specimen> {
        request.field_name().filter(|name| *name == "due")?;
        request.answer(|_| SystemTime::UNIX_EPOCH)
    }
}

#[tokio::test]
async fn every_overdue_loan_gets_a_notice() {
    let loans = FakeLoans::with(Options::new().fixture(&Fixture::new().customize(Overdue)));
    let fakes = Fakes { loans, ..Fakes::default() };
    call_to(&fakes.clock).now().returns(SystemTime::UNIX_EPOCH + Duration::from_secs(1));

    let sent = fakes.desk().remind(Duration::from_secs(1), &CancellationToken::new()).await;

    assert_eq!(sent.unwrap(), 3);
}
