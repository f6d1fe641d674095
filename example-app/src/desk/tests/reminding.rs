//! Async methods, time-outs and cancellation.

use std::time::{Duration, SystemTime};

use fakegen_runtime::prelude::*;
use tokio_util::sync::CancellationToken;

use super::{Fakes, emma, reader};
use crate::{Loan, Notice};

const PATIENCE: Duration = Duration::from_millis(1);

fn day(number: u64) -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(number * 24 * 60 * 60)
}

/// It is day 10, and loans are due on these days.
fn with_loans_due(days: &[u64]) -> Fakes {
    let fakes = Fakes::default();
    let loans = days.iter().map(|&due| Loan { book: emma(), member: reader(), due: day(due) });
    call_to(&fakes.loans).open().returns(loans.collect());
    call_to(&fakes.clock).now().returns(day(10));
    fakes
}

#[tokio::test]
async fn only_an_overdue_loan_gets_a_notice() {
    let fakes = with_loans_due(&[9, 11]);
    // A method that returns `&str` is given a `String`, which the fake lends.
    call_to(&fakes.catalogue).branch().returns("the annexe".into());
    // `Notice` has no `PartialEq`, so it is compared by its `Debug`.
    let notice = Notice { to: reader(), text: "Please return Emma to the annexe.".into() };
    call_to(&fakes.notifier).send(equivalent_to(notice), any()).must_happen_once();

    fakes.desk().remind(PATIENCE, &CancellationToken::new()).await.unwrap();
}

#[tokio::test]
async fn a_notice_that_hangs_does_not_hold_up_the_rest() {
    let fakes = with_loans_due(&[7, 8, 9]);
    call_to(&fakes.notifier).send(any(), any()).never_completes().once();

    let sent = fakes.desk().remind(PATIENCE, &CancellationToken::new()).await.unwrap();

    assert_eq!(sent, 2);
    call_to(&fakes.notifier).send(any(), any()).must_have_happened_times(3);
}

#[tokio::test]
async fn reminding_ends_when_it_is_cancelled() {
    let fakes = with_loans_due(&[7, 8, 9]);
    // The first notice cancels the token. The second has no rule, so the fake heeds the token.
    call_to(&fakes.notifier).send(any(), any()).invokes(|_, stop| stop.cancel()).once();

    let error = fakes.desk().remind(PATIENCE, &CancellationToken::new()).await.unwrap_err();

    assert!(error.downcast::<Cancelled>().is_ok());
    call_to(&fakes.notifier).send(any(), any()).must_have_happened_twice();
}
